//! Grants, kept in a table.
//!
//! The methods are not `async fn`s. They build their SQL first and declare their futures `Send`,
//! which the compiler could not always work out for a caller that is spawned.

#![expect(clippy::missing_errors_doc, reason = "each can fail in the ways that `StoreError` lists")]

mod acl9;
mod change;
mod error;
mod key;
mod read;
mod reverse;
mod schema;
mod statement;
mod write;

use std::borrow::Cow;

pub use acl_core::StoredTarget;
use sqlx::Database;

pub use self::acl9::{Acl9, Acl9Report, Unmapped};
pub use self::change::Db;
use self::error::Result;
pub use self::error::StoreError;
pub use self::read::StoredGrant;
pub use self::reverse::Page;
use self::statement::Statement;
use crate::render::Sql;
use crate::with_sqlx::Driver;

/// Keeps grants in SQLite, PostgreSQL or MySQL. It holds only its table's name, and caches nothing.
///
/// Every method takes `db`: a `&Pool`, or `&mut transaction` to be part of your transaction. A
/// holder is any object, such as a user or a team.
#[derive(Clone, Debug)]
pub struct RoleStore {
    table: Cow<'static, str>,
}

impl RoleStore {
    /// The store in the table `acl_grants`.
    #[must_use]
    pub const fn new() -> Self {
        Self { table: Cow::Borrowed(schema::DEFAULT_TABLE) }
    }

    /// The store in another table. The name has at most 48 lower-case ASCII letters, digits and `_`.
    pub fn with_table(name: impl Into<Cow<'static, str>>) -> Result<Self, StoreError> {
        let table = name.into();
        let is_plain = |c| matches!(c, 'a'..='z' | '0'..='9' | '_');
        let is_derived = table.ends_with("_schema") || table.ends_with("_by_target");
        if (1..=schema::LONGEST_TABLE_NAME).contains(&table.len())
            && table.chars().all(is_plain)
            && !is_derived
        {
            Ok(Self { table })
        } else {
            Err(StoreError::InvalidTableName { name: table.into_owned() })
        }
    }

    fn statement<DB: Driver>(&self, start: &str) -> Statement {
        Statement::new(DB::DIALECT, start, &self.table)
    }
}

impl Default for RoleStore {
    fn default() -> Self {
        Self::new()
    }
}

/// Runs one query, and reads its rows.
fn query<'c, A, T>(
    db: A,
    sql: Result<Sql>,
    read: impl FnOnce(&[<A::Database as Database>::Row]) -> Result<T> + Send,
) -> impl Future<Output = Result<T>> + Send
where
    A: Db<'c>,
{
    let connection = db.acquire();
    async move {
        let sql = sql?;
        let rows = A::Database::rows(&mut *connection.await?, &sql).await?;
        read(&rows)
    }
}

/// A column that is `NOT NULL`.
fn text<DB: Driver>(row: &DB::Row, index: usize) -> Result<&str> {
    let null = || sqlx::Error::Decode(Box::new(sqlx::error::UnexpectedNullError));
    Ok(DB::text(row, index)?.ok_or_else(null)?)
}
