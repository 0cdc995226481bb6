//! The types that a `belongs_to` key may have.

use crate::column::{Optional, Required};
use crate::{Id, ObjectId};

/// The type of a `belongs_to` key whose parent's id is an `I`.
///
/// A key of another type would never equal a grant's id, and so switch every `deny` on it off.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` cannot be the key of a parent whose id is a `{I}`",
    label = "expected `{I}` or `Option<{I}>`"
)]
pub trait ForeignKey<I: ?Sized> {
    /// [`Required`] or [`Optional`].
    type Presence;

    fn parent_id(&self) -> Option<Id<'_>>;
}

macro_rules! foreign_keys {
    ($([$($generics:tt)*] $key:ty => $($id:ty),+;)*) => {$(
        foreign_keys!(@each [$($generics)*] $key => $($id),+);
    )*};
    (@each $generics:tt $key:ty => $($id:ty),+) => {$(
        foreign_keys!(@one $generics $key => $id);
    )+};
    (@one [$($generics:tt)*] $key:ty => $id:ty) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> ForeignKey<$id> for $key {
            type Presence = Required;

            #[inline]
            fn parent_id(&self) -> Option<Id<'_>> {
                Some(self.as_id())
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$($generics)*> ForeignKey<$id> for Option<$key> {
            type Presence = Optional;

            #[inline]
            fn parent_id(&self) -> Option<Id<'_>> {
                self.as_ref().map(ObjectId::as_id)
            }
        }
    };
}
// Older schemas often have a key that is narrower than the id.
foreign_keys! {
    [I: ObjectId] I => I;
    [] i16 => i32, i64;
    [] i32 => i64;
    [] i64 => i32, u32, u64;
    [] u32 => u64, i64;
}
