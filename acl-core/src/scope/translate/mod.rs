//! What a condition is rewritten to, so that running it builds a [`Filter`].
//!
//! The object becomes a [`Row`] and its fields become [`Col`]s, which keep their Rust types. The
//! bounds here accept only what SQL can reproduce, so anything else is a compile error.

mod collections;
mod rows;
mod views;

use std::marker::PhantomData;

pub use self::collections::{Prefix, contains, starts_with};
pub use self::rows::{ReadColumn, ReadParent, Row, WalkOn, field};
pub use self::views::*;
pub use super::filter::{Filter, Op};
use super::schema::ColumnPath;
use crate::column::Required;
use crate::column::value::{Encoding, Value};
pub use crate::engine::name_key;
use crate::{Column, Scope};

/// A column, as an expression of the type `F`.
pub struct Col<F: ?Sized> {
    path: ColumnPath,
    of_type: PhantomData<fn() -> Box<F>>,
}

impl<F: ?Sized> Col<F> {
    fn new(path: ColumnPath) -> Self {
        Self { path, of_type: PhantomData }
    }
}

impl<F: ?Sized> Clone for Col<F> {
    fn clone(&self) -> Self {
        Self::new(self.path.clone())
    }
}

#[diagnostic::on_unimplemented(
    message = "a whole record has no SQL form",
    label = "compare one of its fields, such as its id"
)]
pub trait IsColumn {
    type Type: ?Sized;

    fn into_path(self) -> ColumnPath;
}

#[diagnostic::do_not_recommend]
impl<F: ?Sized> IsColumn for Col<F> {
    type Type = F;

    fn into_path(self) -> ColumnPath {
        self.path
    }
}

#[diagnostic::on_unimplemented(
    message = "comparing `{Self}` with `{Other}` has no SQL form",
    note = "in a scope, both sides of a comparison must be the same type, or both be text"
)]
pub trait SameBase<Other: ?Sized> {}

impl<Base: ?Sized> SameBase<Base> for Base {}

/// A boolean field on its own. The predicate has checked its type.
pub fn truth(column: impl IsColumn) -> Filter {
    column.into_path().one_of(vec![Value::Bool(true)])
}

/// The `PartialEq` bound infers a value's type as the operator does. Every ordering implies it.
pub fn field_to_value<C, V>(column: C, op: Op, value: &V) -> Filter
where
    C: IsColumn<Type: Column + PartialEq<V>>,
    V: Column<Base: SameBase<<C::Type as Column>::Base>> + ?Sized,
{
    column.into_path().compare(op, value.column_value())
}

pub fn value_to_field<C, V>(column: C, op: Op, value: &V) -> Filter
where
    C: IsColumn<Type: Column>,
    V: Column<Base: SameBase<<C::Type as Column>::Base>> + PartialEq<C::Type> + ?Sized,
{
    column.into_path().compare(op.mirrored(), value.column_value())
}

pub fn field_to_field<L, R>(left: L, op: Op, right: R) -> Filter
where
    L: IsColumn<Type: Column>,
    R: IsColumn<Type: Column<Base: SameBase<<L::Type as Column>::Base>>>,
{
    left.into_path().compare_columns(op, &right.into_path())
}

/// A constant or one end of a range in a pattern. Patterns do not go through `PartialEq`.
pub fn pattern<C, V>(column: C, op: Op, value: &V) -> Filter
where
    C: IsColumn<Type: Column>,
    V: Column<Base: SameBase<<C::Type as Column>::Base>> + ?Sized,
{
    match value.column_value() {
        Some(value) if op == Op::Eq => column.into_path().one_of(vec![value.into_owned()]),
        value => column.into_path().compare(op, value),
    }
}

/// An integer in a pattern, where nothing would infer its type.
pub struct IntegerLiteral(pub i128);

#[diagnostic::do_not_recommend]
impl Column for IntegerLiteral {
    type Base = i128;
    type Presence = Required;
    const ENCODING: Encoding = Encoding::Integer;

    fn column_value(&self) -> Option<Value<'_>> {
        Some(Value::Integer(self.0))
    }
}

/// The result of `scope!`.
pub fn scope<T>(filter: Filter) -> Scope<T> {
    Scope::new(filter, None)
}
