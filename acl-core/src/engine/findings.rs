//! The judge that hears every rule, for refusals and explanations.

use super::tally::Tally;
use super::{Judge, Mode, PolicyInfo, covers};
use crate::{Effect, Explanation, Outcome, Reason, RuleReport};

pub(super) struct Findings {
    policy: &'static PolicyInfo,
    tally: Tally,
    /// One for each rule of the policy.
    outcomes: Vec<Outcome>,
    missing: Option<Reason>,
    unloaded: Option<&'static str>,
}

impl Findings {
    pub(super) fn new(policy: &'static PolicyInfo) -> Self {
        Self {
            policy,
            tally: Tally::new(policy.mode),
            outcomes: vec![Outcome::NotTried; policy.rules.len()],
            missing: None,
            unloaded: None,
        }
    }

    pub(super) fn explanation(self, action: usize, visitor: bool) -> Explanation {
        let reason = self.reason();
        let rules = self.policy.rules.iter().zip(self.outcomes);
        let reports =
            rules.filter(|(rule, _)| covers(action, rule.actions)).map(|(rule, outcome)| {
                let decided = match (rule.effect, outcome) {
                    (Effect::Allow, Outcome::Matched) => reason == Reason::Allow,
                    (Effect::Deny, Outcome::Matched) => reason == Reason::Deny,
                    _ => outcome == Outcome::Unmet,
                };
                RuleReport {
                    effect: rule.effect,
                    text: rule.text,
                    file: rule.file,
                    line: rule.line,
                    because: rule.because,
                    outcome,
                    decided,
                }
            });
        Explanation {
            policy: self.policy.name,
            action: self.policy.actions[action].name,
            action_type: self.policy.actions[action].type_name,
            visitor,
            allowed: self.tally.is_allowed(),
            reason,
            unloaded: self.unloaded,
            rules: reports.collect(),
        }
    }

    fn reason(&self) -> Reason {
        let Tally { mode, some_allow, some_deny, .. } = self.tally;
        let deny_is_overridden = mode == Mode::DefaultAllow && some_allow;
        match self.missing {
            Some(missing) => missing,
            None if self.tally.is_allowed() && some_allow => Reason::Allow,
            None if self.tally.is_allowed() => Reason::DefaultAllow,
            None if some_deny && !deny_is_overridden => Reason::Deny,
            None if self.outcomes.contains(&Outcome::Unmet) => Reason::Require,
            None => Reason::DefaultDeny,
        }
    }
}

impl Judge for Findings {
    fn object(&mut self, covered: bool, is_present: bool) {
        self.tally.object(covered, is_present);
        if covered && !is_present {
            self.missing = Some(Reason::MissingObject);
        }
    }

    fn parent(&mut self, covered: bool, is_loaded: bool, path: &'static str) {
        self.tally.parent(covered, is_loaded, path);
        if covered && !is_loaded && self.missing.is_none() {
            self.missing = Some(Reason::UnloadedParent);
            self.unloaded = Some(path);
        }
    }

    fn wants(&self, _effect: Effect, covered: bool, _may_match: bool) -> bool {
        covered && self.missing.is_none()
    }

    fn rule(&mut self, index: usize, effect: Effect, covered: bool, who: bool, holds: bool) {
        if !self.wants(effect, covered, who) {
            return;
        }
        self.tally.rule(index, effect, covered, who, holds);
        self.outcomes[index] = match (effect, who, holds) {
            (_, true, true) => Outcome::Matched,
            (Effect::Require, false, true) => Outcome::Unmet,
            (Effect::Allow | Effect::Deny, false, _) => Outcome::OtherSubject,
            (_, _, false) => Outcome::ConditionFailed,
        };
    }
}
