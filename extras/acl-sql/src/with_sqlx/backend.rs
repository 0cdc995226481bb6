//! What differs between sqlx's drivers.

use sqlx::{AssertSqlSafe, Database, IntoArguments, QueryBuilder, Row};

use crate::render::{Bind, Dialect, Piece, Sql};

/// A database of sqlx whose feature is on: `Sqlite`, `Postgres` or `MySql`.
pub trait Backend: Driver {}

/// It is private, which seals [`Backend`].
pub trait Driver: Database<Arguments: IntoArguments<Self>> {
    const DIALECT: Dialect;

    fn push_value(query: &mut QueryBuilder<Self>, value: &Bind);

    fn integer(row: &Self::Row, index: usize) -> sqlx::Result<Option<i64>>;

    /// Also for MySQL's `VARBINARY`.
    fn text(row: &Self::Row, index: usize) -> sqlx::Result<Option<&str>>;

    /// These take the connection by its own type, which spares every caller a higher-ranked bound.
    fn rows(
        connection: &mut Self::Connection,
        sql: &Sql,
    ) -> impl Future<Output = sqlx::Result<Vec<Self::Row>>> + Send;

    /// Gives the number of rows affected.
    fn execute(
        connection: &mut Self::Connection,
        sql: &Sql,
    ) -> impl Future<Output = sqlx::Result<u64>> + Send;

    /// Runs several statements that have no values.
    fn script(
        connection: &mut Self::Connection,
        sql: String,
    ) -> impl Future<Output = sqlx::Result<()>> + Send;

    fn push_sql(query: &mut QueryBuilder<Self>, sql: &Sql) {
        for piece in sql.pieces() {
            match piece {
                Piece::Text(text) => _ = query.push(text),
                Piece::Bind(value) => Self::push_value(query, value),
            }
        }
    }

    fn builder(sql: &Sql) -> QueryBuilder<Self> {
        let mut query = QueryBuilder::default();
        Self::push_sql(&mut query, sql);
        query
    }
}

macro_rules! backend {
    ($feature:literal, $database:ident) => {
        #[cfg(feature = $feature)]
        impl Backend for sqlx::$database {}

        #[cfg(feature = $feature)]
        impl Driver for sqlx::$database {
            const DIALECT: Dialect = Dialect::$database;

            fn push_value(query: &mut QueryBuilder<Self>, value: &Bind) {
                match value {
                    Bind::Integer(number) => query.push_bind(*number),
                    Bind::Text(text) => query.push_bind(text.as_str()),
                    Bind::Bytes(bytes) => query.push_bind(bytes.as_slice()),
                };
            }

            fn integer(row: &Self::Row, index: usize) -> sqlx::Result<Option<i64>> {
                row.try_get(index)
            }

            fn text(row: &Self::Row, index: usize) -> sqlx::Result<Option<&str>> {
                row.try_get_unchecked(index)
            }

            async fn rows(
                connection: &mut Self::Connection,
                sql: &Sql,
            ) -> sqlx::Result<Vec<Self::Row>> {
                Self::builder(sql).build().fetch_all(connection).await
            }

            async fn execute(connection: &mut Self::Connection, sql: &Sql) -> sqlx::Result<u64> {
                Ok(Self::builder(sql).build().execute(connection).await?.rows_affected())
            }

            async fn script(connection: &mut Self::Connection, sql: String) -> sqlx::Result<()> {
                sqlx::raw_sql(AssertSqlSafe(sql)).execute(connection).await.map(drop)
            }
        }
    };
}
backend!("sqlite", Sqlite);
backend!("postgres", Postgres);
backend!("mysql", MySql);
