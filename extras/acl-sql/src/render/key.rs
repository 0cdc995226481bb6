//! A child's key compared with its parent's id, in each form that a plan can choose.
//!
//! Every form is true exactly where the two are equal in Rust, and false or unknown elsewhere.
//! `parents` writes the `FROM` and `WHERE` of a subquery, which reads no outer column.

use super::column::{Column, Content};
use super::dialect::{mysql, sqlite};
use super::{Dialect, Sql, comparison, text_uuid};

/// Goes in the `WHERE` of a subquery that looks up one row's parent, by the index on `id`.
pub fn names(sql: &mut Sql, key: &Column, id: &Column) {
    if id.content() == Content::TextUuid {
        text_uuid::require_findable(sql, id);
        let is_array = sql.dialect == Dialect::Postgres;
        id.write(sql, if is_array { " AND # = ANY(ARRAY(SELECT " } else { " AND # IN (SELECT " });
        text_uuid::respelled(sql, &|sql| text_uuid::digits(sql, key));
        text_uuid::spellings_table(sql.push(" FROM ")).push(if is_array { "))" } else { ")" });
        return;
    }
    require_binary(sql, id);
    operand_for(id.write(sql, "# = "), id, key);
    if id.content() == Content::Text {
        if sql.dialect == Dialect::Sqlite {
            // The left side decides the collation, and so which of the two indexes can serve.
            id.plain(key.write(sql, " AND # = "));
        }
        id.exact(sql.push(" AND "));
        key.exact(sql.push(" = "));
    }
}

/// `key IN (SELECT id ..)`, which the database may answer by the index on either column.
pub fn is_among(sql: &mut Sql, key: &Column, id: &Column, parents: &dyn Fn(&mut Sql)) {
    if key.content() == Content::Text {
        key.exact(key.write(sql, "(#, ")).push(") IN (SELECT ");
        parents(id.exact(id.write(sql, "#, ")));
        sql.push(")");
    } else {
        lookup(sql, key, id, parents, ["# IN (", ")"]);
    }
}

/// `key = ANY(ARRAY(SELECT id ..))`, for which PostgreSQL uses the index on `key` even under an `OR`.
pub fn is_in_array(sql: &mut Sql, key: &Column, id: &Column, parents: &dyn Fn(&mut Sql)) {
    let array = ["# = ANY(ARRAY(", "))"];
    if key.content() != Content::Text {
        return lookup(sql, key, id, parents, array);
    }
    lookup(sql.push("("), key, id, parents, array);
    // As in a test of one value, the second test must not lower the planner's estimate.
    key.exact(sql.push(" AND CASE WHEN ")).push(" IN (SELECT ");
    parents(id.exact(sql));
    sql.push(") THEN 1 END IS NOT NULL)");
}

/// `key IN (SELECT unnest(ARRAY(SELECT id ..)))`, for which PostgreSQL builds one hash table. With a
/// plain `IN` under an `OR`, it would read a set that exceeds `work_mem` again for every row.
pub fn is_in_hash(sql: &mut Sql, key: &Column, id: &Column, parents: &dyn Fn(&mut Sql)) {
    comparison::comparable(sql, key, id);
    comparison::comparable(sql.push(" IN (SELECT unnest(ARRAY(SELECT "), id, key);
    parents(sql);
    sql.push(")))");
}

/// The key is one of the parents' ids, under its own collation.
fn lookup(
    sql: &mut Sql,
    key: &Column,
    id: &Column,
    parents: &dyn Fn(&mut Sql),
    [start, end]: [&str; 2],
) {
    sql.push("(");
    if key.content() == Content::TextUuid {
        text_uuid::require_findable(sql, key);
        key.write(sql.push(" AND "), start).push("SELECT ");
        text_uuid::respelled(sql, &|sql| _ = sql.push("acl_ids.digits"));
        text_uuid::digits(sql.push(" FROM (SELECT "), id);
        parents(sql.push(" AS digits"));
        text_uuid::spellings_table(sql.push(") AS acl_ids CROSS JOIN "));
    } else {
        require_binary(sql, key);
        operand_for(key.write(sql, start).push("SELECT "), key, id);
        parents(sql);
    }
    sql.push(end).push(")");
}

/// Goes before a lookup in `target`.
fn require_binary(sql: &mut Sql, target: &Column) {
    match (target.content(), sql.dialect) {
        (Content::Uuid, Dialect::Sqlite) => sqlite::require_binary_uuid(sql, target),
        (Content::Uuid, Dialect::MySql) => mysql::require_binary_uuid(sql, target),
        _ => return,
    }
    sql.push(" AND ");
}

/// `source` as a value to look up in `target`, which is not a UUID as text.
fn operand_for(sql: &mut Sql, target: &Column, source: &Column) {
    if target.content() != Content::Uuid {
        source.plain(sql);
        return;
    }
    let (start, end) = match sql.dialect {
        Dialect::Postgres => ("CAST(", " AS uuid)"),
        Dialect::Sqlite | Dialect::MySql => ("unhex(", ")"),
    };
    if sql.dialect == Dialect::Sqlite {
        sqlite::fail_if_first_is_text(sql.push("coalesce("), target);
        sql.push(", ");
    }
    match (source.content(), sql.dialect) {
        (Content::TextUuid, _) => {
            text_uuid::digits(sql.push(start), source);
            sql.push(end)
        }
        (_, Dialect::Sqlite) => source.exact(sql),
        (_, Dialect::Postgres | Dialect::MySql) => source.plain(sql),
    };
    sql.push(if sql.dialect == Dialect::Sqlite { ")" } else { "" });
}
