//! Evaluating a filter on a record in memory.

use std::any::Any;

use super::filter::{Filter, Test};
use super::schema::{ColumnPath, Hop};
use crate::column::value::Value;
use crate::relation::Reached;

impl Filter {
    pub(super) fn accepts(&self, record: &dyn Any) -> bool {
        match self {
            Self::Constant(value) => *value,
            Self::All(parts) => parts.iter().all(|part| part.accepts(record)),
            Self::Any(parts) => parts.iter().any(|part| part.accepts(record)),
            Self::Present(hops) => follow(hops, record).found().is_some(),
            Self::Loaded(hops, _) => follow(hops, record).is_loaded(),
            Self::Test(column, Test::IsNull) => follow(&column.hops, record)
                .found()
                .is_some_and(|row| (column.field.read)(row).is_none()),
            Self::Test(column, Test::Versus(op, other)) => {
                let values = column.read(record).zip(other.read(record));
                values.is_some_and(|(left, right)| op.accepts(Some(left.cmp(&right))))
            }
            Self::Test(column, test) => {
                column.read(record).is_some_and(|value| test.admits(&value))
            }
        }
    }
}

impl Test {
    /// Whether a column that holds `value` can pass.
    pub(super) fn admits(&self, value: &Value<'_>) -> bool {
        let is_in = |list: &[Value<'_>]| list.binary_search_by(|listed| listed.cmp(value)).is_ok();
        match self {
            Self::IsNull => false,
            Self::IsNotNull | Self::Versus(..) => true,
            Self::In(list) => is_in(list),
            Self::NotIn(list) => !is_in(list),
            Self::Order(op, bound) => op.accepts(Some(value.cmp(bound))),
        }
    }
}

impl ColumnPath {
    fn read<'a>(&self, record: &'a dyn Any) -> Option<Value<'a>> {
        (self.field.read)(follow(&self.hops, record).found()?)
    }
}

fn follow<'a>(hops: &[Hop], record: &'a dyn Any) -> Reached<'a, dyn Any> {
    hops.iter().fold(Reached::Found(record), |child, hop| child.and_then(hop.reach))
}
