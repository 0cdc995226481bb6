//! One node of the rule tree as a filter on rows, for a given subject and context.

use std::borrow::Cow;
use std::ops::Bound;

use crate::column::op::Op;
use crate::column::value::Value;
use crate::scope::filter::Filter;
use crate::scope::schema::{ColumnPath, Hop};
use crate::tree::{ColumnTest, Evaluated, Node, ObjectPlace, Place, Rust};

/// Everything that a scope knows of a request, which is all but the object.
pub(super) struct Known<'a> {
    pub is_signed_in: bool,
    pub is_superuser: bool,
    /// Runs one of the policy's closures.
    pub evaluate: &'a dyn Fn(usize) -> Evaluated,
    /// Whether something was refused because the subject or the context lacks a parent.
    pub is_in_doubt: bool,
}

/// A node could not be evaluated, so the condition or the rule around it must fail closed.
pub(super) struct Unloaded;

impl Known<'_> {
    pub(super) fn filter(&mut self, node: &Node) -> Result<Filter, Unloaded> {
        Ok(match node {
            Node::Constant(value) => Filter::Constant(*value),
            Node::Not(inner) => !self.filter(inner)?,
            Node::All(parts) => self.until(false, parts, Filter::and)?,
            Node::Any(parts) => self.until(true, parts, Filter::or)?,
            Node::SignedIn => Filter::Constant(self.is_signed_in),
            Node::Superuser => Filter::Constant(self.is_superuser),
            Node::Role { place: Place::Object(place), grants, .. } => {
                self.role_on(place, grants)?
            }
            Node::Can { place: Place::Object(ObjectPlace { hops, .. }), allowed, .. } => {
                let mut rows = self.rows(allowed)?;
                rows.move_to(hops);
                exists(hops).and(rows)
            }
            Node::Role { grants: code, .. }
            | Node::Can { allowed: code, .. }
            | Node::Rust(code, _) => self.rows(code)?,
            Node::Condition { test, if_unloaded } => self.filter(test).unwrap_or_else(|Unloaded| {
                self.is_in_doubt = true;
                Filter::Constant(*if_unloaded)
            }),
            Node::Atom(_, meaning) => self.filter(meaning.as_ref().ok_or(Unloaded)?)?,
            Node::Column(column, test) => self.column(column, test)?,
            Node::HasParent(hops) => has_keys(hops),
            Node::Loaded(hops) => is_loaded(hops),
        })
    }

    /// Joins the parts, and stops at the first that settles the result without reading a row.
    fn until(
        &mut self,
        settled: bool,
        parts: &[Node],
        join: fn(Filter, Filter) -> Filter,
    ) -> Result<Filter, Unloaded> {
        let mut joined = Filter::Constant(!settled);
        for part in parts {
            joined = join(joined, self.filter(part)?);
            if matches!(joined, Filter::Constant(value) if value == settled) {
                break;
            }
        }
        Ok(joined)
    }

    fn run<'a>(&self, code: &'a Rust) -> Cow<'a, Evaluated> {
        match code {
            Rust::Closure(index) => Cow::Owned((self.evaluate)(*index)),
            Rust::Evaluated(evaluated) => Cow::Borrowed(evaluated),
            Rust::Omitted => Cow::Owned(Evaluated::Unloaded),
        }
    }

    fn rows(&mut self, code: &Rust) -> Result<Filter, Unloaded> {
        match self.run(code).into_owned() {
            Evaluated::Truth(value) => Ok(Filter::Constant(value)),
            Evaluated::Rows(filter) => Ok(filter),
            Evaluated::RowsInDoubt(filter) => {
                self.is_in_doubt = true;
                Ok(filter)
            }
            _ => Err(Unloaded),
        }
    }

    fn role_on(&self, place: &ObjectPlace, grants: &Rust) -> Result<Filter, Unloaded> {
        let (Evaluated::Ids(ids), Some(field)) = (&*self.run(grants), place.id) else {
            return Err(Unloaded);
        };
        let ids = ids.0.iter().filter_map(|id| Value::of_id(id.as_id(), field.encoding));
        let column = ColumnPath { hops: place.hops.clone(), field };
        Ok(has_keys(&place.hops).and(column.one_of(ids.collect())))
    }

    fn column(&self, column: &ColumnPath, test: &ColumnTest) -> Result<Filter, Unloaded> {
        Ok(match test {
            ColumnTest::IsTrue => column.one_of(vec![Value::Bool(true)]),
            ColumnTest::IsSome => column.is_not_null(),
            ColumnTest::Compare(op, value) => match self.run(value).into_owned() {
                Evaluated::Value(value) => column.compare(*op, value),
                _ => return Err(Unloaded),
            },
            ColumnTest::CompareColumn(op, other) => column.compare_columns(*op, other),
            ColumnTest::Matches(Op::Eq, Some(constant)) => column.one_of(vec![constant.clone()]),
            ColumnTest::Matches(op, constant) => column.compare(*op, constant.clone()),
            ColumnTest::IsIn(values) => match self.run(values).into_owned() {
                Evaluated::List(values) => column.equals_any(values.into_iter()),
                Evaluated::Range([start, end]) => {
                    within(column, start, Op::Ge, Op::Gt).and(within(column, end, Op::Le, Op::Lt))
                }
                _ => return Err(Unloaded),
            },
            ColumnTest::StartsWith(prefix) => match &*self.run(prefix) {
                Evaluated::Value(Some(Value::Text(prefix))) => column.starts_with(prefix),
                _ => return Err(Unloaded),
            },
        })
    }
}

impl Node {
    /// The filter of a test whose Rust values have all been evaluated already.
    pub fn into_filter(self) -> Filter {
        let evaluate = &|_| Evaluated::Unloaded;
        let mut known =
            Known { is_signed_in: false, is_superuser: false, evaluate, is_in_doubt: false };
        // Only a closure can meet a parent that is not loaded.
        known.filter(&self).unwrap_or(Filter::FALSE)
    }
}

fn within(column: &ColumnPath, bound: Bound<Option<Value>>, included: Op, excluded: Op) -> Filter {
    match bound {
        Bound::Included(bound) => column.compare(included, bound),
        Bound::Excluded(bound) => column.compare(excluded, bound),
        Bound::Unbounded => Filter::TRUE,
    }
}

/// No key along the hops is NULL.
fn has_keys(hops: &[Hop]) -> Filter {
    let keys = hops.iter().enumerate();
    keys.map(|(depth, hop)| {
        ColumnPath { hops: hops[..depth].to_vec(), field: hop.key }.is_not_null()
    })
    .fold(Filter::TRUE, Filter::and)
}

fn exists(hops: &[Hop]) -> Filter {
    if hops.is_empty() { Filter::TRUE } else { Filter::Present(hops.to_vec()) }
}

/// In SQL, a parent is "not loaded" where its key names no row.
fn is_loaded(hops: &[Hop]) -> Filter {
    match has_keys(hops) {
        Filter::Constant(true) => exists(hops),
        has_keys => Filter::Loaded(hops.to_vec(), Box::new((!has_keys).or(exists(hops)))),
    }
}
