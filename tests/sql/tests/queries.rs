//! The sqlx methods of a scope.

use acl::prelude::*;
use acl::{Scope, field};
use sqlx::QueryBuilder;

use crate::database::Database;

#[derive(Clone, Copy, Debug, PartialEq, acl::ObjectId, acl::Column, sqlx::Type)]
#[sqlx(transparent)]
struct DeskId(i64);

#[derive(Debug, PartialEq, acl::Object, sqlx::FromRow)]
#[acl(table = "desks")]
struct Desk {
    id: DeskId,
    open: bool,
}

#[derive(Debug, PartialEq, acl::Object, sqlx::FromRow)]
#[acl(table = "notes", list_except(secret))]
#[sqlx(rename_all = "camelCase")]
struct Note {
    #[acl(id)]
    row_no: i64,
    #[acl(belongs_to = Desk)]
    desk_id: DeskId,
    #[sqlx(skip)]
    desk: Option<Desk>,
    r#type: String,
    rank: f64,
    secret: bool,
}

/// Notes 1, 2 and 4.
async fn visible(database: &Database) -> Scope<Note> {
    database
        .run(
            r#"CREATE TABLE desks (id BIGINT PRIMARY KEY, "open" BOOLEAN NOT NULL);
            CREATE TABLE notes ("rowNo" BIGINT PRIMARY KEY, "deskId" BIGINT, "type" TEXT, "rank" {REAL|FLOAT8|DOUBLE}, secret BOOLEAN);
            INSERT INTO desks VALUES (1, TRUE), (2, FALSE);
            INSERT INTO notes VALUES (1, 1, 'memo', 2, TRUE), (2, 2, 'draft', 1, FALSE), (3, 2, 'plan', 9, TRUE),
                (4, 1, 'memo', 3, FALSE);"#,
        )
        .await;
    acl::scope!(|note: Note| note.desk.open || !note.secret)
}

async fn fetch_find_exists_and_count(database: Database) {
    let scope = visible(&database).await;
    with_pool!(database, |pool| {
        let mut notes = scope.fetch_all(pool).await.unwrap();
        notes.sort_by_key(|note| note.row_no);
        assert_eq!(notes.iter().map(|note| note.row_no).collect::<Vec<_>>(), [1, 2, 4]);
        assert_eq!(scope.find(pool, 4).await.unwrap(), notes.pop());
        assert_eq!(
            (scope.find(pool, 3).await.unwrap(), scope.find(pool, &9).await.unwrap()),
            (None, None)
        );
        assert!(scope.exists(pool).await.unwrap() && !scope.with_id(3).exists(pool).await.unwrap());
        assert_eq!(
            (scope.count(pool).await.unwrap(), Scope::<Note>::nothing().count(pool).await.unwrap()),
            (3, 0)
        );
        assert_eq!(
            Scope::all().find(pool, DeskId(2)).await.unwrap(),
            Some(Desk { id: DeskId(2), open: false })
        );
    });
}

async fn a_failed_query_is_an_error(database: Database) {
    #[derive(acl::Object)]
    #[acl(table = "notes")]
    struct Misnamed {
        id: i64,
        kind: String,
    }
    let _ = visible(&database).await;
    let scope = acl::scope!(|note: Misnamed| note.kind != "memo");
    with_pool!(database, |pool| assert!(
        scope.exists(pool).await.unwrap_err().to_string().contains("kind")
    ));
}

async fn transactions_serve_and_futures_are_send(database: Database) {
    let scope = visible(&database).await;
    with_pool!(database, |pool| {
        let (pool, scope) = (pool.clone(), scope.clone());
        let task = tokio::spawn(async move {
            let mut transaction = pool.begin().await?;
            sqlx::query("DELETE FROM notes WHERE secret").execute(&mut *transaction).await?;
            let inside = (
                scope.count(&mut *transaction).await?,
                scope.fetch_all(&mut *transaction).await?.len(),
                scope.find(&mut *transaction, 1).await?,
                scope.exists(&mut *transaction).await?,
                scope.values(field!(Note, row_no)).fetch_all(&mut *transaction).await?,
            );
            transaction.rollback().await?;
            Ok::<_, sqlx::Error>((inside, scope.count(&pool).await?))
        });
        assert_eq!(task.await.unwrap().unwrap(), ((2, 2, None, true, vec![2, 4]), 3));
    });
}

