//! A walk from a record in memory up to one of its parents.

use std::any::Any;
use std::marker::PhantomData;

use super::{BelongsTo, RecordType, Relation};
use crate::Object;
use crate::target::TargetRef;

/// Where a walk up relations has got to.
pub enum Reached<'a, T: ?Sized> {
    Found(&'a T),
    /// A key on the way is `None`.
    Absent,
    Unloaded,
}

impl<T: ?Sized> Clone for Reached<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Reached<'_, T> {}

impl<'a, T: ?Sized> Reached<'a, T> {
    #[inline]
    #[must_use]
    pub fn new(start: Option<&'a T>) -> Self {
        start.map_or(Self::Absent, Self::Found)
    }

    #[inline]
    #[must_use]
    pub fn found(self) -> Option<&'a T> {
        match self {
            Self::Found(found) => Some(found),
            Self::Absent | Self::Unloaded => None,
        }
    }

    #[inline]
    #[must_use]
    pub fn is_loaded(self) -> bool {
        !matches!(self, Self::Unloaded)
    }

    #[inline]
    pub(crate) fn and_then<U: ?Sized>(
        self,
        step: impl FnOnce(&'a T) -> Reached<'a, U>,
    ) -> Reached<'a, U> {
        match self {
            Self::Found(found) => step(found),
            Self::Absent => Reached::Absent,
            Self::Unloaded => Reached::Unloaded,
        }
    }

    /// The argument for [`Relation::of`].
    #[inline]
    #[must_use]
    pub fn record_type(&self) -> RecordType<T> {
        PhantomData
    }

    /// Moves on to the loaded parent.
    #[inline]
    #[must_use]
    pub fn through<const NAME: u128, P: Object, K, const H: bool>(
        self,
        _: &Relation<NAME, T, P, K, H>,
    ) -> Reached<'a, P>
    where
        T: BelongsTo<NAME, P, K, H>,
    {
        self.and_then(Relation::<NAME, T, P, K, H>::reach)
    }

    /// The parent as a place for roles. Its key is enough for that.
    #[inline]
    #[must_use]
    pub fn place_of<const NAME: u128, P: Object, K, const H: bool>(
        self,
        _: &Relation<NAME, T, P, K, H>,
    ) -> Option<TargetRef<'a>>
    where
        T: BelongsTo<NAME, P, K, H>,
    {
        Relation::<NAME, T, P, K, H>::target(self.found()?)
    }

    #[inline]
    #[must_use]
    pub fn place(self) -> Option<TargetRef<'a>>
    where
        T: Object,
    {
        self.found().map(TargetRef::of)
    }
}

impl<'a> Reached<'a, dyn Any> {
    /// Takes one step from a record whose type has been erased.
    pub(crate) fn erased<Child: 'static, Parent: 'static>(
        record: &'a dyn Any,
        step: fn(&'a Child) -> Reached<'a, Parent>,
    ) -> Self {
        let reached = record.downcast_ref().map_or(Reached::Unloaded, step);
        reached.and_then(|parent| Reached::Found(parent as &dyn Any))
    }
}
