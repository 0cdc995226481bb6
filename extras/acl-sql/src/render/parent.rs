//! A parent's subquery, in the form that the plan chose.
//!
//! It is never a join, so that no row is repeated and the condition works in `UPDATE` and `DELETE`.

use acl_core::__private::filter::Test;
use acl_core::__private::{FieldInfo, Hop};

use super::column::Column;
use super::tables::Tables;
use super::{Dialect, Sql, key};
use crate::plan::{Parent, Plan, Strategy};

pub fn write(sql: &mut Sql, parent: &Parent<'_>, outside: &Tables<'_>) {
    let inside = outside.with(parent.path);
    let key = outside.column(parent.child_path(), parent.hop.key);
    let id = inside.column(parent.path, parent.hop.id);
    let from = |sql: &mut Sql| {
        sql.push(" FROM ").table(parent.hop.table).push(" AS ").name(&id.table);
    };
    let condition = |sql: &mut Sql, keyword| {
        if !matches!(parent.condition, Plan::Constant(true)) {
            super::write(sql.push(keyword), &parent.condition, &inside);
        }
    };
    let passing = |sql: &mut Sql| {
        from(sql);
        condition(sql, " WHERE ");
    };

    if parent.is_optional {
        key.plain(sql.push("(")).push(" IS NULL OR ");
    }
    match parent.strategy {
        Strategy::Set => key::is_among(sql, &key, &id, &passing),
        Strategy::Array => key::is_in_array(sql, &key, &id, &passing),
        Strategy::Hash => key::is_in_hash(sql, &key, &id, &passing),
        Strategy::Lookup | Strategy::Exists => exists(sql, parent, outside, |sql| {
            from(sql);
            key::names(sql.push(" WHERE "), &key, &id);
            condition(sql, " AND ");
        }),
    }
    if parent.is_optional {
        sql.push(")");
    }
}

/// `LIMIT 1`, `OFFSET 0` and `IS TRUE` keep each database from turning the subquery into a join. On SQLite
/// the plan of a join depends on the bound values, so it would prepare the statement again for each run.
fn exists(sql: &mut Sql, parent: &Parent<'_>, outside: &Tables<'_>, rest: impl FnOnce(&mut Sql)) {
    let mut texts = Vec::new();
    if sql.dialect == Dialect::MySql {
        add_outer_columns_of(parent, outside, &mut texts);
        texts.retain(Column::is_text);
    }
    if texts.is_empty() {
        sql.push(if sql.dialect == Dialect::MySql {
            "(EXISTS (SELECT 1"
        } else {
            "EXISTS (SELECT 1"
        });
    } else {
        // MariaDB reuses a subquery's result for outer values that its collation finds equal,
        // such as 'a' and 'A'. The left side of an `IN` is part of that cache's key.
        fingerprint(sql.push("("), &texts);
        fingerprint(sql.push(" IN (SELECT "), &texts);
    }
    rest(sql);
    sql.push(match (sql.dialect, parent.strategy) {
        (Dialect::Postgres, Strategy::Lookup) => " OFFSET 0)",
        (Dialect::Postgres, _) => ")",
        (Dialect::Sqlite, _) => " LIMIT 1)",
        (Dialect::MySql, _) => ")) IS TRUE",
    });
}

/// Adds the columns that the subquery reads in the tables around it, keys included.
fn add_outer_columns_of<'a>(
    parent: &Parent<'_>,
    outside: &Tables<'a>,
    found: &mut Vec<Column<'a>>,
) {
    add_if_open(parent.child_path(), parent.hop.key, outside, found);
    add_outer_columns(&parent.condition, outside, found);
}

fn add_outer_columns<'a>(plan: &Plan<'_>, outside: &Tables<'a>, found: &mut Vec<Column<'a>>) {
    match plan {
        Plan::Parent(parent) => add_outer_columns_of(parent, outside, found),
        Plan::Test(column, test) => {
            add_if_open(&column.hops, column.field, outside, found);
            if let Test::Versus(_, other) = test {
                add_if_open(&other.hops, other.field, outside, found);
            }
        }
        _ => plan.parts().iter().for_each(|part| add_outer_columns(part, outside, found)),
    }
}

fn add_if_open<'a>(
    path: &[Hop],
    field: &'static FieldInfo,
    outside: &Tables<'a>,
    found: &mut Vec<Column<'a>>,
) {
    let column = outside.is_open(path).then(|| outside.column(path, field));
    found.extend(column.filter(|column| !found.contains(column)));
}

/// A text that differs whenever one of the columns does by a byte.
fn fingerprint(sql: &mut Sql, columns: &[Column]) {
    sql.push("CONCAT_WS(','");
    for column in columns {
        column.plain(sql.push(", HEX(")).push(")");
    }
    sql.push(")");
}
