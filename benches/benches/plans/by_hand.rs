//! Every way that we know to write a query by hand. The fastest one for a case is its baseline.
//!
//! A condition is SQL on the alias `t`, with three additions:
//! - `project[..]` says that this parent passes what is in the brackets. It is spelled in each
//!   [`Style`]. With `project?[..]`, a style that would list the parents looks the parent up.
//! - `|` is an `OR` that may also become a `UNION`.
//! - `IN $orgs` binds one of the person's lists, as placeholders or as one value.

use std::fmt::Write;

use crate::rules::Person;
use crate::{Kind, Operation};

/// Name, table, alias, and the child's key.
const PARENTS: [(&str, &str, &str, &str); 4] = [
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
        queries.extend(unions(table, condition, operation));
    }
    let mut statements = Vec::new();
    for (query, as_one_value) in queries.iter().flat_map(|query| [(query, true), (query, false)]) {
        let statement = bind(query, kind, operation, person, as_one_value);
        if !statements.contains(&statement) {
            statements.push(statement);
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
    as_one_value: bool,
) -> Statement {
    let mut pieces = query.split(" IN $");
    let mut statement =
        Statement { texts: vec![pieces.next().unwrap().to_owned()], values: Vec::new() };
    for piece in pieces {
        let (name, ids) = person.lists.iter().find(|(name, _)| piece.starts_with(name)).unwrap();
        match (&ids[..], kind) {
            ([id], _) => statement.add(" = ", Value::Integer(*id), ""),
            (_, Kind::Postgres) if as_one_value => {
                statement.add(" = ANY(", Value::Integers(ids.clone()), ")");
            }
            (_, Kind::Sqlite) if as_one_value && ids.len() > 100 => {
                statement.add(
                    " IN (SELECT value FROM json_each(",
                    Value::Text(format!("{ids:?}")),
                    "))",
                );
            }
            _ => {
                for (index, id) in ids.iter().enumerate() {
                    statement.add(if index == 0 { " IN (" } else { ", " }, Value::Integer(*id), "");
                }
                statement.push(")");
            }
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
