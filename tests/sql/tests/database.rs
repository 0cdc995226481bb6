//! An empty database for each test.

use std::sync::atomic::{AtomicU32, Ordering};

use sqlx::{AssertSqlSafe, Connection, MySqlPool, PgPool, SqlitePool};

/// Runs `async fn(Database)`s on each database. Without the feature `servers`, two are ignored.
macro_rules! on_each_database {
    ($($test:ident),* $(,)?) => {
        on_each_database!(@ sqlite, Sqlite, any(), $($test)*);
        on_each_database!(@ postgres, Postgres, not(feature = "servers"), $($test)*);
        on_each_database!(@ mysql, MySql, not(feature = "servers"), $($test)*);
    };
    (@ $module:ident, $kind:ident, $is_ignored:meta, $($test:ident)*) => {
        mod $module {$(
            #[tokio::test(flavor = "multi_thread", worker_threads = 2)]
            #[cfg_attr($is_ignored, ignore = "needs a server: run .ci/run")]
            async fn $test() {
                let database = $crate::database::Database::new($crate::database::Kind::$kind).await;
                Box::pin(super::$test(database)).await;
            }
        )*}
    };
}

/// The same, on PostgreSQL and MySQL.
macro_rules! on_each_server {
    ($($test:ident),* $(,)?) => {
        on_postgres!($($test),*);
        on_each_database!(@ mysql, MySql, not(feature = "servers"), $($test)*);
    };
}

/// The same, on PostgreSQL.
macro_rules! on_postgres {
    ($($test:ident),* $(,)?) => {
        on_each_database!(@ postgres, Postgres, not(feature = "servers"), $($test)*);
    };
}

/// Evaluates the same code with whichever pool the database has.
macro_rules! with_pool {
    ($database:expr, |$pool:ident| $body:expr) => {
        match &$database.pool {
            $crate::database::Pool::Sqlite($pool) => $body,
            $crate::database::Pool::Postgres($pool) => $body,
            $crate::database::Pool::MySql($pool) => $body,
        }
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Sqlite,
    Postgres,
    MySql,
}

#[derive(Clone)]
pub enum Pool {
    Sqlite(SqlitePool),
    Postgres(PgPool),
    MySql(MySqlPool),
}

pub struct Database {
    pub kind: Kind,
    pub url: String,
    pub pool: Pool,
    _folder: tempfile::TempDir,
}

impl Database {
    pub async fn new(kind: Kind) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let url = match kind {
            Kind::Sqlite => {
                format!("sqlite://{}?mode=rwc", folder.path().join("test.db").display())
            }
            Kind::Postgres => create::<sqlx::PgConnection>("ACL_TEST_POSTGRES", "").await,
            Kind::MySql => {
                create::<sqlx::MySqlConnection>("ACL_TEST_MYSQL", "CHARACTER SET utf8mb4").await
            }
        };
        Self { kind, pool: Pool::connect(&url).await, url, _folder: folder }
    }

    /// Runs statements whose names are in double quotes. `{a|b|c}` is `a` for SQLite, `b` for
    /// PostgreSQL and `c` for MySQL.
    pub async fn run(&self, statements: &str) {
        let sql = AssertSqlSafe(self.translate(statements));
        with_pool!(self, |pool| drop(sqlx::raw_sql(sql).execute(pool).await.unwrap()));
    }

    pub fn translate(&self, statements: &str) -> String {
        let parts = statements.split(['{', '}']).enumerate();
        let chosen = parts.map(|(index, part)| {
            if index % 2 == 0 { part } else { part.split('|').nth(self.kind as usize).unwrap() }
        });
        let sql: String = chosen.collect();
        if self.kind == Kind::MySql { sql.replace('"', "`") } else { sql }
    }

    pub fn postgres(&self) -> &PgPool {
        let Pool::Postgres(pool) = &self.pool else { panic!("this is {:?}", self.kind) };
        pool
    }

    /// The same PostgreSQL database, behind a pooler in transaction mode.
    pub fn through_pgbouncer(&self) -> sqlx::postgres::PgConnectOptions {
        let server = std::env::var("ACL_TEST_PGBOUNCER").expect("use .ci/with-servers");
        format!("{server}/{}", self.url.rsplit('/').next().unwrap()).parse().unwrap()
    }

    pub fn sea_orm(&self) -> sea_orm::DatabaseConnection {
        with_pool!(self, |pool| pool.clone().into())
    }

    pub fn diesel(&self) -> Diesel {
        use diesel::Connection;

        match self.kind {
            Kind::Sqlite => Diesel::Sqlite(Connection::establish(&self.url).unwrap()),
            #[cfg(feature = "servers")]
            Kind::Postgres => Diesel::Postgres(Connection::establish(&self.url).unwrap()),
            #[cfg(feature = "servers")]
            Kind::MySql => Diesel::MySql(Connection::establish(&self.url).unwrap()),
            #[cfg(not(feature = "servers"))]
            other => panic!("Diesel on {other:?} needs the feature `servers`"),
        }
    }
}

impl Pool {
    pub async fn connect(url: &str) -> Self {
        match url.split(':').next() {
            Some("sqlite") => Self::Sqlite(SqlitePool::connect(url).await.unwrap()),
            Some("postgres") => Self::Postgres(PgPool::connect(url).await.unwrap()),
            _ => Self::MySql(MySqlPool::connect(url).await.unwrap()),
        }
    }
}

/// `variable` holds the URL of a throwaway server, without a database's name.
async fn create<C: Connection>(variable: &str, options: &str) -> String
where
    for<'c> &'c mut C: sqlx::Executor<'c>,
{
    static COUNT: AtomicU32 = AtomicU32::new(0);
    let server = std::env::var(variable)
        .unwrap_or_else(|_| panic!("{variable} is not set: use .ci/with-servers"));
    let name = format!("acl_{}_{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
    let mut connection = C::connect(&server).await.unwrap();
    sqlx::raw_sql(AssertSqlSafe(format!("CREATE DATABASE {name} {options}")))
        .execute(&mut connection)
        .await
        .unwrap();
    format!("{server}/{name}")
}

pub enum Diesel {
    Sqlite(diesel::SqliteConnection),
    #[cfg(feature = "servers")]
    Postgres(diesel::PgConnection),
    #[cfg(feature = "servers")]
    MySql(diesel::MysqlConnection),
}

/// Evaluates the same code with whichever connection Diesel has.
macro_rules! with_diesel {
    ($diesel:expr, |$connection:ident| $body:expr) => {
        match &mut $diesel {
            $crate::database::Diesel::Sqlite($connection) => $body,
            #[cfg(feature = "servers")]
            $crate::database::Diesel::Postgres($connection) => $body,
            #[cfg(feature = "servers")]
            $crate::database::Diesel::MySql($connection) => $body,
        }
    };
}
