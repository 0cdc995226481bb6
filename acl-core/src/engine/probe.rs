//! Choices that depend on a type, which a macro cannot see.
//!
//! Each pair of traits has a method in common. In `(&probe).method()` the compiler takes the impl
//! for the probe itself if its bounds hold, and otherwise the impl for a reference to it.

use std::cmp::Ordering;
use std::ops::Deref;

use super::relation::ForeignKey;
use super::{HoldsParent, Model, Reached, Relation, TargetRef};
use crate::column::Required;
use crate::{AsTarget, Id, Object, ObjectId, Target};

/// A value, about to have the field with this `name_key` read.
pub struct Step<'a, T: ?Sized, const FIELD: u128>(Reached<'a, T>);

#[inline]
#[must_use]
pub fn step<const FIELD: u128, T: ?Sized>(from: Reached<'_, T>) -> Step<'_, T, FIELD> {
    Step(from)
}

#[diagnostic::on_unimplemented(
    message = "this parent's key is an `Option`, so there may be no parent to read from",
    label = "may be absent",
    note = "say what that means: `doc.folder.as_ref().is_some_and(|folder| folder.shared)`"
)]
pub trait AlwaysPresent {}

#[diagnostic::do_not_recommend]
impl AlwaysPresent for Required {}

/// The field holds a loaded parent.
pub trait StepToParent<'a, Parent, Key> {
    /// Follows a name that may be no field at all.
    fn acl_next(&self) -> Reached<'a, Parent>;

    /// Follows a field as far as can be.
    #[inline]
    fn acl_visit<F: ?Sized>(&self, _field: &'a F) -> Reached<'a, Parent> {
        self.acl_next()
    }

    /// Follows a field for a condition that reads on from it.
    #[inline]
    fn acl_enter<F: ?Sized>(&self, _field: &'a F) -> Option<&'a Parent>
    where
        Parent: Object,
        Key: ForeignKey<Parent::Id, Presence: AlwaysPresent>,
    {
        self.acl_next().found()
    }
}

impl<'a, T, P, K, const FIELD: u128> StepToParent<'a, P, K> for Step<'a, T, FIELD>
where
    T: HoldsParent<FIELD, P, K> + ?Sized,
{
    #[inline]
    fn acl_next(&self) -> Reached<'a, P> {
        self.0.and_then(T::held_parent)
    }
}

/// It is any other field.
pub trait StepToField<'a> {
    fn acl_next(&self) -> Reached<'a, ()>;

    #[inline]
    fn acl_visit<F: ?Sized>(&self, field: &'a F) -> Reached<'a, F> {
        Reached::Found(field)
    }

    #[inline]
    fn acl_enter<F: ?Sized>(&self, field: &'a F) -> Option<&'a F> {
        Some(field)
    }
}

impl<'a, T: ?Sized, const FIELD: u128> StepToField<'a> for &Step<'a, T, FIELD> {
    #[inline]
    fn acl_next(&self) -> Reached<'a, ()> {
        self.0.and_then(|_| Reached::Absent)
    }
}

/// Any value.
pub struct Probe<'a, T: ?Sized>(pub &'a T);

impl<'a, T: ?Sized> Probe<'a, T> {
    #[inline]
    pub fn place_after<Owner: ?Sized>(self, owner: &'a Owner) -> Option<TargetRef<'a>>
    where
        T: ContextPlace<Owner>,
    {
        self.0.context_place(owner)
    }
}

/// Finds the derived object that a value is or dereferences to. It is called on `&&&&&&probe`, and
/// each impl looks one step further than the one before.
pub trait FindModel<'a> {
    type Model: Model + ?Sized;

    fn acl_model(&self) -> &'a Self::Model;
}

macro_rules! find_model {
    ($($probe:ty => $model:ident [$($from:ident: $to:ident),*];)*) => {$(
        impl<'a, T: ?Sized, $($to: ?Sized + 'a),*> FindModel<'a> for $probe
        where
            $($from: Deref<Target = $to>,)*
            $model: Model,
        {
            type Model = $model;

            #[inline]
            fn acl_model(&self) -> &'a $model {
                let value: &'a T = self.0;
                $(let value: &'a $to = <$from as Deref>::deref(value);)*
                value
            }
        }
    )*};
}
find_model! {
    &&&&&Probe<'a, T> => T [];
    &&&&Probe<'a, T> => A [T: A];
    &&&Probe<'a, T> => B [T: A, A: B];
    &&Probe<'a, T> => C [T: A, A: B, B: C];
    &Probe<'a, T> => D [T: A, A: B, B: C, C: D];
}

impl<'a, T: ?Sized> FindModel<'a> for Probe<'a, T> {
    type Model = NoModel;

    #[inline]
    fn acl_model(&self) -> &'a NoModel {
        &NoModel
    }
}

