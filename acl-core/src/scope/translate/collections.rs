//! `contains` and `starts_with`.

use std::borrow::{Borrow, Cow};
use std::collections::{BTreeSet, HashSet, LinkedList, VecDeque};
use std::ops::{Bound, Range, RangeBounds, RangeFrom, RangeInclusive, RangeTo, RangeToInclusive};
use std::rc::Rc;
use std::sync::Arc;

use super::{Col, Filter, IsColumn, Op, SameBase};
use crate::Column;
use crate::scope::schema::ColumnPath;

/// A type whose `contains` takes an `&Item` and is known to mean membership.
#[diagnostic::on_unimplemented(
    message = "`contains` on a `{Self}` has no SQL form",
    note = "it translates on slices, arrays, `Vec`, `VecDeque`, `LinkedList`, `HashSet`, `BTreeSet` and ranges",
    note = "for a guard or wrapper around one of those, write `(*values).contains(..)`"
)]
pub trait Collection<Item: ?Sized> {
    fn has(&self, column: &ColumnPath) -> Filter;
}

pub fn contains<C: Collection<Item> + ?Sized, Item: ?Sized>(
    collection: &C,
    item: &Col<&Item>,
) -> Filter {
    collection.has(&item.path)
}

macro_rules! lists {
    ($([$($generics:tt)*] $list:ty: $item:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Collection<$item> for $list {
            fn has(&self, column: &ColumnPath) -> Filter {
                column.equals_any(self.iter().map(|item| Borrow::<$item>::borrow(item).column_value()))
            }
        }
    )*};
}
lists! {
    [T: Column] [T]: T;
    [T: Column, const N: usize] [T; N]: T;
    [T: Column] Vec<T>: T;
    [T: Column] VecDeque<T>: T;
    [T: Column] LinkedList<T>: T;
    [T: Borrow<Q>, Q: Column + ?Sized, S] HashSet<T, S>: Q;
    [T: Borrow<Q>, Q: Column + ?Sized] BTreeSet<T>: Q;
}

macro_rules! ranges {
    ($($range:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T, Q> Collection<Q> for $range<T>
        where
            T: Column<Base: SameBase<Q::Base>> + PartialOrd<Q>,
            Q: Column + ?Sized,
        {
            fn has(&self, column: &ColumnPath) -> Filter {
                let from = within(column, self.start_bound(), Op::Ge, Op::Gt);
                from.and(within(column, self.end_bound(), Op::Le, Op::Lt))
            }
        }
    )*};
}
ranges!(Range, RangeFrom, RangeInclusive, RangeTo, RangeToInclusive);

fn within(column: &ColumnPath, bound: Bound<&impl Column>, included: Op, excluded: Op) -> Filter {
    match bound {
        Bound::Included(bound) => column.compare(included, bound.column_value()),
        Bound::Excluded(bound) => column.compare(excluded, bound.column_value()),
        Bound::Unbounded => Filter::TRUE,
    }
}

macro_rules! behind_pointers {
    ($($pointer:ty $(where $bound:path)?),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<C: Collection<Item> + ?Sized $(+ $bound)?, Item: ?Sized> Collection<Item> for $pointer {
            fn has(&self, column: &ColumnPath) -> Filter {
                C::has(self, column)
            }
        }
    )*};
}
behind_pointers!(&C, Box<C>, Rc<C>, Arc<C>, Cow<'_, C> where ToOwned);

#[diagnostic::on_unimplemented(
    message = "in a scope, a prefix is a string or a `char`, not a `{Self}`"
)]
pub trait Prefix {
    fn text(&self) -> Cow<'_, str>;
}

impl Prefix for char {
    fn text(&self) -> Cow<'_, str> {
        self.to_string().into()
    }
}

impl Prefix for str {
    fn text(&self) -> Cow<'_, str> {
        self.into()
    }
}

impl Prefix for String {
    fn text(&self) -> Cow<'_, str> {
        self.into()
    }
}

impl<P: Prefix + ?Sized> Prefix for &P {
    fn text(&self) -> Cow<'_, str> {
        P::text(self)
    }
}

#[diagnostic::on_unimplemented(
    message = "`starts_with` has an SQL form on text, not on a `{Self}`"
)]
pub trait IsText {}

impl IsText for str {}

pub fn starts_with(
    text: impl IsColumn<Type: Column<Base: IsText>>,
    prefix: &impl Prefix,
) -> Filter {
    text.into_path().starts_with(&prefix.text())
}
