use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::task::Poll;
use std::time::Duration;

use acl::sql::StoreError;
use acl::{RoleSet, Roles, Target};
use acl_sql_tests::Role::{self, Admin, Banned, Editor};
use acl_sql_tests::{Person, SETTINGS, Team};
use tokio::task::JoinSet;

use super::{ANN, CREW, STORE, insert, load, migrated, roles, rows, store, thing};
use crate::database::Database;

/// Runs a call 32 times at once, on as many connections. Each has its number.
macro_rules! concurrently {
    ($database:expr, |$pool:ident, $number:pat_param| $call:expr) => {
        with_pool!($database, |pool| {
            let pool =
                pool.options().clone().max_connections(32).connect(&$database.url).await.unwrap();
            let mut tasks = JoinSet::new();
            for number in 0..32_usize {
                let ($pool, $number) = (pool.clone(), number);
                tasks.spawn(async move { $call.await });
            }
            for result in tasks.join_all().await {
                result.unwrap();
            }
            pool.close().await;
        })
    };
}

async fn concurrent_migrations_and_grants_leave_one_row(db: Database) {
    concurrently!(db, |pool, _| STORE.migrate(&pool));
    concurrently!(db, |pool, _| STORE.grant(&pool, ANN, Admin, Target::global()));
    concurrently!(db, |pool, _| STORE.grant(&pool, ANN, Admin, CREW));
    assert_eq!(rows(&db).await, 2);
    store!(db, revoke(ANN, Admin, Target::global())).unwrap();
    store!(db, revoke(ANN, Admin, CREW)).unwrap();
    assert_eq!(rows(&db).await, 0);
}

async fn concurrent_replaces_never_mix(database: Database) {
    let db = migrated(database).await;
    for id in 0..3 {
        concurrently!(db, |pool, number| STORE.replace(
            &pool,
            ANN,
            SETTINGS[number % 2],
            &Team { id }
        ));
        assert_is_one_setting(load(&db, ANN).await.granted_on(&Team { id }));
    }
    concurrently!(db, |pool, number| STORE.replace(&pool, thing(number), SETTINGS[0], CREW));
    assert_eq!(rows(&db).await, (3 + 32) * 2);
}

/// On MySQL, this transaction's snapshot is from before the other replace.
async fn a_replace_sees_what_was_committed_before_its_turn(database: Database) {
    let db = migrated(database).await;
    with_pool!(db, |pool| {
        let mut transaction = pool.begin().await.unwrap();
        assert!(!STORE.has(&mut *transaction, ANN, Admin, CREW).await.unwrap());
        if db.kind == crate::database::Kind::Sqlite {
            // SQLite lets nobody write while another transaction reads.
            transaction.rollback().await.unwrap();
            transaction = pool.begin().await.unwrap();
        }
        STORE.replace(pool, ANN, SETTINGS[0], CREW).await.unwrap();
        STORE.replace(&mut *transaction, ANN, SETTINGS[1], CREW).await.unwrap();
        transaction.commit().await.unwrap();
    });
    assert_eq!(load(&db, ANN).await.granted_on(CREW), SETTINGS[1].into_iter().collect());
}

async fn mixed_calls_at_the_first_start_all_succeed(db: Database) {
    concurrently!(db, |pool, number| async {
        let (holder, target) =
            (Team { id: i64::from(number % 2 == 0) }, Team { id: i64::from(number % 3 == 0) });
        STORE.migrate(&pool).await?;
        for step in number..number + 6 {
            match step % 6 {
                0 => STORE.replace(&pool, &holder, SETTINGS[number % 2], &target).await?,
                1 => STORE.grant(&pool, &holder, Admin, &target).await?,
                2 => STORE.forget(&pool, &target).await?,
                3 => STORE.revoke(&pool, &holder, Admin, &target).await?,
                4 => STORE.revoke_all(&pool, &holder, &target).await?,
                _ => STORE.clear(&pool, &holder).await?,
            }
        }
        STORE.check_schema(&pool).await
    });
}

async fn revoking_all_waits_for_a_replace(database: Database) {
    let db = migrated(database).await;
    store!(db, grant(ANN, Banned, CREW)).unwrap();
    with_pool!(db, |pool| {
        let mut transaction = pool.begin().await.unwrap();
        STORE.replace(&mut transaction, ANN, [Banned, Editor], CREW).await.unwrap();
        let (revoked, committed) = tokio::join!(STORE.revoke_all(pool, ANN, CREW), async {
            tokio::time::sleep(Duration::from_millis(200)).await;
            transaction.commit().await
        });
        assert!(revoked.is_ok() && committed.is_ok());
    });
    assert_eq!(rows(&db).await, 0);
}

async fn a_cancelled_call_swallows_no_later_revoke(database: Database) {
    let db = migrated(database).await;
    with_pool!(db, |pool| {
        let single = pool.options().clone().max_connections(1).connect(&db.url).await.unwrap();
        for polls in (1..12).cycle().take(44) {
            STORE.grant(pool, ANN, Admin, Target::global()).await.unwrap();
            let (mut call, mut left) =
                (Box::pin(STORE.replace(&single, CREW, [Editor], CREW)), polls);
            std::future::poll_fn(|context| {
                left -= 1;
                if call.as_mut().poll(context).is_ready() || left == 0 {
                    Poll::Ready(())
                } else {
                    Poll::Pending
                }
            })
            .await;
            drop(call);
            STORE.revoke(&single, ANN, Admin, Target::global()).await.unwrap();
            assert!(STORE.load::<Role>(pool, ANN).await.unwrap().is_empty(), "after {polls} polls");
        }
    });
}

fn assert_is_one_setting(granted: RoleSet<Role>) {
    assert!(SETTINGS.iter().any(|setting| granted.iter().eq(*setting)), "{granted:?}");
}

