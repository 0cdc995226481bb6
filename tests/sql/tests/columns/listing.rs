//! Listing a scope's ids through each query library, on connections that share their settings.

use acl::prelude::*;
use acl::{Scope, Table};
use diesel::connection::SimpleConnection;
use sea_orm::ConnectionTrait;
use sea_orm::sea_query::Query;
use sqlx::pool::PoolOptions;
use sqlx::{AssertSqlSafe, QueryBuilder};

use crate::database::{Database, Diesel, Kind, Pool};

/// The sorted values of `t.n`, or the database's error.
pub type Listed = Result<Vec<i64>, String>;

diesel::table! {
    t (n) { n -> BigInt }
}

pub struct Session {
    pub database: Database,
    pub diesel: Diesel,
}

impl Session {
    pub async fn new(mut database: Database) -> Self {
        async fn single<DB: sqlx::Database>(url: &str) -> sqlx::Pool<DB> {
            PoolOptions::new()
                .max_connections(1)
                .test_before_acquire(false)
                .connect(url)
                .await
                .unwrap()
        }
        database.pool = match database.kind {
            Kind::Sqlite => Pool::Sqlite(single(&database.url).await),
            Kind::Postgres => Pool::Postgres(single(&database.url).await),
            Kind::MySql => Pool::MySql(single(&database.url).await),
        };
        database
            .run("{PRAGMA synchronous = OFF|CREATE EXTENSION citext; CREATE COLLATION blind (provider = icu, locale = 'und-u-ks-level1', deterministic = false)|DO 0}")
            .await;
        Self { diesel: database.diesel(), database }
    }

    /// Runs statements on both connections.
    pub async fn set(&mut self, settings: &str) {
        self.database.run(settings).await;
        let settings = self.database.translate(settings);
        with_diesel!(self.diesel, |connection| connection.batch_execute(&settings).unwrap());
    }

    /// Runs statements as they are, and forgets those that were prepared for the tables before them.
    pub async fn try_run(&self, statements: String) -> sqlx::Result<()> {
        with_pool!(self.database, |pool| {
            let mut connection = pool.acquire().await?;
            sqlx::Connection::clear_cached_statements(&mut *connection).await?;
            sqlx::raw_sql(AssertSqlSafe(statements)).execute(&mut *connection).await.map(drop)
        })
    }

    /// Makes `t` anew, with a row for each value that `v` takes. They are numbered from 1.
    pub async fn table(&self, sql_type: &str, values: &[&str]) {
        let sql_type = self.database.translate(sql_type);
        let create = format!("DROP TABLE IF EXISTS t; CREATE TABLE t (n BIGINT, v {sql_type})");
        self.try_run(create).await.unwrap();
        for (n, value) in (1..).zip(values) {
            self.try_run(format!("INSERT INTO t VALUES ({n}, {value})")).await.unwrap();
        }
    }

    /// Through sqlx, SeaORM and Diesel, in that order. `T`'s table is `t`.
    pub async fn list<T: Table>(&mut self, scope: &Scope<T>) -> [Listed; 3] {
        use diesel::{QueryDsl, RunQueryDsl};

        let by_sqlx = with_pool!(self.database, |pool| {
            let mut query = QueryBuilder::new("SELECT n FROM t WHERE ");
            scope.push_to(&mut query);
            query.build_query_scalar().fetch_all(pool).await
        });
        let query = t::table.filter(scope.diesel()).select(t::n);
        let by_diesel = with_diesel!(self.diesel, |connection| query.load(connection));
        let by_sea_orm = by_sea_orm(&self.database, scope.sea_orm()).await;
        [sorted(by_sqlx), sorted(by_sea_orm), sorted(by_diesel)]
    }

    pub async fn lists<T: Table>(&mut self, scope: Scope<T>, expected: &[i64]) {
        assert_eq!(self.list(&scope).await, [(); 3].map(|()| Ok(expected.to_vec())), "{scope}");
    }

    pub async fn fails<T: Table>(&mut self, scope: Scope<T>, message: &str) {
        for listed in self.list(&scope).await {
            assert!(
                listed.as_ref().is_err_and(|error| error.contains(message)),
                "{scope}: {listed:?}"
            );
        }
    }
}

async fn by_sea_orm(
    database: &Database,
    scope: sea_orm::Condition,
) -> Result<Vec<i64>, sea_orm::DbErr> {
    let query = Query::select().column("n").from("t").cond_where(scope).to_owned();
    let rows = database.sea_orm().query_all(&query).await?;
    rows.iter().map(|row| row.try_get_by_index(0)).collect()
}

fn sorted(listed: Result<Vec<i64>, impl ToString>) -> Listed {
    let mut ids = listed.map_err(|error| error.to_string())?;
    ids.sort_unstable();
    Ok(ids)
}
