//! A child's key compared with its parent's id, in each form that a plan can choose.
//!
//! Every form is true exactly where the two are equal in Rust, and false or unknown elsewhere.
//! `parents` writes the `FROM` and `WHERE` of a subquery, which reads no outer column.

use acl_core::__private::filter::Op;

use super::column::Column;
use super::{Sql, comparison};

/// Goes in the `WHERE` of a subquery that looks up one row's parent, by the index on `id`.
pub fn names(sql: &mut Sql, key: &Column, id: &Column) {
    if id.needs_loose(sql.dialect) {
        id.loose(sql).push(" = ");
        key.loose(sql).push(" AND ");
    }
    comparison::versus(sql, id, Op::Eq, key);
}

/// `key IN (SELECT id ..)`, which the database may answer by the index on either column.
pub fn is_among(sql: &mut Sql, key: &Column, id: &Column, parents: &dyn Fn(&mut Sql)) {
    if id.needs_loose(sql.dialect) {
        key.loose(sql.push("(")).push(", ");
        key.exact(sql).push(") IN (SELECT ");
        id.loose(sql).push(", ");
    } else {
        key.exact(sql).push(" IN (SELECT ");
    }
    parents(id.exact(sql));
    sql.push(")");
}

/// `key = ANY(ARRAY(SELECT id ..))`, for which PostgreSQL uses the index on `key` even under an `OR`.
pub fn is_in_array(sql: &mut Sql, key: &Column, id: &Column, parents: &dyn Fn(&mut Sql)) {
    if id.needs_loose(sql.dialect) {
        key.loose(sql.push("(")).push(" = ANY(ARRAY(SELECT ");
        parents(id.loose(sql));
        is_among(sql.push(")) AND "), key, id, parents);
        sql.push(")");
    } else {
        key.exact(sql).push(" = ANY(ARRAY(SELECT ");
        parents(id.exact(sql));
        sql.push("))");
    }
}

/// `key IN (SELECT unnest(ARRAY(SELECT id ..)))`, for which PostgreSQL builds one hash table. With a
/// plain `IN` under an `OR`, it would read a set that exceeds `work_mem` again for every row.
pub fn is_in_hash(sql: &mut Sql, key: &Column, id: &Column, parents: &dyn Fn(&mut Sql)) {
    key.exact(sql).push(" IN (SELECT unnest(ARRAY(SELECT ");
    parents(id.exact(sql));
    sql.push(")))");
}
