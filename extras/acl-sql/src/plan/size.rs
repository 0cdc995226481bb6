//! A guess at how many rows a plan admits, from the number of values that it lists.
//!
//! A subject's grants and ids end up in lists of values, so few values mean few rows. A flag, an enum
//! or a range says nothing. A wrong guess costs time, and never changes the answer.

use acl_core::__private::ColumnPath;
use acl_core::__private::filter::Test;
use acl_core::__private::value::Encoding;

use super::Plan;

/// Any number of rows. It is the greatest guess, so sums and minimums need no special case.
pub const UNBOUNDED: usize = usize::MAX;

/// The rows that share a value, by the number of parents between the row and the column.
const ROWS_OF_A_VALUE: [usize; 4] = [50, 200, 500, 1_000];

/// `id` is the column that tells the scope's own rows apart.
pub fn rows(plan: &Plan<'_>, id: Option<&str>) -> usize {
    let of_parts = plan.parts().iter().map(|part| rows(part, id));
    match plan {
        Plan::Constant(false) => 0,
        Plan::Test(column, Test::In(values)) => values.len().saturating_mul(per_value(column, id)),
        Plan::Constant(true) | Plan::Test(..) | Plan::Fails(_) => UNBOUNDED,
        Plan::Parent(parent) if parent.is_optional || parent.is_correlated => UNBOUNDED,
        Plan::All(_) | Plan::Parent(_) | Plan::Unindexed(_) => of_parts.min().unwrap_or(UNBOUNDED),
        Plan::Any(_) | Plan::Candidates { .. } => of_parts.fold(0, usize::saturating_add),
    }
}

pub fn is_bounded(plan: &Plan<'_>) -> bool {
    rows(plan, None) < UNBOUNDED
}

/// Whether the plan lists the ids of the scope's own rows, so that its size is known and no guess.
pub fn lists_ids(plan: &Plan<'_>, id: Option<&str>) -> bool {
    matches!(plan, Plan::Test(column, Test::In(_)) if is_id(column, id))
}

fn is_id(column: &ColumnPath, id: Option<&str>) -> bool {
    column.hops.is_empty() && id == Some(column.field.column)
}

fn per_value(column: &ColumnPath, id: Option<&str>) -> usize {
    match column.field.encoding {
        Encoding::Bool | Encoding::Enum(_) => UNBOUNDED,
        _ if is_id(column, id) => 1,
        _ => ROWS_OF_A_VALUE[column.hops.len().min(ROWS_OF_A_VALUE.len() - 1)],
    }
}
