//! Running one of the library's own queries on the caller's executor.

use sqlx::{Database, Executor};

use super::Backend;
use super::backend::{Caching, Driver, Poolers};
use crate::render::Sql;

pub type RowOf<'c, E> = <<E as Executor<'c>>::Database as Database>::Row;

/// The future does not borrow `sql`.
pub fn fetch<'c, E>(
    executor: E,
    sql: &Sql,
) -> impl Future<Output = sqlx::Result<Vec<RowOf<'c, E>>>> + Send + use<'c, E>
where
    E: Executor<'c, Database: Backend>,
{
    fetch_with(executor, sql, Caching::On)
}

pub fn fetch_with<'c, E>(
    executor: E,
    sql: &Sql,
    caching: Caching,
) -> impl Future<Output = sqlx::Result<Vec<RowOf<'c, E>>>> + Send + use<'c, E>
where
    E: Executor<'c, Database: Backend>,
{
    let mut builder = E::Database::builder(sql);
    async move {
        let rows = E::Database::query(&mut builder, caching).fetch_all(executor).await;
        rows.map_err(E::Database::explained)
    }
}
