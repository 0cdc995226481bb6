//! A condition on rows, in the one form that memory and every database evaluate alike.
//!
//! There is no `NOT`: negation is pushed into the tests. Every test but `IsNull` fails on NULL, so
//! SQL's "unknown" acts as false, and no back end has to think about it.

use std::ops::Not;

pub use super::purpose::Purpose;
use super::schema::{ColumnPath, Hop};
pub use crate::column::op::Op;
use crate::column::value::Value;

#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub enum Filter {
    Constant(bool),
    /// At least two, none of them constant or `All`.
    All(Vec<Self>),
    /// At least two, none of them constant or `Any`.
    Any(Vec<Self>),
    /// It fails where a parent on the column's path is missing.
    Test(ColumnPath, Test),
    /// The parent at the end of these hops exists.
    Present(Vec<Hop>),
    /// Each parent along these hops is the one that its key names. The filter says that of a
    /// database's rows; in memory a parent can also be left over after its key was cleared.
    Loaded(Vec<Hop>, Box<Self>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Test {
    IsNull,
    IsNotNull,
    /// Sorted, without repeats, and not empty. Booleans and enums have no other test of a value.
    In(Vec<Value<'static>>),
    /// Likewise sorted and not empty.
    NotIn(Vec<Value<'static>>),
    /// Never `Eq` or `Ne`.
    Order(Op, Value<'static>),
    Versus(Op, ColumnPath),
}

impl Filter {
    pub const FALSE: Self = Self::Constant(false);
    pub const TRUE: Self = Self::Constant(true);

    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Constant(false), _) | (_, Self::Constant(false)) => Self::FALSE,
            (Self::Constant(true), only) | (only, Self::Constant(true)) => only,
            (Self::All(mut parts), Self::All(more)) => {
                parts.extend(more);
                Self::All(parts)
            }
            (Self::All(mut parts), last) => {
                parts.push(last);
                Self::All(parts)
            }
            (first, Self::All(mut parts)) => {
                parts.insert(0, first);
                Self::All(parts)
            }
            (first, second) => Self::All(vec![first, second]),
        }
    }

    pub fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Constant(true), _) | (_, Self::Constant(true)) => Self::TRUE,
            (Self::Constant(false), only) | (only, Self::Constant(false)) => only,
            (first, Self::Any(more)) => more.into_iter().fold(first, Self::or),
            (first, last) => {
                let mut parts = if let Self::Any(parts) = first { parts } else { vec![first] };
                add_alternative(&mut parts, last);
                if parts.len() == 1 { parts.remove(0) } else { Self::Any(parts) }
            }
        }
    }

    /// Like `&&`, this does not evaluate the right side once the left is known to be false.
    pub fn and_then(self, other: impl FnOnce() -> Self) -> Self {
        if matches!(self, Self::Constant(false)) { self } else { self.and(other()) }
    }

    /// Like `||`.
    pub fn or_else(self, other: impl FnOnce() -> Self) -> Self {
        if matches!(self, Self::Constant(true)) { self } else { self.or(other()) }
    }

    /// The same filter, on the parent at the end of `hops`.
    pub(crate) fn move_to(&mut self, hops: &[Hop]) {
        let prefix = |path: &mut Vec<Hop>| drop(path.splice(..0, hops.iter().copied()));
        match self {
            Self::Constant(_) => {}
            Self::All(parts) | Self::Any(parts) => {
                for part in parts {
                    part.move_to(hops);
                }
            }
            Self::Present(path) => prefix(path),
            Self::Loaded(path, rows) => {
                prefix(path);
                rows.move_to(hops);
            }
            Self::Test(column, test) => {
                prefix(&mut column.hops);
                if let Test::Versus(_, other) = test {
                    prefix(&mut other.hops);
                }
            }
        }
    }
}

/// Lists on one column become one list, which a database can look up in one pass.
fn add_alternative(parts: &mut Vec<Filter>, added: Filter) {
    if let Filter::Test(column, Test::In(values)) = &added {
        for part in parts.iter_mut() {
            if let Filter::Test(known, Test::In(list)) = part
                && known == column
            {
                list.extend_from_slice(values);
                list.sort();
                list.dedup();
                return;
            }
        }
    }
    parts.push(added);
}

/// The complement among the rows that have the parents which the filter reads.
impl Not for Filter {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Constant(value) => Self::Constant(!value),
            Self::All(parts) => parts.into_iter().map(Self::not).fold(Self::FALSE, Self::or),
            Self::Any(parts) => parts.into_iter().map(Self::not).fold(Self::TRUE, Self::and),
            Self::Present(_) | Self::Loaded(..) => Self::FALSE,
            Self::Test(column, Test::IsNull) => column.is_not_null(),
            Self::Test(column, Test::IsNotNull) => column.is_null(),
            Self::Test(column, Test::In(values)) => column.is_null().or(column.none_of(values)),
            Self::Test(column, Test::NotIn(values)) => {
                column.is_null().or(Self::Test(column, Test::In(values)))
            }
            Self::Test(column, Test::Order(op, value)) => {
                column.is_null().or(Self::Test(column, Test::Order(op.negated(), value)))
            }
            Self::Test(column, Test::Versus(op, other)) => {
                let either_is_null = column.is_null().or(other.is_null());
                either_is_null.or(Self::Test(column, Test::Versus(op.negated(), other)))
            }
        }
    }
}
