use acl_core::Table;
use sqlx::Acquire;

use super::CheckReport;
use super::model::ModelCheck;
use crate::render::{Reader, Sql};
use crate::with_sqlx::{Backend, Driver};

/// Compares the model `T` with its real table or view, and does the same for each parent that it holds.
///
/// Call it at start-up or in a test, with a `&Pool` or a connection. With SeaORM, pass the pool that
/// its connection wraps. The report's problems are missing tables and columns, and whatever a scope
/// cannot compare exactly. Its advice is about indexes.
///
/// On SQLite it reads each table's rows once, because a column there can hold any value. On a server
/// it reads them only to verify what a type does not guarantee, such as a field's `stored_as`.
///
/// # Errors
/// If a query fails. What the check finds is in the report, and is not an error.
pub fn check_table<'c, T: Table>(
    db: impl Acquire<'c, Database: Backend>,
) -> impl Future<Output = sqlx::Result<CheckReport>> + Send {
    run::<T, _>(db)
}

fn run<'c, T: Table, A: Acquire<'c, Database: Backend>>(
    db: A,
) -> impl Future<Output = sqlx::Result<CheckReport>> + Send {
    let (connection, mut check) =
        (db.acquire(), ModelCheck::of::<T>(A::Database::DIALECT, Reader::Sqlx));
    async move {
        let mut connection = connection.await?;
        let catalogs = answers::<A::Database>(&mut connection, check.catalog_queries()).await?;
        let queries =
            check.row_queries(catalogs).map_err(|error| sqlx::Error::Decode(error.into()))?;
        Ok(check.report(answers::<A::Database>(&mut connection, queries).await?))
    }
}

async fn answers<DB: Backend>(
    connection: &mut DB::Connection,
    queries: Vec<Sql>,
) -> sqlx::Result<Vec<Vec<String>>> {
    let mut answers = Vec::new();
    for query in queries {
        let rows = DB::rows(connection, &query).await?;
        let texts = rows.iter().map(|row| Ok(DB::text(row, 0)?.unwrap_or_default().to_owned()));
        answers.push(texts.collect::<sqlx::Result<_>>()?);
    }
    Ok(answers)
}
