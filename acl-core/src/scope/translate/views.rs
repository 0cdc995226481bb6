//! The operators and methods that give a column another type and leave its value alone.
//!
//! They exist only for the standard types, since a newtype's `as_str` could return anything.

use std::ops::Deref;

use super::{Col, Filter, Row};
use crate::Column;
use crate::column::Required;

pub enum Borrow {}
pub enum Dereference {}
pub enum WrapInSome {}
pub enum AsRef {}
pub enum AsDeref {}
pub enum AsStr {}
pub enum AsSlice {}
pub enum Cloned {}

#[diagnostic::on_unimplemented(
    message = "this has no SQL form on a field of this type",
    note = "`as_ref` and `as_deref` translate on an `Option`, `as_str` on a `String`, `as_slice` on bytes, and `Some` around a field that is no `Option`"
)]
pub trait View<'a, How> {
    type Viewed;

    fn view(self) -> Self::Viewed;
}

pub fn view<'a, How, V: View<'a, How>>(term: V) -> V::Viewed {
    term.view()
}

macro_rules! views {
    ($($how:ty: [$($generics:tt)*] $from:ty => $to:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'a, $($generics)*> View<'a, $how> for Col<$from> {
            type Viewed = Col<$to>;

            fn view(self) -> Col<$to> {
                Col::new(self.path)
            }
        }
    )*};
}
views! {
    Borrow: [T: ?Sized + 'a] T => &'a T;
    Dereference: [T: Column + Deref<Target: Column<Base = T::Base>>] T => T::Target;
    WrapInSome: [T: Column<Presence = Required>] T => Option<T>;
    AsRef: [T: 'a] Option<T> => Option<&'a T>;
    AsRef: [T: 'a] &Option<T> => Option<&'a T>;
    AsDeref: [T: Column + Deref<Target: Column<Base = T::Base>> + 'a] Option<T> => Option<&'a T::Target>;
    AsDeref: [T: Column + Deref<Target: Column<Base = T::Base>> + 'a] &Option<T> => Option<&'a T::Target>;
    AsStr: [] String => &'a str;
    AsStr: [] &String => &'a str;
    AsSlice: [] Vec<u8> => &'a [u8];
    AsSlice: [] &Vec<u8> => &'a [u8];
    AsSlice: [const N: usize] [u8; N] => &'a [u8];
    AsSlice: [const N: usize] &[u8; N] => &'a [u8];
    Cloned: [T] T => T;
}

macro_rules! row_views {
    ($($how:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T> View<'_, $how> for Row<T> {
            type Viewed = Self;

            fn view(self) -> Self {
                self
            }
        }
    )*};
}
row_views!(Borrow, Dereference, AsRef, AsDeref);

#[diagnostic::on_unimplemented(
    message = "this has an SQL form only on an `Option` field or a parent"
)]
pub trait Maybe {
    type Inside;

    fn split(self) -> (Filter, Self::Inside);
}

#[diagnostic::do_not_recommend]
impl<T> Maybe for Col<Option<T>> {
    type Inside = Col<T>;

    fn split(self) -> (Filter, Col<T>) {
        (self.path.is_not_null(), Col::new(self.path))
    }
}

#[diagnostic::do_not_recommend]
impl<T> Maybe for Col<&Option<T>> {
    type Inside = Col<T>;

    fn split(self) -> (Filter, Col<T>) {
        (self.path.is_not_null(), Col::new(self.path))
    }
}

/// The parent is known to be loaded, so it is there exactly when its key is.
#[diagnostic::do_not_recommend]
impl<T> Maybe for Row<T> {
    type Inside = Self;

    fn split(self) -> (Filter, Self) {
        (self.has_keys(), self)
    }
}

pub fn is_some_and<M: Maybe>(maybe: M, test: impl FnOnce(M::Inside) -> Filter) -> Filter {
    let (is_some, inside) = maybe.split();
    is_some.and(test(inside))
}