/// It has no relations, so every name after it is a field.
pub struct NoModel;

impl Model for NoModel {
    type Relations<Rest> = Rest;

    #[inline]
    fn relations<Rest>(rest: Rest) -> Rest {
        rest
    }
}

/// The relations of `model`, and failing those the fields of `value`.
#[inline]
pub fn names<'a, M: Model + ?Sized, T: ?Sized>(_model: &M, value: &'a T) -> M::Relations<&'a T> {
    M::relations(value)
}

/// What one of those [`names`] may lead to, if it is to be a place. `Owner` is the value that it came after.
#[diagnostic::on_unimplemented(
    message = "no role can be held on a `{Self}`",
    label = "not an object",
    note = "a place in the context is a struct with `#[derive(acl::Object)]`, one of its relations, or an `acl::Target`"
)]
pub trait ContextPlace<Owner: ?Sized> {
    fn context_place<'a>(&'a self, owner: &'a Owner) -> Option<TargetRef<'a>>;
}

#[diagnostic::do_not_recommend]
impl<T: Object + ?Sized, Owner: ?Sized> ContextPlace<Owner> for T {
    #[inline]
    fn context_place<'a>(&'a self, _owner: &'a Owner) -> Option<TargetRef<'a>> {
        Some(TargetRef::of(self))
    }
}

#[diagnostic::do_not_recommend]
impl<Owner: ?Sized> ContextPlace<Owner> for Target {
    #[inline]
    fn context_place<'a>(&'a self, _owner: &'a Owner) -> Option<TargetRef<'a>> {
        Some(self.place())
    }
}

#[diagnostic::do_not_recommend]
impl<const NAME: u128, Owner: ?Sized, P: Object, K, H> ContextPlace<Owner>
    for Relation<NAME, Owner, P, K, H>
{
    #[inline]
    fn context_place<'a>(&'a self, owner: &'a Owner) -> Option<TargetRef<'a>> {
        self.place(owner)
    }
}

/// The audit log names an object by its kind and id.
pub trait IdentifyObject<'a> {
    fn acl_identify(&self) -> Option<TargetRef<'a>>;
}

impl<'a, T: Object + ?Sized> IdentifyObject<'a> for Probe<'a, T> {
    fn acl_identify(&self) -> Option<TargetRef<'a>> {
        Some(TargetRef::of(self.0))
    }
}

/// A policy's object may also be a plain struct.
pub trait IdentifyOther<'a> {
    fn acl_identify(&self) -> Option<TargetRef<'a>> {
        None
    }
}

impl<'a, T: ?Sized> IdentifyOther<'a> for &Probe<'a, T> {}

/// A subject's id field is an id. These three are called on `&&probe`.
pub trait AuditIdOfId<'a> {
    fn acl_audit_id(&self) -> Option<Id<'a>>;
}

impl<'a, T: ObjectId + ?Sized> AuditIdOfId<'a> for &Probe<'a, T> {
    fn acl_audit_id(&self) -> Option<Id<'a>> {
        Some(self.0.as_id())
    }
}

/// It is the user's row.
pub trait AuditIdOfObject<'a> {
    fn acl_audit_id(&self) -> Option<Id<'a>>;
}

impl<'a, T: Object + ?Sized> AuditIdOfObject<'a> for &&Probe<'a, T> {
    fn acl_audit_id(&self) -> Option<Id<'a>> {
        Some(self.0.object_id().as_id())
    }
}

/// It is merely named `id`.
pub trait AuditIdOfOther<'a> {
    fn acl_audit_id(&self) -> Option<Id<'a>> {
        None
    }
}

impl<'a, T: ?Sized> AuditIdOfOther<'a> for Probe<'a, T> {}

/// An enum has `PartialEq` and `PartialOrd`. These three are called on `&&probe`.
pub trait RelateByOrder<T> {
    fn acl_relate(&self, other: &T) -> (bool, Option<Ordering>);
}

impl<T: PartialOrd> RelateByOrder<T> for &Probe<'_, T> {
    fn acl_relate(&self, other: &T) -> (bool, Option<Ordering>) {
        (self.0 == other, self.0.partial_cmp(other))
    }
}

/// It has only `PartialEq`.
pub trait RelateByEquality<T> {
    fn acl_relate(&self, other: &T) -> (bool, Option<Ordering>);
}

impl<T: PartialEq> RelateByEquality<T> for &&Probe<'_, T> {
    fn acl_relate(&self, other: &T) -> (bool, Option<Ordering>) {
        (self.0 == other, None)
    }
}

/// It has neither, so only patterns can test it.
pub trait RelateNever<T> {
    fn acl_relate(&self, _other: &T) -> (bool, Option<Ordering>) {
        (false, None)
    }
}

impl<T> RelateNever<T> for Probe<'_, T> {}
