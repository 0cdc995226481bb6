//! The ways to write a column.

use std::borrow::Cow;

use acl_core::__private::FieldInfo;
use acl_core::__private::value::{Encoding, Stored};

use super::{Dialect, Sql};

pub struct Column<'a> {
    pub table: Cow<'a, str>,
    pub field: &'static FieldInfo,
}

impl PartialEq for Column<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.table == other.table && self.field.column == other.field.column
    }
}

impl Column<'_> {
    pub fn plain<'s>(&self, sql: &'s mut Sql) -> &'s mut Sql {
        sql.column(&self.table, self.field.column)
    }

    /// The column as an expression that compares as Rust does, whatever its collation or spelling.
    pub fn exact<'s>(&self, sql: &'s mut Sql) -> &'s mut Sql {
        match sql.dialect {
            Dialect::Sqlite if self.is_time() => self.sqlite_time(sql),
            _ if !self.is_text(sql.dialect) => self.plain(sql),
            Dialect::Sqlite => self.plain(sql).push(" COLLATE BINARY"),
            Dialect::Postgres => self.loose(sql).push(" COLLATE \"C\""),
            Dialect::MySql => {
                self.plain(sql.push("CAST(CONVERT(")).push(" USING utf8mb4) AS BINARY)")
            }
        }
    }

    /// Text under its own collation, which its index has. It may find more to be equal than Rust does.
    pub fn loose<'s>(&self, sql: &'s mut Sql) -> &'s mut Sql {
        if sql.dialect == Dialect::Postgres {
            // This costs nothing on `text` and `varchar`, and lets an unnamed enum type be compared.
            self.plain(sql.push("CAST(")).push(" AS text)")
        } else {
            self.plain(sql)
        }
    }

    /// Whether an equality needs [`Column::loose`] beside [`Column::exact`], to use an index.
    pub fn needs_loose(&self, dialect: Dialect) -> bool {
        dialect != Dialect::Sqlite && self.is_text(dialect)
    }

    pub fn is_text(&self, dialect: Dialect) -> bool {
        match self.field.encoding {
            Encoding::Text => true,
            Encoding::Enum(variants) => {
                let has_labels =
                    variants.all.iter().any(|variant| matches!(variant.stored, Stored::Text(_)));
                has_labels && self.postgres_type(dialect).is_none()
            }
            _ => false,
        }
    }

    pub fn postgres_type(&self, dialect: Dialect) -> Option<&'static str> {
        match (self.field.encoding, dialect) {
            (Encoding::Enum(variants), Dialect::Postgres) => variants.postgres_type,
            _ => None,
        }
    }

    pub fn is_time(&self) -> bool {
        matches!(self.field.encoding, Encoding::Instant | Encoding::LocalTime)
    }

    /// SQLite keeps times as text, with `T` or a space, any fraction and any offset. This gives
    /// `2026-01-31 23:59:59 0.500000000` in UTC. `datetime` would round, so it gets no fraction.
    fn sqlite_time<'s>(&self, sql: &'s mut Sql) -> &'s mut Sql {
        self.plain(sql.push("CASE typeof(")).push(") WHEN 'text' THEN datetime(substr(");
        self.plain(sql).push(", 1, 19) || ltrim(substr(");
        self.plain(sql).push(", 20), '.0123456789')) || printf(' %.9f', '0' || substr(");
        self.plain(sql).push(", 20)) END")
    }
}
