//! Records keep loading when their table changes under a connection that has cached their query.

use acl::Scope;
use acl::sql::SqlxScope;
use sqlx::{ColumnIndex, Connection, Decode, FromRow, Row, Type};

use crate::database::Database;

#[derive(acl::Object, FromRow)]
#[acl(table = "altered")]
struct Plain {
    id: i64,
    title: String,
    views: i64,
}

#[derive(acl::Object, FromRow)]
#[acl(table = "altered")]
struct Skipping {
    id: i64,
    #[sqlx(rename = "title")]
    name: String,
    #[sqlx(skip)]
    notes: Vec<String>,
}

#[derive(FromRow)]
struct Heading {
    title: String,
}

#[derive(acl::Object, FromRow)]
#[acl(table = "altered")]
struct Flattened {
    id: i64,
    #[sqlx(flatten)]
    heading: Heading,
}

#[derive(acl::Object, FromRow)]
#[acl(table = "altered")]
struct Defaulted {
    id: i64,
    #[sqlx(default)]
    added: Option<i64>,
}

/// Every field has a column, and yet it reads another.
#[derive(acl::Object)]
#[acl(table = "altered")]
struct ByHand {
    id: i64,
    title: String,
}

impl<'r, R: Row> FromRow<'r, R> for ByHand
where
    &'r str: ColumnIndex<R>,
    i64: Decode<'r, R::Database> + Type<R::Database>,
    String: Decode<'r, R::Database> + Type<R::Database>,
{
    fn from_row(row: &'r R) -> sqlx::Result<Self> {
        let (title, views): (String, i64) = (row.try_get("title")?, row.try_get("views")?);
        Ok(Self { id: row.try_get("id")?, title: format!("{title} ({views})") })
    }
}

const CHANGES: [&str; 4] = [
    "ALTER TABLE altered ADD COLUMN spare BIGINT",
    "ALTER TABLE altered ADD COLUMN added BIGINT DEFAULT 5",
    "ALTER TABLE altered RENAME COLUMN spare TO unused",
    "ALTER TABLE altered DROP COLUMN unused",
];

async fn create(db: &Database) {
    db.run(
        "CREATE TABLE altered (views BIGINT NOT NULL, id BIGINT PRIMARY KEY, title VARCHAR(9) NOT NULL);
         INSERT INTO altered VALUES (30, 1, 'one')",
    )
    .await;
}

macro_rules! found {
    ($model:ty, $connection:expr) => {
        Scope::<$model>::all().find(&mut *$connection, 1).await.unwrap().unwrap()
    };
}

async fn every_model_loads_after_each_change(db: Database) {
    create(&db).await;
    with_pool!(db, |pool| {
        let mut connection = pool.acquire().await.unwrap();
        let mut other = pool.acquire().await.unwrap();
        for (step, change) in ["SELECT 1"].into_iter().chain(CHANGES).enumerate() {
            sqlx::raw_sql(change).execute(&mut *other).await.unwrap();
            for _ in 0..2 {
                assert_eq!(found!(Flattened, connection).heading.title, "one");
                let (plain, skipping) = (found!(Plain, connection), found!(Skipping, connection));
                assert_eq!((plain.id, &*plain.title, plain.views), (1, "one", 30), "{change}");
                assert_eq!((&*skipping.name, skipping.notes.len()), ("one", 0));
                assert_eq!(found!(Defaulted, connection).added, (step > 1).then_some(5));
                assert_eq!(found!(ByHand, connection).title, "one (30)");
            }
        }
    });
}

async fn a_change_aborts_no_transaction(db: Database) {
    create(&db).await;
    with_pool!(db, |pool| {
        let mut connection = pool.acquire().await.unwrap();
        let mut other = pool.acquire().await.unwrap();
        for change in ["SELECT 1"].into_iter().chain(CHANGES) {
            sqlx::raw_sql(change).execute(&mut *other).await.unwrap();
            let mut transaction = connection.begin().await.unwrap();
            assert_eq!(found!(Plain, transaction).title, "one");
            assert_eq!(found!(Skipping, transaction).name, "one");
            transaction.commit().await.unwrap();
        }
        assert!(connection.cached_statements_size() >= 2);
    });
}

async fn a_field_whose_column_is_gone_is_an_error(db: Database) {
    #[derive(acl::Object, FromRow)]
    #[acl(table = "shrunk")]
    struct Pair {
        id: i64,
        first: Option<i64>,
        second: Option<i64>,
    }
    db.run(
        r#"CREATE TABLE shrunk (id BIGINT PRIMARY KEY, "first" BIGINT, "second" BIGINT);
         INSERT INTO shrunk VALUES (1, 10, 20)"#,
    )
    .await;
    with_pool!(db, |pool| {
        let mut connection = pool.acquire().await.unwrap();
        for _ in 0..2 {
            let pair = found!(Pair, connection);
            assert_eq!((pair.first, pair.second), (Some(10), Some(20)));
        }
        db.run(r#"ALTER TABLE shrunk DROP COLUMN "first""#).await;
        for _ in 0..2 {
            let error = Scope::<Pair>::all().find(&mut *connection, 1).await.err().unwrap();
            assert!(error.to_string().contains("first"), "{error}");
        }
    });
}

on_each_database!(
    every_model_loads_after_each_change,
    a_change_aborts_no_transaction,
    a_field_whose_column_is_gone_is_an_error,
);
