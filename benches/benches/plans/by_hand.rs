//! Every way that we know to write a query by hand. The fastest one for a case is its baseline.
//!
//! A condition is SQL on the alias `t`, with three additions:
//! - `project[..]` says that this parent passes what is in the brackets. It is spelled in each
//!   [`Style`]. With `project?[..]`, a style that would list the parents looks the parent up.
//! - `|` is an `OR` that may also become a `UNION`.
//! - `IN $orgs` binds one of the person's lists, in each way that [`Binding`] has.

use std::fmt::Write;

use crate::files::State;
use crate::people::Person;
use crate::{Kind, Operation};

/// Name, table, alias, and the child's key.
const PARENTS: [(&str, &str, &str, &str); 5] = [
    ("folder", "folders", "f", "t.folder_id"),
    ("project", "projects", "p", "t.project_id"),
    ("sprint", "sprints", "s", "t.sprint_id"),
    ("org", "orgs", "o", "p.org_id"),
    ("account", "accounts", "a", "o.account_id"),
];

#[derive(Clone, Copy, PartialEq)]
enum Style {
    In,
    Array,
    Exists,
    Scalar,
    /// With this keyword.
    Join(&'static str),
}

/// How a list of integers is bound, where the database has that way.
#[derive(Clone, Copy)]
enum Binding {
    Array,
    Subquery,
    Placeholders,
}

#[derive(Clone, PartialEq)]
pub enum Value {
    Integer(i64),
    Integers(Vec<i64>),
    Text(String),
}

/// The text is split where its values go.
#[derive(Clone, PartialEq)]
pub struct Statement {
    pub texts: Vec<String>,
    pub values: Vec<Value>,
}

pub fn candidates(
    kind: Kind,
    table: &str,
    conditions: &[&str],
    operation: Operation,
    person: &Person,
) -> Vec<Statement> {
    let own_style = match kind {
        Kind::Sqlite => Style::Join("CROSS JOIN"),
        Kind::Postgres => Style::Array,
        Kind::MariaDb => Style::Join("STRAIGHT_JOIN"),
    };
    let mut queries = Vec::new();
    for condition in conditions {
        // The parent that may be NULL needs an outer join.
        let is_optional = condition.contains("sprint") && !condition.starts_with("sprint");
        let join = Style::Join(if is_optional { "LEFT JOIN" } else { "JOIN" });
        for style in [Style::In, own_style, Style::Exists, Style::Scalar, join] {
            if !is_optional || style == join || !matches!(style, Style::Join(_)) {
                let rows = from_where(table, &condition.replace(" | ", " OR "), style);
                queries.push(format!(
                    "SELECT {} {rows}{}",
                    operation.columns("t"),
                    operation.end("t")
                ));
            }
        }
        // No index can serve this one, which leaves the database nothing to do but read rows in order.
        let hidden =
            format!("CASE WHEN {} THEN 1 END IS NOT NULL", condition.replace(" | ", " OR "));
        let rows = from_where(table, &hidden, Style::Scalar);
        queries.push(format!("SELECT {} {rows}{}", operation.columns("t"), operation.end("t")));
        queries.extend(unions(table, condition, operation));
    }
    let mut statements = Vec::new();
    for binding in [Binding::Array, Binding::Subquery, Binding::Placeholders] {
        for query in &queries {
            let statement = bind(query, kind, operation, person, binding);
            if !statements.contains(&statement) {
                statements.push(statement);
            }
        }
    }
    statements
}

/// These find the ids first, which the indexes hold, and only then read rows.
fn unions(table: &str, condition: &str, operation: Operation) -> Vec<String> {
    let branches = condition.split(" | ").map(|branch| from_where(table, branch, Style::In));
    let union = |branch: fn(String) -> String| {
        branches.clone().map(branch).collect::<Vec<_>>().join(" UNION ")
    };
    let whole = union(|rows| format!("SELECT t.id AS id {rows}"));
    let limited =
        union(|rows| format!("SELECT id FROM (SELECT t.id {rows} ORDER BY t.id DESC LIMIT 50) b"));
    let page = |ids| {
        let ids = format!("({ids} ORDER BY id DESC LIMIT 50)");
        format!("SELECT t.* FROM {ids} u JOIN {table} t ON t.id = u.id ORDER BY u.id DESC")
    };
    match operation {
        Operation::Page => vec![page(whole), page(limited)],
        Operation::Count if condition.contains(" | ") => {
            vec![format!("SELECT COUNT(*) AS id FROM ({whole}) u")]
        }
        _ => Vec::new(),
    }
}

fn from_where(table: &str, condition: &str, style: Style) -> String {
    let mut joins = String::new();
    let mut condition = condition.to_owned();
    // From the innermost brackets outwards.
    while let Some(end) = condition.find(']') {
        let (before, inside) = condition[..end].rsplit_once('[').unwrap();
        let (before, is_lookup) = before.strip_suffix('?').map_or((before, false), |b| (b, true));
        let (name, parents, p, key) = PARENTS.into_iter().find(|p| before.ends_with(p.0)).unwrap();
        let listed = format!("(SELECT {p}.id FROM {parents} {p} WHERE {inside})");
        let lookup = format!("FROM {parents} {p} WHERE {p}.id = {key}");
        let spelled = match style {
            Style::In if !is_lookup => format!("{key} IN {listed}"),
            Style::Array if !is_lookup => format!("{key} = ANY(ARRAY{listed})"),
            Style::Exists => format!("EXISTS (SELECT 1 {lookup} AND ({inside}))"),
            Style::In | Style::Array | Style::Scalar => format!("(SELECT {inside} {lookup})"),
            Style::Join(_) => format!("({inside})"),
        };
        joins += name;
        condition =
            [&before[..before.len() - name.len()], &spelled, &condition[end + 1..]].concat();
    }
    let mut from = format!("FROM {table} t");
    if let Style::Join(join) = style {
        for (_, parents, p, key) in PARENTS.into_iter().filter(|parent| joins.contains(parent.0)) {
            write!(from, " {join} {parents} {p} ON {p}.id = {key}").unwrap();
        }
    }
    format!("{from} WHERE ({condition})")
}

fn bind(
    query: &str,
    kind: Kind,
    operation: Operation,
    person: &Person,
    binding: Binding,
) -> Statement {
    let state = if person.user.reviews == State::Live { "'live'" } else { "'flagged'" };
    let query = query.replace("$state", state);
    let mut pieces = query.split(" IN $");
    let mut statement =
        Statement { texts: vec![pieces.next().unwrap().to_owned()], values: Vec::new() };
    for piece in pieces {
        if let Some(rest) = piece.strip_prefix("emails") {
            let cast = if kind == Kind::Postgres { "::citext" } else { "" };
            statement.add_each(person.user.emails.iter().cloned().map(Value::Text), cast);
            statement.push(rest);
            continue;
        }
        let (name, ids) = person.lists.iter().find(|(name, _)| piece.starts_with(name)).unwrap();
        let (array, is_long) = (Value::Integers(ids.clone()), ids.len() > 100);
        match (kind, binding) {
            _ if ids.len() == 1 => statement.add(" = ", Value::Integer(ids[0]), ""),
            (Kind::Postgres, Binding::Subquery) if is_long => {
                statement.add(" IN (SELECT unnest(", array, "))");
            }
            (Kind::Postgres, Binding::Array) => statement.add(" = ANY(", array, ")"),
            (Kind::Sqlite, Binding::Subquery) if is_long => {
                let json = Value::Text(format!("{ids:?}"));
                statement.add(" IN (SELECT value FROM json_each(", json, "))");
            }
            _ => statement.add_each(ids.iter().copied().map(Value::Integer), ""),
        }
        statement.push(&piece[name.len()..]);
    }
    if let Operation::Find(id) = operation {
        statement.add("", Value::Integer(id), "");
    }
    statement
}

impl Statement {
    fn push(&mut self, text: &str) {
        self.texts.last_mut().unwrap().push_str(text);
    }

    fn add(&mut self, before: &str, value: Value, after: &str) {
        self.push(before);
        self.values.push(value);
        self.texts.push(after.to_owned());
    }

    fn add_each(&mut self, values: impl Iterator<Item = Value>, cast: &str) {
        for (index, value) in values.enumerate() {
            self.add(if index == 0 { " IN (" } else { ", " }, value, cast);
        }
        self.push(")");
    }

    pub fn sql(&self, kind: Kind) -> String {
        let mut sql = self.texts[0].clone();
        for (number, text) in (1..).zip(&self.texts[1..]) {
            if kind == Kind::Postgres {
                write!(sql, "${number}").unwrap();
            } else {
                sql.push('?');
            }
            sql.push_str(text);
        }
        sql
    }
}
