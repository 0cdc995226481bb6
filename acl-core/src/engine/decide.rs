//! The other ways to ask a policy than `allows`.

use super::Rules;
use super::findings::Findings;
use super::tally::allows;
use crate::action::Declared;
use crate::{Denied, Explanation, Subject};

pub fn allowed<A: Declared, S, O: ?Sized, C: ?Sized>(
    actions: &[A],
    subject: Option<&S>,
    object: Option<&O>,
    context: &C,
) -> Vec<A>
where
    A::Policy: Rules<S, O, C>,
{
    actions.iter().copied().filter(|&action| allows(action, subject, object, context)).collect()
}

/// # Errors
/// If the policy refuses.
#[inline]
pub fn authorize<A: Declared, S: Subject, O: ?Sized, C: ?Sized>(
    action: A,
    subject: Option<&S>,
    object: Option<&O>,
    context: &C,
) -> Result<(), Denied>
where
    A::Policy: Rules<S, O, C>,
{
    #[cfg(feature = "tracing")]
    if super::audit::is_enabled() {
        let explanation = explain(action, subject, object, context);
        let place = object.and_then(A::Policy::identify);
        super::audit::record(&explanation, subject.and_then(S::audit_id), place);
        return verdict(&explanation, object.is_some());
    }
    if allows(action, subject, object, context) {
        Ok(())
    } else {
        verdict(&explain(action, subject, object, context), object.is_some())
    }
}

pub fn explain<A: Declared, S, O: ?Sized, C: ?Sized>(
    action: A,
    subject: Option<&S>,
    object: Option<&O>,
    context: &C,
) -> Explanation
where
    A::Policy: Rules<S, O, C>,
{
    let mut findings = Findings::new(action);
    A::Policy::cheap(&mut findings, subject, object, context);
    A::Policy::costly(&mut findings, subject, object, context);
    findings.explanation(subject.is_none())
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
