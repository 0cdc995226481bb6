//! Creating the tables, and checking their version.

use sqlx::Connection;

use super::change::{Change, run};
use super::statement::text;
use super::{Db, Result, RoleStore, StoreError};
use crate::render::{Dialect, Sql};
use crate::with_sqlx::Driver;

pub const VERSION: i64 = 1;
pub const DEFAULT_TABLE: &str = "acl_grants";
/// With their suffixes, the names fit PostgreSQL's 63 bytes.
pub const LONGEST_TABLE_NAME: usize = 48;

fn version_1(dialect: Dialect) -> &'static str {
    match dialect {
        Dialect::Sqlite => include_str!("../../migrations/sqlite/1_acl_grants.sql"),
        Dialect::Postgres => include_str!("../../migrations/postgres/1_acl_grants.sql"),
        Dialect::MySql => include_str!("../../migrations/mysql/1_acl_grants.sql"),
    }
}

impl RoleStore {
    /// Creates the store's tables, or brings them up to date. Any number of processes may call it
    /// at once, and where the tables are current it only reads.
    ///
    /// It keeps its version in a table of its own, so your own migrations do not see it.
    pub fn migrate<'c, A>(&self, db: A) -> impl Future<Output = Result<()>> + Send
    where
        A: Db<'c>,
    {
        run(db, Ok(Migration { store: self, dialect: A::Database::DIALECT }))
    }

    /// Fails unless the tables are at this release's version. Call it at start-up if you run the
    /// SQL files yourself.
    pub fn check_schema<'c, A>(&self, db: A) -> impl Future<Output = Result<()>> + Send
    where
        A: Db<'c>,
    {
        let connection = db.acquire();
        async move { self.check::<A::Database>(&mut *connection.await?).await }
    }

    async fn check<DB: Driver>(&self, connection: &mut DB::Connection) -> Result<()> {
        // Asking the table itself would, if it is missing, abort a transaction on PostgreSQL.
        let (start, end) = match DB::DIALECT {
            Dialect::Sqlite => ("SELECT 1 FROM sqlite_master WHERE name = ", ""),
            Dialect::Postgres => {
                ("SELECT 1 FROM pg_class WHERE relname = ", " AND pg_table_is_visible(oid)")
            }
            Dialect::MySql => (
                "SELECT 1 FROM information_schema.tables WHERE table_schema = DATABASE() AND table_name = ",
                "",
            ),
        };
        let (mut exists, mut version) = (Sql::new(DB::DIALECT), Sql::new(DB::DIALECT));
        exists.push(start).bind(text(&self.version_table())).push(end);
        version.push("SELECT version FROM ").name(&self.version_table());
        if DB::rows(connection, &exists).await?.is_empty() {
            return Err(StoreError::NotMigrated);
        }
        let rows = DB::rows(connection, &version).await?;
        match rows.first().map(|row| DB::integer(row, 0)).transpose()?.flatten() {
            Some(VERSION) => Ok(()),
            Some(found) if found > VERSION => Err(StoreError::NewerSchema { found }),
            _ => Err(StoreError::NotMigrated),
        }
    }

    /// Makes changes that read before they write take turns, until the end of the transaction.
    ///
    /// There may be no grant to lock yet, so this locks the version's row.
    pub(super) async fn take_turn<DB: Driver>(
        &self,
        connection: &mut DB::Connection,
    ) -> Result<()> {
        let mut lock = Sql::new(DB::DIALECT);
        lock.push("UPDATE ")
            .name(&self.version_table())
            .push(" SET version = version WHERE id = 1");
        // sqlx has MySQL count the rows that match, changed or not.
        if DB::execute(connection, &lock).await? == 1 {
            Ok(())
        } else {
            Err(StoreError::NotMigrated)
        }
    }

    /// Makes deletions wait for a `replace`. On PostgreSQL they would miss the rows that it is adding.
    pub(super) fn after_replaces<DB: Driver>(
        &self,
        deletions: impl IntoIterator<Item = Sql>,
    ) -> Vec<Sql> {
        let mut wait = Sql::new(DB::DIALECT);
        wait.push("SELECT 1 FROM ").name(&self.version_table()).push(" FOR SHARE");
        (DB::DIALECT == Dialect::Postgres).then_some(wait).into_iter().chain(deletions).collect()
    }

    fn version_table(&self) -> String {
        format!("{}_schema", self.table)
    }
}

struct Migration<'a> {
    store: &'a RoleStore,
    dialect: Dialect,
}

impl Change for Migration<'_> {
    type Output = ();

    /// The script writes the version last, so one that is cut short is run again.
    async fn apply<DB: Driver>(&self, connection: &mut DB::Connection) -> Result<()> {
        if DB::DIALECT == Dialect::Postgres {
            // Its `IF NOT EXISTS` fails when two sessions race. The key is "acl" in ASCII.
            DB::script(connection, "SELECT pg_advisory_xact_lock(6382444)".into()).await?;
        }
        match self.store.check::<DB>(connection).await {
            Err(StoreError::NotMigrated)
                if DB::DIALECT == Dialect::MySql && connection.is_in_transaction() =>
            {
                Err(StoreError::MigrationInTransaction)
            }
            Err(StoreError::NotMigrated) => Ok(DB::script(
                connection,
                version_1(DB::DIALECT).replace(DEFAULT_TABLE, &self.store.table),
            )
            .await?),
            checked => checked,
        }
    }

    fn needs_transaction(&self) -> bool {
        self.dialect == Dialect::Postgres
    }
}
