//! Running a change atomically: safe to cancel, and tried again if it loses a deadlock.

use sqlx::pool::PoolConnection;
use sqlx::{Acquire, Connection, Pool, Transaction};

use super::{Result, StoreError};
use crate::Backend;
use crate::render::{Dialect, Sql};
use crate::with_sqlx::Driver;

const ATTEMPTS: usize = 8;

/// What the role store runs on: a `&Pool`, a `&mut Transaction`, or a `&mut` connection.
pub trait Db<'c>: Acquire<'c, Database: Backend> + Discard<'c> {}

/// It is private, which seals [`Db`].
pub trait Discard<'c>: Acquire<'c> {
    /// Keeps a connection out of the pool, if it is ours to.
    fn discard(_connection: &mut Self::Connection) {}
}

impl<DB: Backend> Db<'_> for &Pool<DB> {}

impl<DB: Backend> Discard<'_> for &Pool<DB> {
    fn discard(connection: &mut PoolConnection<DB>) {
        connection.close_on_drop();
    }
}

impl<'c, DB: Backend> Db<'c> for &'c mut Transaction<'_, DB> {}

impl<'c, DB: Backend> Discard<'c> for &'c mut Transaction<'_, DB> {}

macro_rules! connections {
    ($($feature:literal: $connection:ident),*) => {$(
        #[cfg(feature = $feature)]
        impl<'c> Db<'c> for &'c mut sqlx::$connection {}

        #[cfg(feature = $feature)]
        impl<'c> Discard<'c> for &'c mut sqlx::$connection {}
    )*};
}
connections!("sqlite": SqliteConnection, "postgres": PgConnection, "mysql": MySqlConnection);

pub trait Change: Send + Sync {
    type Output: Send;

    fn apply<DB: Driver>(
        &self,
        connection: &mut DB::Connection,
    ) -> impl Future<Output = Result<Self::Output>> + Send;

    fn needs_transaction(&self) -> bool {
        true
    }
}

/// Gives the number of rows that the last statement affected.
impl Change for Vec<Sql> {
    type Output = u64;

    async fn apply<DB: Driver>(&self, connection: &mut DB::Connection) -> Result<u64> {
        let mut affected = 0;
        for statement in self {
            affected = DB::execute(connection, statement).await?;
        }
        Ok(affected)
    }

    fn needs_transaction(&self) -> bool {
        self.len() > 1
    }
}

/// A connection that is discarded if its change is cancelled. sqlx's MySQL driver would pool it inside
/// a transaction that nobody commits, which loses a later revoke, or hang while it returns it.
struct Held<C> {
    connection: C,
    discard: Option<fn(&mut C)>,
}

impl<C> Drop for Held<C> {
    fn drop(&mut self) {
        if let Some(discard) = self.discard {
            discard(&mut self.connection);
        }
    }
}

pub fn run<'c, A: Db<'c>, C: Change>(
    db: A,
    change: Result<C>,
) -> impl Future<Output = Result<C::Output>> + Send {
    // SQLite's driver is safe to cancel, and a database in memory would go with its connection.
    let discard =
        (A::Database::DIALECT != Dialect::Sqlite).then_some(A::discard as fn(&mut A::Connection));
    let connection = db.acquire();
    async move {
        let change = change?;
        let mut held = Held { connection: connection.await?, discard };
        // A deadlock ends the caller's whole transaction, so only the caller can try that again.
        let mut attempts = if held.connection.is_in_transaction() { 1 } else { ATTEMPTS };
        loop {
            let result = attempt::<A::Database, C>(&mut held.connection, &change).await;
            attempts -= 1;
            if attempts == 0 || !result.as_ref().is_err_and(is_deadlock) {
                held.discard = None;
                return result;
            }
        }
    }
}

async fn attempt<DB: Driver, C: Change>(
    connection: &mut DB::Connection,
    change: &C,
) -> Result<C::Output> {
    if !change.needs_transaction() {
        return change.apply::<DB>(connection).await;
    }
    let mut transaction = connection.begin().await?;
    let output = change.apply::<DB>(&mut transaction).await?;
    transaction.commit().await?;
    Ok(output)
}

fn is_deadlock(error: &StoreError) -> bool {
    let StoreError::Database(sqlx::Error::Database(error)) = error else { return false };
    error.code().is_some_and(|state| matches!(&*state, "40001" | "40P01"))
}
