//! Running one of the library's own queries on the caller's executor.

use sqlx::{Database, Executor};

use super::{Backend, Driver};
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
    let mut query = E::Database::builder(sql);
    async move { query.build().fetch_all(executor).await }
}
