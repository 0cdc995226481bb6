//! The scope law, on an application's own rows.

use std::collections::BTreeMap;

use acl_core::{Object, ObjectId, ScopedAction};

const MOST_SHOWN: usize = 20;

/// Asserts that a scope's query listed exactly the rows that `allows` is true of.
///
/// `rows` is the whole table, with the parents that the rules reach through. `listed` is what the
/// scope's query gave, through any ORM. With sqlx, `assert_scope!` runs both queries.
///
/// # Panics
/// With the ids of the rows that differ, or if the table is empty and so shows nothing.
#[track_caller]
pub fn assert_scope_law<A: ScopedAction<Object: Object + 'static>>(
    action: A,
    subject: Option<&A::Subject>,
    context: &A::Context,
    rows: &[A::Object],
    listed: &[impl Object<Id = <A::Object as Object>::Id>],
) {
    assert!(!rows.is_empty(), "the table has no rows, so the scope of {action:?} was not tested");
    let scope = action.scope(subject, context);
    let mut times_listed = BTreeMap::new();
    for row in listed {
        *times_listed.entry(row.object_id().as_id()).or_insert(0_usize) += 1;
    }
    let mut problems = Vec::new();
    for row in rows {
        let (id, explanation) = (row.object_id().as_id(), action.explain(subject, row, context));
        let problem = match (explanation.is_allowed(), times_listed.remove(&id).unwrap_or(0)) {
            (true, 0) => "is not listed, but",
            (false, 1..) => "is listed, but",
            (true, 2..) => "is listed more than once, and",
            (is_allowed, _) if scope.contains(row) != is_allowed => "differs in `contains`, and",
            _ => continue,
        };
        problems.push(format!("row {id:?} {problem} {explanation}"));
    }
    problems.extend(
        times_listed.keys().map(|id| format!("row {id:?} is listed, but is not among the rows")),
    );
    assert!(
        problems.is_empty(),
        "the scope `{scope}` and `allows` differ on {} of {} rows:\n{}",
        problems.len(),
        rows.len(),
        problems[..problems.len().min(MOST_SHOWN)].join("\n"),
    );
}
