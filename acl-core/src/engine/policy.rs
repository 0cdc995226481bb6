//! The interface between a generated policy and the engine.

use super::Place;
use crate::Effect;
use crate::action::Declared;

#[derive(Debug)]
pub struct PolicyInfo {
    pub name: &'static str,
    pub mode: Mode,
    pub actions: &'static [ActionInfo],
    /// In the order written.
    pub rules: &'static [RuleInfo],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    DefaultDeny,
    DefaultAllow,
}

#[derive(Debug)]
pub struct ActionInfo {
    /// `create_article`
    pub name: &'static str,
    /// `CreateArticle`
    pub type_name: &'static str,
}

#[derive(Debug)]
pub struct RuleInfo {
    pub effect: Effect,
    /// The actions that it applies to, for [`covers`].
    pub actions: &'static [u64],
    pub text: &'static str,
    pub because: Option<&'static str>,
    pub file: &'static str,
    pub line: u32,
}

/// The compiled rules of a policy.
///
/// The types are parameters, not associated types, so that they may borrow.
pub trait Rules<S, O: ?Sized, C: ?Sized> {
    /// Reports to `judge`: first what is missing, then the rules that are too cheap to skip, then
    /// the others in the order that [`Judge::wants`] describes.
    fn judge(
        judge: &mut impl Judge,
        action: impl Declared,
        subject: Option<&S>,
        object: Option<&O>,
        context: &C,
    );

    /// The object's kind and id, if it has them.
    fn identify(object: &O) -> Option<Place<'_>>;
}

/// Listens to a policy's rules. `covered` says whether something applies to the action asked
/// about. It is an argument, not a branch, so that cheap rules compile to straight-line code.
pub trait Judge {
    fn object(&mut self, covered: bool, is_present: bool);

    fn parent(&mut self, covered: bool, is_loaded: bool, path: &'static str);

    /// Whether to evaluate a costly rule. `may_match` is false when its `who` surely fails.
    ///
    /// Costly rules must come with those that oppose the default first (`allow` under
    /// `default deny`), then those that agree with it, then `require`.
    fn wants(&self, effect: Effect, covered: bool, may_match: bool) -> bool;

    /// `who` says that one of the rule's `who` matches, and `holds` that its conditions hold.
    fn rule(&mut self, index: usize, effect: Effect, covered: bool, who: bool, holds: bool);
}

/// Whether `action` is in a set that has one bit for each action.
#[inline]
#[must_use]
pub fn covers(action: usize, set: &[u64]) -> bool {
    set.get(action / 64).is_some_and(|word| word >> (action % 64) & 1 != 0)
}