async fn what_cannot_be_stored_is_refused(database: Database) {
    #[derive(acl::Object)]
    struct Unstated {
        id: i64,
    }
    let db = migrated(database).await;
    for id in ["x".repeat(256), "é".repeat(128), "a\0".into()] {
        assert!(matches!(
            store!(db, grant(ANN, Admin, thing(id.clone()))),
            Err(StoreError::InvalidId { .. })
        ));
        let loaded: Result<Roles<Role>, _> = store!(db, load(thing(id)));
        assert!(loaded.unwrap_err().to_string().contains("over 255 bytes"));
    }
    let unstated = store!(db, grant(ANN, Admin, Target::id::<Unstated>(1)));
    assert!(matches!(unstated, Err(StoreError::UnstatedKind { kind, .. }) if kind == "unstated"));
    let nameless: Target = serde_json::from_str(r#"{"class": ""}"#).unwrap();
    assert!(matches!(store!(db, grant(ANN, Admin, nameless)), Err(StoreError::InvalidName { .. })));
    for holder in [Target::global(), Target::class::<Person>()] {
        assert!(matches!(store!(db, grant(&holder, Admin, CREW)), Err(StoreError::NoHolder)));
        assert!(matches!(store!(db, forget(&holder)), Err(StoreError::NoHolder)));
    }
    let nobody: Result<Roles<Role>, _> = store!(db, load_many(Vec::<Target>::new()));
    assert!(matches!(nobody, Err(StoreError::NoHolder)));
    assert_eq!(rows(&db).await, 0);
}

async fn an_unknown_role_fails_the_load_and_is_kept(database: Database) {
    let db = migrated(database).await;
    for name in ["blocked", "banned", "suspended", "Admin"] {
        insert(&db, name, "", "").await;
    }
    let strict: Result<Roles<Role>, _> = store!(db, load(ANN));
    assert!(matches!(strict, Err(StoreError::UnknownRole { name, .. }) if name == "Admin"));
    assert!(matches!(
        store!(db, has(ANN, Editor, Target::global())),
        Err(StoreError::UnknownRole { .. })
    ));
    let lenient = store!(db, load_lenient(ANN)).unwrap();
    assert_eq!(
        lenient,
        (roles([(Banned, Target::global())]), vec!["Admin".to_owned(), "suspended".to_owned()])
    );
    assert_eq!(rows(&db).await, 4);

    store!(db, revoke(ANN, Banned, Target::global())).unwrap();
    assert_eq!(rows(&db).await, 2);
}

async fn a_failed_load_is_an_error(db: Database) {
    let try_load = async || -> Result<(Roles<Role>, _), _> { store!(db, load_lenient(ANN)) };
    assert!(matches!(try_load().await, Err(StoreError::Database(_))));
    store!(db, migrate()).unwrap();
    for (kind, id) in
        [("teams", "01"), ("teams", "+1"), ("teams", "-0"), ("teams", "one"), ("", "1")]
    {
        insert(&db, "banned", kind, id).await;
        assert!(matches!(try_load().await, Err(StoreError::MalformedRow { .. })), "{id}");
        store!(db, clear(ANN)).unwrap();
    }
    with_pool!(db, |pool| pool.close().await);
    assert!(matches!(try_load().await, Err(StoreError::Database(sqlx::Error::PoolClosed))));
}

/// A second process, which is killed when this is dropped.
struct Client(Child);

impl Client {
    fn start(database: &Database, task: &str) -> (Self, impl Iterator<Item = i64> + use<>) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_store-client"));
        let mut child = command
            .args([&database.url, task])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let lines = BufReader::new(child.stdout.take().unwrap()).lines();
        (Self(child), lines.map(|line| line.unwrap().parse().unwrap()))
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.0.kill().unwrap();
        self.0.wait().unwrap();
    }
}

async fn a_killed_writer_loses_nothing_that_it_acknowledged(database: Database) {
    let db = migrated(database).await;
    let mut rng = fastrand::Rng::with_seed(6);
    for _ in 0..12 {
        let (client, mut acknowledged) = Client::start(&db, "write");
        let seen = acknowledged.nth(3).unwrap();
        std::thread::sleep(Duration::from_micros(rng.u64(..8_000)));
        drop(client);
        let last = acknowledged.last().unwrap_or(seen);

        let roles = load(&db, ANN).await;
        assert!((0..=last).all(|id| roles.has(Editor, &Team { id })), "{last}: {roles:?}");
        assert_is_one_setting(roles.granted_on(Target::global()));
        store!(db, clear(ANN)).unwrap();
    }
}

async fn another_process_sees_a_revoke_at_once(database: Database) {
    let db = migrated(database).await;
    let (mut client, mut counts) = Client::start(&db, "load");
    let mut count = || {
        writeln!(client.0.stdin.as_mut().unwrap()).unwrap();
        counts.next().unwrap()
    };
    store!(db, grant(ANN, Admin, CREW)).unwrap();
    assert_eq!(count(), 1);
    store!(db, revoke(ANN, Admin, CREW)).unwrap();
    assert_eq!(count(), 0);
}

on_each_database!(
    concurrent_migrations_and_grants_leave_one_row,
    concurrent_replaces_never_mix,
    mixed_calls_at_the_first_start_all_succeed,
    revoking_all_waits_for_a_replace,
    a_cancelled_call_swallows_no_later_revoke,
    a_replace_sees_what_was_committed_before_its_turn,
    what_cannot_be_stored_is_refused,
    an_unknown_role_fails_the_load_and_is_kept,
    a_failed_load_is_an_error,
    a_killed_writer_loses_nothing_that_it_acknowledged,
    another_process_sees_a_revoke_at_once,
);
