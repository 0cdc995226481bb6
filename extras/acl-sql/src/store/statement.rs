//! The parts that the store's statements are made of.

use super::error::Result;
use super::key::{self, Key};
use crate::render::{Bind, Dialect, Sql, one_of_texts};

/// A statement on the table of grants, whose conditions are joined by `AND`.
pub struct Statement {
    pub sql: Sql,
    has_condition: bool,
}

impl Statement {
    /// `start` is what comes before `FROM`.
    pub fn new(dialect: Dialect, start: &str, table: &str) -> Self {
        let mut sql = Sql::new(dialect);
        sql.push(start).push(" FROM ").name(table);
        Self { sql, has_condition: false }
    }

    /// Starts a condition.
    pub fn and(&mut self, text: &str) -> &mut Sql {
        let word =
            if std::mem::replace(&mut self.has_condition, true) { " AND " } else { " WHERE " };
        self.sql.push(word).push(text)
    }

    pub fn holder(mut self, holder: &Key) -> Self {
        self.and("holder_kind = ").bind(text(&holder.kind));
        self.and("holder_id = ").bind(text(&holder.id));
        self
    }

    /// There is at least one holder, and they are sorted.
    pub fn holders(mut self, holders: &[Key]) -> Self {
        let sql = self.and("(");
        for (index, of_kind) in holders.chunk_by(|a, b| a.kind == b.kind).enumerate() {
            sql.push(if index == 0 { "" } else { " OR " })
                .push("holder_kind = ")
                .bind(text(&of_kind[0].kind));
            one_of_texts(
                sql.push(" AND holder_id"),
                of_kind.iter().map(|holder| holder.id.as_str()),
            );
        }
        sql.push(")");
        self
    }

    pub fn target(mut self, target: &Key) -> Self {
        self.and("target_kind = ").bind(text(&target.kind));
        self.and("target_id = ").bind(text(&target.id));
        self
    }

    /// There is at least one name.
    pub fn roles<'a>(mut self, names: impl Iterator<Item = &'a str>) -> Self {
        one_of_texts(self.and("role"), names);
        self
    }

    pub fn unexpired(mut self) -> Self {
        self.and("(expires_at IS NULL OR expires_at > ").bind(Bind::Integer(key::now())).push(")");
        self
    }

    pub fn end(mut self, text: &str) -> Sql {
        self.sql.push(text);
        self.sql
    }
}

pub fn text(value: &str) -> Bind {
    Bind::Text(value.to_owned())
}

pub struct NewGrant<'a> {
    pub holder: &'a Key,
    pub target: &'a Key,
    pub role: &'a str,
}

/// There is at least one grant, and none is repeated. One that is there already gets the expiry, and
/// keeps the time it was made unless it had expired.
pub fn upsert(
    dialect: Dialect,
    table: &str,
    grants: &[NewGrant],
    expires_at: Option<i64>,
) -> Result<Sql> {
    let (mut sql, now) = (Sql::new(dialect), key::now());
    sql.push("INSERT INTO ").name(table);
    sql.push(
        " (holder_kind, holder_id, target_kind, target_id, role, granted_at, expires_at) VALUES ",
    );
    for (index, NewGrant { holder, target, role }) in grants.iter().enumerate() {
        sql.push(if index == 0 { "(" } else { ", (" });
        for value in [&holder.kind, &holder.id, &target.kind, &target.id, key::checked_name(role)?]
        {
            sql.bind(text(value)).push(", ");
        }
        expiry(sql.bind(Bind::Integer(now)).push(", "), expires_at).push(")");
    }
    sql.push(if dialect == Dialect::MySql {
        " ON DUPLICATE KEY UPDATE"
    } else {
        " ON CONFLICT (holder_kind, holder_id, target_kind, target_id, role) DO UPDATE SET"
    });
    // MySQL assigns from left to right, so the old expiry must be read first.
    sql.push(" granted_at = CASE WHEN ")
        .column(table, "expires_at")
        .push(" <= ")
        .bind(Bind::Integer(now));
    sql.push(" THEN ").bind(Bind::Integer(now)).push(" ELSE ").column(table, "granted_at");
    expiry(sql.push(" END, expires_at = "), expires_at);
    Ok(sql)
}

fn expiry(sql: &mut Sql, expires_at: Option<i64>) -> &mut Sql {
    match expires_at {
        Some(micros) => sql.bind(Bind::Integer(micros)),
        None => sql.push("NULL"),
    }
}
