//! What differs between sqlx's drivers.

use sqlx::{Database, IntoArguments, QueryBuilder};

use crate::render::{Bind, Dialect, Piece, Sql};

/// A database of sqlx whose feature is on: `Sqlite`, `Postgres` or `MySql`.
pub trait Backend: Driver {}

/// It is private, which seals [`Backend`].
pub trait Driver: Database<Arguments: IntoArguments<Self>> {
    const DIALECT: Dialect;

    fn push_value(query: &mut QueryBuilder<Self>, value: &Bind);

    /// # Errors
    /// If the row has no such integer.
    fn integer(row: &Self::Row, index: usize) -> sqlx::Result<i64>;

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

            fn integer(row: &Self::Row, index: usize) -> sqlx::Result<i64> {
                sqlx::Row::try_get(row, index)
            }
        }
    };
}
backend!("sqlite", Sqlite);
backend!("postgres", Postgres);
backend!("mysql", MySql);
