//! Empty databases for the benchmarks.

use std::path::Path;

use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{AssertSqlSafe, Connection, PgConnection, SqliteConnection};
use tokio::runtime::{Builder, Runtime};

/// # Panics
/// If it cannot start.
#[must_use]
pub fn runtime() -> Runtime {
    Builder::new_current_thread().enable_all().build().unwrap()
}

/// A new database on the server of `.ci/with-servers`.
///
/// # Panics
/// If there is no such server.
pub async fn postgres(name: &str) -> PgConnection {
    let server = std::env::var("ACL_TEST_POSTGRES").expect("run this under .ci/with-servers");
    let mut connection = PgConnection::connect(&server).await.unwrap();
    for statement in ["DROP DATABASE IF EXISTS", "CREATE DATABASE"] {
        sqlx::raw_sql(AssertSqlSafe(format!("{statement} {name}")))
            .execute(&mut connection)
            .await
            .unwrap();
    }
    PgConnection::connect(&format!("{server}/{name}")).await.unwrap()
}

/// A new database in this file.
///
/// # Panics
/// If it cannot be made.
pub async fn sqlite(file: &Path) -> SqliteConnection {
    std::fs::write(file, []).unwrap();
    SqliteConnection::connect_with(&SqliteConnectOptions::new().filename(file)).await.unwrap()
}
