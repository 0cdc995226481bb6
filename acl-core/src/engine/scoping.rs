//! Building an action's scope from its rules.

use super::policy::covers;
use super::{ActionSet, Mode, PolicyInfo};
use crate::action::Declared;
use crate::scope::filter::Filter;
use crate::{Denied, Effect, Reason, Scope};

/// The rules of a policy that has `scopes:`, as filters.
pub trait ScopeRules<S, O, C: ?Sized> {
    fn filters(builder: &mut ScopeBuilder, subject: Option<&S>, context: &C);
}

pub fn scope<A: Declared, S, O, C: ?Sized>(action: A, subject: Option<&S>, context: &C) -> Scope<O>
where
    A::Policy: ScopeRules<S, O, C>,
{
    let (filter, refusal) = filter(action, subject, context);
    Scope::new(filter, Some(refusal))
}

/// Also gives what to say if there turns out to be no access.
pub(super) fn filter<A: Declared, S, O, C: ?Sized>(
    action: A,
    subject: Option<&S>,
    context: &C,
) -> (Filter, Denied)
where
    A::Policy: ScopeRules<S, O, C>,
{
    let mut builder = ScopeBuilder {
        policy: A::POLICY,
        action: action.action_index(),
        allow: Filter::FALSE,
        deny: Filter::FALSE,
        needed: Filter::TRUE,
        is_loaded: true,
        refusing: Vec::new(),
    };
    A::Policy::filters(&mut builder, subject, context);
    let refusal = builder.refusal(subject.is_none());
    let passes = match A::POLICY.mode {
        Mode::DefaultDeny => builder.allow.and(!builder.deny),
        Mode::DefaultAllow => builder.allow.or(!builder.deny),
    };
    (passes.and(builder.needed), refusal)
}

pub struct ScopeBuilder {
    policy: &'static PolicyInfo,
    action: usize,
    allow: Filter,
    deny: Filter,
    /// The `require` rules are met, and the parents are there.
    needed: Filter,
    /// False if the subject or the context lacks a parent.
    is_loaded: bool,
    /// The restrictions that catch every row.
    refusing: Vec<usize>,
}

impl ScopeBuilder {
    /// Whether to report something that applies to these actions.
    #[must_use]
    pub fn wants(&self, actions: ActionSet) -> bool {
        self.is_loaded && covers(actions, self.action)
    }

    pub fn parent(&mut self, is_loaded: Filter) {
        self.is_loaded &= is_loaded != Filter::FALSE;
        self.need(is_loaded);
    }

    pub fn rule(&mut self, index: usize, who: Filter, holds: impl FnOnce() -> Filter) {
        match self.policy.rules[index].effect {
            Effect::Allow => self.allow = take(&mut self.allow).or(who.and_then(holds)),
            Effect::Deny => {
                let matches = who.and_then(holds);
                self.refusing.extend((matches == Filter::TRUE).then_some(index));
                self.deny = take(&mut self.deny).or(matches);
            }
            Effect::Require => {
                let is_met = who.or_else(|| !holds());
                self.refusing.extend((is_met == Filter::FALSE).then_some(index));
                self.need(is_met);
            }
        }
    }

    fn need(&mut self, filter: Filter) {
        // Many paths go through the same parent.
        let is_known = match &self.needed {
            Filter::All(parts) => parts.contains(&filter),
            needed => *needed == filter,
        };
        if !is_known {
            self.needed = take(&mut self.needed).and(filter);
        }
    }

    fn refusal(&self, is_visitor: bool) -> Denied {
        let deny_is_overridden =
            self.policy.mode == Mode::DefaultAllow && self.allow != Filter::FALSE;
        let mut rules = (self.refusing.iter().map(|&index| &self.policy.rules[index]))
            .filter(|rule| !(rule.effect == Effect::Deny && deny_is_overridden));
        let reason = match rules
            .clone()
            .map(|rule| rule.effect)
            .min_by_key(|effect| *effect != Effect::Deny)
        {
            _ if !self.is_loaded => Reason::UnloadedParent,
            Some(Effect::Deny) => Reason::Deny,
            Some(_) => Reason::Require,
            None if self.allow == Filter::FALSE && self.policy.mode == Mode::DefaultDeny => {
                Reason::DefaultDeny
            }
            // Restrictions between them take away all that is allowed.
            None if self.deny == Filter::FALSE => Reason::Require,
            None => Reason::Deny,
        };
        Denied {
            policy: self.policy.name,
            action: self.policy.actions[self.action].name,
            is_visitor,
            is_about_an_object: false,
            reason,
            because: rules.find_map(|rule| rule.because),
        }
    }
}

fn take(filter: &mut Filter) -> Filter {
    std::mem::replace(filter, Filter::FALSE)
}
