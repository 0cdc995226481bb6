//! The decision table, and the judge that does the least work to reach a decision.

#![expect(clippy::needless_bitwise_bool, reason = "a mispredicted branch costs a whole decision")]

use super::{Judge, Mode};
use crate::Effect;

#[derive(Clone, Copy)]
pub(super) struct Tally {
    pub(super) mode: Mode,
    pub(super) some_allow: bool,
    pub(super) some_deny: bool,
    /// A `require` is unmet, or something that the rules need is missing.
    blocked: bool,
}

impl Tally {
    #[inline]
    pub(super) fn new(mode: Mode) -> Self {
        Self { mode, some_allow: false, some_deny: false, blocked: false }
    }

    #[inline]
    pub(super) fn is_allowed(self) -> bool {
        let passes = match self.mode {
            Mode::DefaultDeny => self.some_allow & !self.some_deny,
            Mode::DefaultAllow => self.some_allow | !self.some_deny,
        };
        passes & !self.blocked
    }
}

impl Judge for Tally {
    #[inline]
    fn object(&mut self, covered: bool, is_present: bool) {
        self.blocked |= covered & !is_present;
    }

    #[inline]
    fn parent(&mut self, covered: bool, is_loaded: bool, _path: &'static str) {
        self.blocked |= covered & !is_loaded;
    }

    /// A rule is worth evaluating if its going the other way would change the decision so far.
    #[inline]
    fn wants(&self, effect: Effect, covered: bool, may_match: bool) -> bool {
        let mut changed = *self;
        match effect {
            Effect::Allow => changed.some_allow = true,
            Effect::Deny => changed.some_deny = true,
            Effect::Require => changed.blocked = true,
        }
        covered & may_match & (changed.is_allowed() != self.is_allowed())
    }

    #[inline]
    fn rule(&mut self, _index: usize, effect: Effect, covered: bool, who: bool, holds: bool) {
        match effect {
            Effect::Allow => self.some_allow |= covered & holds & who,
            Effect::Deny => self.some_deny |= covered & holds & who,
            Effect::Require => self.blocked |= covered & holds & !who,
        }
    }
}
