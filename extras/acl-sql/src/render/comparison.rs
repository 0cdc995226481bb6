//! One test of one column. Each is false or unknown where the column is NULL.

use acl_core::__private::filter::Op;
use acl_core::__private::value::{Date, Value};

use super::column::Column;
use super::value::{Fit, Operand, fit};
use super::{Bind, Dialect, Sql, constant, list};

pub fn is_in(sql: &mut Sql, column: &Column, values: &[Value<'_>]) {
    match (values, sql.dialect) {
        // Spelled as people do, so that their partial indexes apply.
        ([Value::Bool(true)], Dialect::Postgres) => _ = column.plain(sql),
        ([Value::Bool(false)], Dialect::Postgres) => _ = column.plain(sql.push("NOT ")),
        ([Value::Bool(flag)], _) => _ = column.plain(sql).push(if *flag { " = 1" } else { " = 0" }),
        ([Value::Bool(_), ..], _) => _ = column.plain(sql).push(" IS NOT NULL"),
        _ => is_among(sql, column, storable(values, column, sql.dialect)),
    }
}

fn is_among(sql: &mut Sql, column: &Column, operands: Vec<Operand>) {
    // In MySQL a long list of text has no collation to share with the column.
    let can_be_loose = sql.dialect != Dialect::MySql || list::is_short(sql, &operands);
    if operands.is_empty() {
        sql.push(constant(false));
    } else if column.needs_loose(sql.dialect) && can_be_loose {
        list::membership(column.loose(sql.push("(")), operands.clone(), false);
        let operands = for_exact(operands, column, sql.dialect);
        list::membership(column.exact(sql.push(" AND ")), operands, false);
        sql.push(")");
    } else {
        let operands = for_exact(operands, column, sql.dialect);
        list::membership(column.exact(sql), operands, false);
    }
}

pub fn is_not_in(sql: &mut Sql, column: &Column, values: &[Value<'_>]) {
    let operands = for_exact(storable(values, column, sql.dialect), column, sql.dialect);
    if operands.is_empty() {
        column.plain(sql).push(" IS NOT NULL");
    } else {
        list::membership(column.exact(sql), operands, true);
    }
}

/// A value that the column cannot hold equals nothing in it.
fn storable(values: &[Value<'_>], column: &Column, dialect: Dialect) -> Vec<Operand> {
    values.iter().filter_map(|value| fit(value, column, dialect).exact()).collect()
}

/// MySQL's exact text is bytes, whatever the connection's character set.
fn for_exact(mut operands: Vec<Operand>, column: &Column, dialect: Dialect) -> Vec<Operand> {
    if dialect == Dialect::MySql && column.is_text(dialect) {
        for operand in &mut operands {
            if let Bind::Text(text) = &mut operand.bind {
                operand.bind = Bind::Bytes(std::mem::take(text).into_bytes());
            }
        }
    }
    operands
}

pub fn order(sql: &mut Sql, column: &Column, op: Op, value: &Value<'_>) {
    let is_below = matches!(op, Op::Lt | Op::Le);
    let (op, operand) = match fit(value, column, sql.dialect) {
        Fit::Exactly(operand) => (op, operand),
        Fit::After(operand) => (if is_below { Op::Le } else { Op::Gt }, operand),
        outside => {
            let all_pass = matches!(outside, Fit::AfterAll) == is_below;
            if all_pass {
                column.plain(sql).push(" IS NOT NULL")
            } else {
                sql.push(constant(false))
            };
            return;
        }
    };
    let compare = |sql: &mut Sql| {
        column.exact(sql).push(operator(op));
        for operand in for_exact(vec![operand], column, sql.dialect) {
            operand.write(sql);
        }
    };
    match value {
        Value::Time(time) if sql.dialect == Dialect::Sqlite => {
            by_day(sql, column, is_below, time.date(), compare);
        }
        _ => compare(sql),
    }
}

/// An offset moves a time by less than a day, so for most rows the stored text's date settles the
/// comparison. That can use an index, and spares them the slow exact form.
fn by_day(
    sql: &mut Sql,
    column: &Column,
    is_below: bool,
    day: Date,
    compare: impl FnOnce(&mut Sql),
) {
    let bound = |offset| {
        let date = Date { days: day.days + offset };
        Bind::Text(match date.civil().0 {
            ..0 => "0000-".to_owned(),
            10_000.. => "9999-99".to_owned(),
            _ => date.to_string(),
        })
    };
    sql.push("(");
    if is_below {
        // Numbers sort before all text, and must not pass for early times.
        column.plain(sql).push(" >= '0000-' AND ");
        column.plain(sql).push(" < ").bind(bound(2)).push(" AND (");
        column.plain(sql).push(" < ").bind(bound(-1)).push(" OR ");
    } else {
        column.plain(sql).push(" >= ").bind(bound(-1)).push(" AND (");
        column.plain(sql).push(" >= ").bind(bound(2)).push(" OR ");
    }
    compare(sql);
    sql.push("))");
}

pub fn versus(sql: &mut Sql, left: &Column, op: Op, right: &Column) {
    left.exact(sql).push(operator(op));
    right.exact(sql);
}

fn operator(op: Op) -> &'static str {
    match op {
        Op::Eq => " = ",
        Op::Ne => " <> ",
        Op::Lt => " < ",
        Op::Le => " <= ",
        Op::Gt => " > ",
        Op::Ge => " >= ",
    }
}
