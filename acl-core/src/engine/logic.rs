//! A policy as propositional logic, for `acl::testing`. It is generated only with that feature.

use std::any::TypeId;

use super::{Delegate, PolicyInfo, Reached};
use crate::{Object, Role};

/// How the object is spelled in keys and texts, so that `can` may put its own path there.
pub const OBJECT: &str = "__acl_object";
/// The subject, the object and the context.
pub const MARKERS: [&str; 3] = ["__acl_subject", OBJECT, "__acl_context"];

pub trait Described {
    fn logic() -> Logic;
}

pub struct Logic {
    pub id: TypeId,
    pub info: &'static PolicyInfo,
    /// What the policy calls each of the `MARKERS`.
    pub names: [&'static str; 3],
    pub lets: &'static [(&'static str, Formula)],
    /// In the order of `info.rules`.
    pub rules: Vec<RuleLogic>,
}

pub struct RuleLogic {
    pub names_visitors: bool,
    pub names_signed_in: bool,
    pub roles: Vec<usize>,
    /// Each is a policy, and the index of its action.
    pub can: Vec<(fn() -> Logic, usize)>,
    pub place: Where,
    pub condition: &'static Formula,
    pub refuses_visitors: bool,
}

pub enum Where {
    Global,
    /// A marker and its fields. The kind is known only if it is the object or one of its parents.
    Path {
        root: &'static str,
        steps: Vec<PathStep>,
        kind: Option<&'static str>,
    },
    Class {
        name: &'static str,
        kind: &'static str,
    },
    Any {
        name: &'static str,
        kind: &'static str,
    },
    Anywhere,
}

pub struct PathStep {
    pub name: &'static str,
    pub is_optional: bool,
}

pub enum Formula {
    Constant(bool),
    Atom(Atom),
    Not(&'static Self),
    All(&'static [Self]),
    Any(&'static [Self]),
}

/// A part of a condition that is not taken apart further.
pub struct Atom {
    /// Its tokens. Within a policy, atoms with one key have one value.
    pub key: &'static str,
    /// It is `a != b`, and the key is that of `a == b`.
    pub is_negated: bool,
    /// With its `let`s written out.
    pub text: &'static str,
    /// With their names.
    pub written: &'static str,
    /// It names nothing from its surroundings, so it means the same in any policy.
    pub is_portable: bool,
    pub reads_subject: bool,
}

#[must_use]
pub fn each(rules: &[fn() -> RuleLogic]) -> Vec<RuleLogic> {
    rules.iter().map(|rule| rule()).collect()
}

pub fn indices<R: Role>(roles: &[R]) -> Vec<usize> {
    roles.iter().map(|role| role.role_index()).collect()
}

#[must_use]
pub fn delegate<A: Delegate<Policy: Described>>() -> (fn() -> Logic, usize) {
    (A::Policy::logic, A::default().action_index())
}

/// These two are probed as in `probe`: a policy's object need not be an `Object`.
pub trait KindOfObject {
    fn acl_kind(&self) -> Option<&'static str>;
}

impl<T: Object + ?Sized> KindOfObject for Reached<'_, T> {
    fn acl_kind(&self) -> Option<&'static str> {
        Some(T::KIND)
    }
}

pub trait KindOfOther {
    fn acl_kind(&self) -> Option<&'static str> {
        None
    }
}

impl<T: ?Sized> KindOfOther for &Reached<'_, T> {}
