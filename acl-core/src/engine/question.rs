//! One request to a policy, and the forms that its answer can take.

use super::findings::Findings;
use super::scoping::{self, ScopeRules};
use super::{Rules, tally};
use crate::action::Declared;
use crate::{Denied, Explanation, Scope, Subject};

#[must_use]
pub struct Question<'a, A, S, O: ?Sized, C: ?Sized> {
    action: A,
    subject: Option<&'a S>,
    object: Option<&'a O>,
    context: &'a C,
}

impl<'a, A: Declared, S: Subject, O: ?Sized, C: ?Sized> Question<'a, A, S, O, C>
where
    A::Policy: Rules<S, O, C>,
{
    #[inline]
    pub fn new(action: A, subject: Option<&'a S>, object: Option<&'a O>, context: &'a C) -> Self {
        Self { action, subject, object, context }
    }

    #[inline]
    #[must_use]
    pub fn allows(&self) -> bool {
        tally::allows(self.action, self.subject, self.object, self.context)
    }

    /// Those of `actions` that are allowed.
    pub fn allowed(
        actions: &[A],
        subject: Option<&'a S>,
        object: Option<&'a O>,
        context: &'a C,
    ) -> Vec<A> {
        let is_allowed = |action: &A| Self::new(*action, subject, object, context).allows();
        actions.iter().copied().filter(is_allowed).collect()
    }

    /// # Errors
    /// If the policy refuses.
    #[inline]
    pub fn authorize(&self) -> Result<(), Denied> {
        #[cfg(feature = "tracing")]
        if super::audit::is_enabled() {
            let explanation = self.explain();
            let place = self.object.and_then(A::Policy::identify);
            super::audit::record(&explanation, self.subject.and_then(S::audit_id), place);
            return verdict(&explanation, self.object.is_some());
        }
        if self.allows() { Ok(()) } else { verdict(&self.explain(), self.object.is_some()) }
    }

    pub fn explain(&self) -> Explanation {
        let Self { action, subject, object, context } = *self;
        let mut findings = Findings::new(action);
        A::Policy::cheap(&mut findings, subject, object, context);
        A::Policy::costly(&mut findings, subject, object, context);
        findings.explanation(subject.is_none())
    }

    /// The decision, for another action's `can`. If that action is being explained, a refusal
    /// for a parent that is not loaded is an error with the parent's path.
    #[inline]
    pub(super) fn answer(&self, explains: bool) -> Result<bool, &'static str> {
        if !explains {
            return Ok(self.allows());
        }
        let explanation = self.explain();
        explanation.unloaded.map_or(Ok(explanation.allowed), Err)
    }

    pub fn scope(&self) -> Scope<O>
    where
        A::Policy: ScopeRules<S, O, C>,
        O: Sized,
    {
        let (filter, refusal) = scoping::filter(self.action, self.subject, self.context);
        Scope::new(filter, Some(refusal))
    }
}

fn verdict(explanation: &Explanation, is_about_an_object: bool) -> Result<(), Denied> {
    if explanation.allowed {
        return Ok(());
    }
    Err(Denied {
        policy: explanation.policy,
        action: explanation.action,
        is_visitor: explanation.visitor,
        is_about_an_object,
        reason: explanation.reason,
        because: explanation.because(),
    })
}
