//! The library's own queries behind `PgBouncer` in transaction mode.

use acl::sql::{RoleStore, SqlxScope};
use acl::{Roles, Scope, ValidationError};
use acl_sql_tests::{Person, Role, Team};
use sqlx::postgres::PgPoolOptions;
use sqlx::{Connection, PgConnection, PgPool, Row};
use tokio::task::JoinSet;

use crate::database::Database;

static STORE: RoleStore = RoleStore::new();

const SCHEMA: &str = "
CREATE TABLE notes (id BIGINT PRIMARY KEY, owner_id BIGINT NOT NULL, editor_id BIGINT NOT NULL);
INSERT INTO notes VALUES (1, 7, 8), (2, 8, 7), (3, 8, 7);
";

#[derive(acl::Object, sqlx::FromRow)]
#[acl(table = "notes")]
struct Note {
    id: i64,
    owner_id: i64,
    editor_id: i64,
}

#[derive(acl::Assignable)]
struct Link {
    #[assignable(association = Note, values = visible(self.as_owner).0, label = id)]
    note_id: i64,
    as_owner: bool,
}

/// Two scopes whose statements take the same values, and their rows.
fn visible(as_owner: bool) -> (Scope<Note>, &'static [i64]) {
    let user = 7;
    if as_owner {
        (acl::scope!(|note: Note| note.owner_id == user), &[1])
    } else {
        (acl::scope!(|note: Note| note.editor_id == user), &[2, 3])
    }
}

async fn pooled(db: &Database, cache: usize) -> PgPool {
    let options = db.through_pgbouncer().statement_cache_capacity(cache);
    PgPoolOptions::new().max_connections(12).connect_with(options).await.unwrap()
}

/// Makes the call with this number, and panics if it gives a wrong answer.
async fn ask(
    connection: &mut PgConnection,
    number: i64,
) -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
    let as_owner = number % 2 == 0;
    let (scope, ids) = visible(as_owner);
    match number / 2 % 6 {
        0 => {
            let notes = scope.fetch_all(connection).await?;
            assert_eq!(notes.iter().map(|note| note.id).collect::<Vec<_>>(), ids);
        }
        1 => assert_eq!(scope.find(connection, 1).await?.is_some(), as_owner),
        2 => assert_eq!(scope.count(connection).await?, ids.len() as u64),
        3 => assert_eq!(scope.values(acl::field!(Note, id)).fetch_all(connection).await?, ids),
        4 => match (Link { note_id: 1, as_owner }).validate_assignable(None, connection).await {
            Err(ValidationError::Lookup(error)) => return Err(error),
            result => assert_eq!(result.is_ok(), as_owner),
        },
        _ => {
            let (person, team) = (Person { id: number }, Team { id: number });
            STORE.grant(&mut *connection, &person, Role::Admin, &team).await?;
            STORE.replace(&mut *connection, &person, [Role::Editor], &team).await?;
            let roles: Roles<Role> = STORE.load(&mut *connection, &person).await?;
            assert_eq!(roles, [(Role::Editor, acl::Target::from(&team))].into_iter().collect());
            STORE.forget(connection, &team).await?;
        }
    }
    Ok(())
}

/// Gives the errors of 240 concurrent calls.
async fn ask_many(pool: &PgPool, in_transactions: bool) -> Vec<String> {
    let mut tasks = JoinSet::new();
    for number in 0..240 {
        let pool = pool.clone();
        tasks.spawn(async move {
            if !in_transactions {
                return ask(&mut pool.acquire().await.unwrap(), number).await;
            }
            let mut transaction = pool.begin().await?;
            ask(&mut transaction, number).await?;
            Ok(transaction.commit().await?)
        });
    }
    let errors = tasks.join_all().await.into_iter().filter_map(Result::err);
    errors.map(|error| error.to_string()).collect()
}

async fn prepared(db: Database) -> Database {
    db.run(SCHEMA).await;
    STORE.migrate(db.postgres()).await.unwrap();
    db
}

/// The fault itself, and that the library's statements cannot take part in it from either side.
async fn a_statement_is_never_taken_for_another(database: Database) {
    let db = prepared(database).await;
    let connect = async || PgConnection::connect_with(&db.through_pgbouncer()).await.unwrap();
    let (mut ours, mut theirs) = (connect().await, connect().await);
    let own = async |connection: &mut PgConnection, sql: &'static str| {
        let rows = sqlx::query(sql).persistent(false).bind(7_i64).fetch_all(connection).await?;
        Ok::<_, sqlx::Error>(rows.iter().map(|row| row.get(0)).collect::<Vec<i64>>())
    };
    let [owned, edited] =
        ["SELECT id FROM notes WHERE owner_id = $1", "SELECT id FROM notes WHERE editor_id = $1"];

    // This comes first, because the servers keep the plain statements that are mixed up below.
    let uncached = pooled(&db, 0).await;
    for _ in 0..200 {
        let listing = visible(true).0.values(acl::field!(Note, id)).fetch_all(&uncached);
        let (one, other) = tokio::join!(listing, own(&mut theirs, edited));
        assert!(!one.is_ok_and(|ids| ids != [1]), "the library got another query's rows");
        assert!(!other.is_ok_and(|ids| ids != [2, 3]), "another query got the library's rows");
    }

    for _ in 0..10_000 {
        let (one, other) = tokio::join!(own(&mut ours, owned), own(&mut theirs, edited));
        if one.is_ok_and(|ids| ids != [1]) || other.is_ok_and(|ids| ids != [2, 3]) {
            return;
        }
    }
    panic!("plain sqlx never got another query's rows, so this test shows nothing");
}

async fn unsafe_settings_give_errors_that_name_the_pooler(database: Database) {
    let db = prepared(database).await;
    for (cache, in_transactions) in [(0, false), (100, false), (100, true)] {
        let errors = ask_many(&pooled(&db, cache).await, in_transactions).await;
        assert!(errors.iter().any(|error| error.contains("behind a pooler")), "{errors:?}");
    }
}

async fn with_the_safe_settings_nothing_fails(database: Database) {
    let db = prepared(database).await;
    assert_eq!(ask_many(&pooled(&db, 0).await, true).await, [""; 0]);
}

async fn the_store_needs_only_the_cache_off(db: Database) {
    let (pool, mut tasks) = (pooled(&db, 0).await, JoinSet::new());
    for number in 0..48 {
        let pool = pool.clone();
        tasks.spawn(async move {
            STORE.migrate(&pool).await?;
            ask(&mut pool.acquire().await.unwrap(), number * 12 + 10).await
        });
    }
    tasks.join_all().await.into_iter().for_each(Result::unwrap);
}

async fn a_direct_connection_keeps_its_statements(database: Database) {
    let db = prepared(database).await;
    let mut connection = PgConnection::connect(&db.url).await.unwrap();
    let mut sizes = Vec::new();
    for _ in 0..4 {
        for number in 0..12 {
            ask(&mut connection, number).await.unwrap();
        }
        sizes.push(connection.cached_statements_size());
    }
    assert!(sizes[0] >= 12 && sizes[1] == sizes[3], "{sizes:?}");
}

on_postgres!(
    a_statement_is_never_taken_for_another,
    unsafe_settings_give_errors_that_name_the_pooler,
    with_the_safe_settings_nothing_fails,
    the_store_needs_only_the_cache_off,
    a_direct_connection_keeps_its_statements,
);
