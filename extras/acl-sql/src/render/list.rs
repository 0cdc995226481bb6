//! `IN`, for lists of any length.
//!
//! A short list has a placeholder for each value, which a planner can estimate. A long one is bound
//! as one JSON array, because databases limit the number of placeholders (SQLite to 32,766).

use std::fmt::Write;

use super::value::Operand;
use super::{Bind, Dialect, Sql};

const LONGEST_SHORT_LIST: usize = 1_000;
/// Once a condition has this many placeholders, every further list counts as long.
const MOST_PLACEHOLDERS: usize = 8_000;

pub fn is_short(sql: &Sql, operands: &[Operand]) -> bool {
    operands.len() == 1
        || operands.len() <= LONGEST_SHORT_LIST
            && sql.bind_count() + operands.len() <= MOST_PLACEHOLDERS
}

/// Follows a column that compares bytes. There is at least one text.
pub fn one_of_texts<'a>(sql: &mut Sql, texts: impl Iterator<Item = &'a str>) {
    let is_binary = sql.dialect == Dialect::MySql;
    let binds = texts
        .map(|text| if is_binary { Bind::Bytes(text.into()) } else { Bind::Text(text.into()) });
    membership(sql, binds.map(Operand::plain).collect(), false);
}

/// Follows a column. There is at least one operand.
pub fn membership(sql: &mut Sql, operands: Vec<Operand>, is_negated: bool) {
    let is_single = operands.len() == 1;
    sql.push(match (is_single, is_negated) {
        (true, false) => " = ",
        (true, true) => " <> ",
        (false, false) => " IN (",
        (false, true) => " NOT IN (",
    });
    if is_short(sql, &operands) {
        for (index, operand) in operands.into_iter().enumerate() {
            operand.write(sql.push(if index == 0 { "" } else { ", " }));
        }
    } else {
        from_json(sql, &operands);
    }
    sql.push(if is_single { "" } else { ")" });
}

/// A query for the operands. They are all of one sort, but that a `u64` in MySQL may need a cast.
fn from_json(sql: &mut Sql, operands: &[Operand]) {
    let Some(Operand { bind: sample, cast, .. }) = operands.last() else { return };
    let dialect = sql.dialect;
    let elements = operands.iter().map(|operand| match &operand.bind {
        Bind::Integer(number) => number.to_string(),
        // Some versions of SQLite end a JSON string at a NUL.
        Bind::Text(text) if dialect == Dialect::Sqlite => hex(text.as_bytes()),
        Bind::Text(text) => text.clone(),
        Bind::Bytes(bytes) => hex(bytes),
    });
    let elements: Vec<_> = elements.collect();
    let longest = elements.iter().map(String::len).max().unwrap_or(0);
    let json = Bind::Text(serde_json::Value::from(elements).to_string());

    let element = match (dialect, sample, cast) {
        (_, _, Some(to)) => format!("CAST(value AS {to})"),
        (Dialect::Sqlite, Bind::Integer(_), _) => "CAST(value AS INTEGER)".into(),
        (Dialect::Sqlite, Bind::Text(_), _) => "CAST(unhex(value) AS TEXT)".into(),
        (Dialect::Sqlite | Dialect::MySql, Bind::Bytes(_), _) => "unhex(value)".into(),
        (Dialect::Postgres, Bind::Integer(_), _) => "CAST(value AS bigint)".into(),
        (Dialect::Postgres, Bind::Bytes(_), _) => "decode(value, 'hex')".into(),
        (Dialect::MySql, Bind::Integer(_), _) => "CAST(value AS SIGNED)".into(),
        (Dialect::Postgres | Dialect::MySql, Bind::Text(_), _) => "value".to_owned(),
    };
    match dialect {
        Dialect::Sqlite => {
            sql.push("SELECT ").push(&element).push(" FROM json_each(").bind(json).push(")")
        }
        Dialect::Postgres => {
            sql.push("SELECT ").push(&element).push(" FROM json_array_elements_text(CAST(");
            sql.bind(json).push(" AS json)) AS acl_list (value)")
        }
        // `DISTINCT` makes the server read the array once, into an indexed table. That needs short
        // values, and with `LONGTEXT` MariaDB gives wrong answers.
        Dialect::MySql if longest <= 500 => {
            sql.push("SELECT value FROM (SELECT DISTINCT ").push(&element).push(" AS value");
            json_table(sql, json, &format!("VARCHAR({})", longest + 1)).push(") AS acl_list")
        }
        Dialect::MySql => json_table(sql.push("SELECT ").push(&element), json, "LONGTEXT"),
    };
}

fn json_table<'s>(sql: &'s mut Sql, json: Bind, text_type: &str) -> &'s mut Sql {
    sql.push(" FROM JSON_TABLE(").bind(json).push(", '$[*]' COLUMNS (value ").push(text_type);
    sql.push(" CHARACTER SET ascii PATH '$' ERROR ON ERROR)) AS acl_json")
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().fold(String::new(), |mut hex, byte| {
        let _ = write!(hex, "{byte:02x}");
        hex
    })
}
