//! Which changes wait for each other.

use std::time::Duration;

use acl::sql::StoreError;
use acl::{RoleSet, Target};
use acl_sql_tests::Role::{self, Admin, Banned, Editor};
use acl_sql_tests::{Person, SETTINGS, Team};
use sqlx::AssertSqlSafe;
use tokio::task::JoinSet;
use tokio::time::{sleep, timeout};

use super::{ANN, BOB, CREW, STORE, load, migrated, rows, store};
use crate::database::{Database, Kind};

/// A call that takes this long is waiting for a lock that will not be released.
const STUCK: Duration = Duration::from_secs(20);

/// Runs `call` while a transaction is open, and commits that a little later.
macro_rules! until_commit {
    ($transaction:ident, $call:expr) => {{
        let commit = async {
            tokio::time::sleep(std::time::Duration::from_millis(200)).await;
            $transaction.commit().await.unwrap();
        };
        tokio::join!($call, commit).0.unwrap();
    }};
}

async fn granted(db: &Database) -> RoleSet<Role> {
    load(db, ANN).await.granted_on(CREW)
}

async fn different_holders_do_not_wait(database: Database) {
    let db = migrated(database).await;
    with_pool!(db, |pool| for setting in SETTINGS {
        let mut transaction = pool.begin().await.unwrap();
        STORE.replace(&mut transaction, BOB, setting, CREW).await.unwrap();
        // Their keys lie on both sides of Bob's.
        for other in [ANN, &Person { id: 3 }] {
            let changes = async {
                STORE.replace(pool, other, SETTINGS[0], CREW).await?;
                STORE.replace(pool, other, SETTINGS[1], CREW).await?;
                STORE.grant(pool, other, Admin, CREW).await?;
                STORE.revoke(pool, other, Banned, CREW).await?;
                STORE.revoke_all(pool, other, CREW).await?;
                STORE.clear(pool, other).await?;
                STORE.forget(pool, other).await
            };
            timeout(STUCK, changes).await.unwrap().unwrap();
        }
        transaction.commit().await.unwrap();
        assert_eq!(rows(&db).await, 2);
    });
}

async fn forgetting_and_then_replacing_does_not_deadlock(database: Database) {
    let db = migrated(database).await;
    let teams = [Team { id: 5 }, Team { id: 6 }];
    // At MySQL's default level, a `DELETE` also locks the gaps between rows.
    let begin = db.translate("{|BEGIN|SET TRANSACTION ISOLATION LEVEL READ COMMITTED; BEGIN}");
    with_pool!(db, |pool| {
        let mut open = Vec::new();
        for team in &teams {
            let mut transaction = pool.begin_with(AssertSqlSafe(begin.clone())).await.unwrap();
            timeout(STUCK, STORE.forget(&mut transaction, team)).await.unwrap().unwrap();
            open.push(transaction);
        }
        for (transaction, (holder, team)) in open.iter_mut().zip([(ANN, 1), (BOB, 0)]) {
            let replace = STORE.replace(transaction, holder, [Editor], &teams[team]);
            timeout(STUCK, replace).await.unwrap().unwrap();
        }
        for transaction in open {
            transaction.commit().await.unwrap();
        }
    });
    assert_eq!(rows(&db).await, 2);
}

async fn deletions_wait_for_a_first_replace(database: Database) {
    let db = migrated(database).await;
    with_pool!(db, |pool| for deletion in 0..4 {
        let mut transaction = pool.begin().await.unwrap();
        STORE.replace(&mut transaction, ANN, [Banned, Editor], CREW).await.unwrap();
        until_commit!(transaction, async {
            match deletion {
                0 => STORE.forget(pool, CREW).await,
                1 => STORE.forget(pool, ANN).await,
                2 => STORE.clear(pool, ANN).await,
                _ => STORE.revoke_all(pool, ANN, CREW).await,
            }
        });
        assert_eq!(rows(&db).await, 0, "deletion {deletion}");
    });
}

