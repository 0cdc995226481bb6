//! Grants, kept in a table.
//!
//! The methods are not `async fn`s. They build their SQL first, so that their futures hold none of
//! the caller's types and are `Send` wherever they are awaited.

#![expect(clippy::missing_errors_doc, reason = "each can fail in the ways that `StoreError` lists")]

mod acl9;
mod error;
mod key;
mod read;
mod reverse;
mod schema;
mod statement;
mod write;

use std::borrow::Cow;

pub use acl_core::StoredTarget;
use sqlx::{Acquire, Database};

pub use self::acl9::{Acl9, Acl9Report, Unmapped};
use self::error::Result;
pub use self::error::StoreError;
pub use self::read::StoredGrant;
pub use self::reverse::Page;
use self::statement::Statement;
use crate::Backend;
use crate::render::Sql;
use crate::with_sqlx::Driver;

/// Keeps grants in SQLite, PostgreSQL or MySQL. It holds only its table's name, and caches nothing.
///
/// Every method takes `db`: a `&Pool`, or `&mut *transaction` to be part of your transaction. A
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
        if (1..=schema::LONGEST_TABLE_NAME).contains(&table.len()) && table.chars().all(is_plain) {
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
    A: Acquire<'c, Database: Backend>,
{
    let connection = db.acquire();
    async move {
        let sql = sql?;
        let rows = A::Database::rows(&mut *connection.await?, &sql).await?;
        read(&rows)
    }
}

/// Runs statements, in a transaction if there are several. Gives the number of rows affected.
fn execute<'c, A>(db: A, statements: Result<Vec<Sql>>) -> impl Future<Output = Result<u64>> + Send
where
    A: Acquire<'c, Database: Backend>,
{
    let connection = db.acquire();
    async move {
        let (statements, mut connection) = (statements?, connection.await?);
        if let [only] = &statements[..] {
            return Ok(A::Database::execute(&mut *connection, only).await?);
        }
        let mut transaction = sqlx::Connection::begin(&mut *connection).await?;
        let mut affected = 0;
        for statement in &statements {
            affected += A::Database::execute(&mut *transaction, statement).await?;
        }
        transaction.commit().await?;
        Ok(affected)
    }
}

/// A column that is `NOT NULL`.
fn text<DB: Driver>(row: &DB::Row, index: usize) -> Result<&str> {
    let null = || sqlx::Error::Decode(Box::new(sqlx::error::UnexpectedNullError));
    Ok(DB::text(row, index)?.ok_or_else(null)?)
}