async fn it_joins_the_users_own_queries(database: Database) {
    let scope = visible(&database).await;
    let sql = |text| database.translate(text);
    with_pool!(database, |pool| {
        let mut select = QueryBuilder::new(sql(
            r#"SELECT n."rowNo" FROM notes n JOIN desks ON desks.id = n."deskId" WHERE desks.id = "#,
        ));
        select.push_bind(2_i64).push(" AND ");
        scope.push_aliased(&mut select, "n");
        select.push(" ORDER BY 1 LIMIT ").push_bind(5_i64);
        assert_eq!(select.build_query_scalar::<i64>().fetch_all(pool).await.unwrap(), [2]);

        let mut update = QueryBuilder::new(sql(r#"UPDATE notes SET "rank" = 0 WHERE "#));
        scope.push_to(&mut update);
        assert_eq!(update.build().execute(pool).await.unwrap().rows_affected(), 3);

        let mut delete = QueryBuilder::new("DELETE FROM notes WHERE ");
        scope.push_to(&mut delete);
        delete.build().execute(pool).await.unwrap();
        assert_eq!(Scope::all().values(field!(Note, rank)).fetch_all(pool).await.unwrap(), [9.0]);
    });
}

async fn columns_are_listed_in_order(database: Database) {
    let scope = visible(&database).await;
    // A listing that read any other column would now fail.
    database.run(r#"ALTER TABLE notes DROP COLUMN "deskId""#).await;
    assert!(
        with_pool!(database, |pool| scope.values(field!(Note, rank)).fetch_all(pool).await)
            .is_err()
    );
    let scope = acl::scope!(|note: Note| note.row_no != 3);
    let pair = |label: &str, id| (label.to_owned(), id);
    with_pool!(database, |pool| {
        let pairs = scope.pairs(field!(Note, r#type));
        assert_eq!(
            pairs.fetch_all(pool).await.unwrap(),
            [pair("draft", 2), pair("memo", 1), pair("memo", 4)]
        );
        let by_rank = pairs.order_by_desc(field!(Note, rank)).fetch_all(pool).await.unwrap();
        assert_eq!(by_rank, [pair("memo", 4), pair("memo", 1), pair("draft", 2)]);
        let by_unlisted = scope.values(field!(Note, row_no)).order_by(field!(Note, secret));
        assert_eq!(by_unlisted.fetch_all(pool).await.unwrap(), [2, 4, 1]);
        let ids = scope.values(field!(Note, row_no)).order_by(field!(Note, rank));
        assert_eq!(ids.fetch_all(pool).await.unwrap(), [2, 1, 4]);
    });
}

#[cfg_attr(not(feature = "servers"), ignore = "needs a server: run .ci/run")]
#[tokio::test]
async fn a_table_may_be_in_a_schema() {
    #[derive(acl::Object)]
    #[acl(schema = "archive", table = "notes")]
    struct Archived {
        id: i64,
    }
    let database = Database::new(crate::database::Kind::Postgres).await;
    database.run("CREATE SCHEMA archive; CREATE TABLE archive.notes AS SELECT generate_series(1, 5) AS id").await;
    let scope = acl::scope!(|note: Archived| note.id > 3);
    assert_eq!(with_pool!(database, |pool| scope.count(pool).await.unwrap()), 2);
}

on_each_database!(
    fetch_find_exists_and_count,
    a_failed_query_is_an_error,
    transactions_serve_and_futures_are_send,
    it_joins_the_users_own_queries,
    columns_are_listed_in_order,
);