async fn a_serializable_default_fails_no_change_on_a_pool(database: Database) {
    let db = migrated(database).await;
    let setting = db.translate(
        "{|SET default_transaction_isolation = serializable\
         |SET SESSION TRANSACTION ISOLATION LEVEL SERIALIZABLE}",
    );
    with_pool!(db, |pool| {
        let options = pool.options().clone().max_connections(20).after_connect(move |new, _| {
            let setting = sqlx::raw_sql(AssertSqlSafe(setting.clone()));
            Box::pin(async { sqlx::Executor::execute(new, setting).await.map(drop) })
        });
        let (pool, mut tasks) = (options.connect(&db.url).await.unwrap(), JoinSet::new());
        for number in 0..200_u8 {
            let (pool, holder) = (pool.clone(), Person { id: (number % 3).into() });
            tasks.spawn(async move {
                match number % 5 {
                    0 => STORE.grant(&pool, &holder, Admin, Target::global()).await?,
                    1 => STORE.revoke(&pool, &holder, Admin, Target::global()).await?,
                    2 => STORE.forget(&pool, CREW).await?,
                    _ => {
                        STORE
                            .replace(&pool, &holder, SETTINGS[usize::from(number % 2)], CREW)
                            .await?;
                    }
                }
                STORE.granted_on::<Role, _>(&pool, &holder, CREW).await
            });
        }
        for held in tasks.join_all().await {
            let held: Vec<_> = held.unwrap().iter().collect();
            assert!(held.is_empty() || SETTINGS.iter().any(|setting| held == setting), "{held:?}");
        }
    });
}

/// The statements of the first release's `replace` up to its read, and its write.
const OLD_REPLACE: [&str; 2] = [
    "UPDATE acl_grants_schema SET version = version WHERE id = 1",
    "INSERT INTO acl_grants VALUES ('people', '1', 'teams', '1', 'admin', 0, NULL)",
];

async fn the_first_release_still_takes_turns_with_this_one(database: Database) {
    let db = migrated(database).await;
    with_pool!(db, |pool| {
        let mut old = pool.begin().await.unwrap();
        sqlx::raw_sql(OLD_REPLACE[0]).execute(&mut *old).await.unwrap();
        let rest = async {
            sleep(Duration::from_millis(200)).await;
            sqlx::raw_sql(OLD_REPLACE[1]).execute(&mut *old).await.unwrap();
            old.commit().await.unwrap();
        };
        tokio::join!(STORE.replace(pool, ANN, [Banned], CREW), rest).0.unwrap();
        assert_eq!(granted(&db).await, Banned.into());

        // Its `revoke_all` comes wholly before or wholly after a `replace`.
        let mut new = pool.begin().await.unwrap();
        STORE.replace(&mut new, ANN, [Banned, Editor], CREW).await.unwrap();
        let revoke_all = db.translate(
            "{|SELECT 1 FROM acl_grants_schema FOR SHARE;|} DELETE FROM acl_grants WHERE holder_id = '1'",
        );
        until_commit!(new, sqlx::raw_sql(AssertSqlSafe(revoke_all)).execute(pool));
        assert_eq!(rows(&db).await, if db.kind == Kind::Postgres { 2 } else { 0 });
    });
}

on_each_server!(
    different_holders_do_not_wait,
    forgetting_and_then_replacing_does_not_deadlock,
    deletions_wait_for_a_first_replace,
    a_serializable_default_fails_no_change_on_a_pool,
    the_first_release_still_takes_turns_with_this_one,
);

mod advisory {
    use super::{
        ANN, BOB, CREW, Database, Editor, Person, SETTINGS, STORE, StoreError, granted, migrated,
        rows, store,
    };

    async fn a_replace_behind_a_snapshot_fails_and_mixes_nothing(database: Database) {
        let db = migrated(database).await;
        let pool = db.postgres();
        let mut late = pool.begin_with("BEGIN ISOLATION LEVEL REPEATABLE READ").await.unwrap();
        STORE.replace(&mut late, BOB, [Editor], CREW).await.unwrap();
        store!(db, replace(ANN, SETTINGS[0], CREW)).unwrap();
        let error = STORE.replace(&mut late, ANN, SETTINGS[1], CREW).await.unwrap_err();
        let StoreError::Database(sqlx::Error::Database(error)) = error else { panic!("{error}") };
        assert_eq!(error.code().unwrap(), "40001");
        late.commit().await.unwrap();
        assert_eq!((granted(&db).await, rows(&db).await), (SETTINGS[0].into_iter().collect(), 3));
    }

    async fn a_long_transaction_holds_few_locks(database: Database) {
        let db = migrated(database).await;
        let mut transaction = db.postgres().begin().await.unwrap();
        for id in 0..300 {
            STORE.forget(&mut transaction, &Person { id }).await.unwrap();
            STORE.replace(&mut transaction, &Person { id }, [Editor], CREW).await.unwrap();
        }
        let locks =
            "SELECT COUNT(*) FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid()";
        let locks: i64 = sqlx::query_scalar(locks).fetch_one(&mut *transaction).await.unwrap();
        // One for each of the first holders, one for the target, and the store in both modes.
        assert_eq!(locks, 256 + 1 + 2);
        until_commit!(transaction, STORE.clear(db.postgres(), &Person { id: 299 }));
        assert_eq!(rows(&db).await, 299);
    }

    on_postgres!(
        a_replace_behind_a_snapshot_fails_and_mixes_nothing,
        a_long_transaction_holds_few_locks,
    );
}
