//! Which comparisons does an enum column have?

use std::cmp::Ordering;

use super::Probe;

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
