use std::time::{Duration, SystemTime};

use acl::sql::{Page, StoredGrant};
use acl::{RoleSet, Roles, Target};
use acl_sql_tests::Role::{self, Admin, Banned, Editor, Reviewer};
use acl_sql_tests::{Person, Team};
use uuid::Uuid;

use super::{ANN, BOB, CREW, STORE, insert, load, migrated, roles, rows, store, thing};
use crate::database::Database;

const HOUR: Duration = Duration::from_hours(1);

async fn grants_of(database: &Database) -> Vec<StoredGrant<Role>> {
    store!(database, grants(ANN)).unwrap()
}

async fn grant_ask_and_revoke(database: Database) {
    let db = migrated(database).await;
    let targets = [Target::global(), Target::class::<Team>(), CREW.into()];
    for target in &targets {
        store!(db, grant(ANN, Editor, target)).unwrap();
        for other in &targets {
            assert_eq!(store!(db, has(ANN, Reviewer, other)).unwrap(), other == target);
        }
        assert!(
            !store!(db, has(ANN, Admin, target)).unwrap()
                && !store!(db, has(BOB, Editor, target)).unwrap()
        );
        assert_eq!(store!(db, granted_on(ANN, target)).unwrap(), RoleSet::from(Editor));

        store!(db, revoke(ANN, Reviewer, target)).unwrap();
        assert_eq!(load(&db, ANN).await, roles([(Editor, target.clone())]));
        store!(db, revoke(ANN, Editor, target)).unwrap();
        assert_eq!(rows(&db).await, 0);
    }
}

async fn revoke_all_clear_and_forget(database: Database) {
    let db = migrated(database).await;
    for (holder, role, target) in [
        (Target::from(ANN), Admin, Target::from(CREW)),
        (ANN.into(), Editor, CREW.into()),
        (ANN.into(), Editor, Target::global()),
        (BOB.into(), Editor, CREW.into()),
        (BOB.into(), Editor, Target::class::<Team>()),
        (BOB.into(), Editor, ANN.into()),
        (CREW.into(), Admin, Target::global()),
    ] {
        store!(db, grant(holder, role, target)).unwrap();
    }
    store!(db, revoke_all(ANN, CREW)).unwrap();
    assert_eq!((load(&db, ANN).await, rows(&db).await), (roles([(Editor, Target::global())]), 5));
    store!(db, clear(ANN)).unwrap();
    assert_eq!((load(&db, ANN).await, rows(&db).await), (Roles::empty(), 4));
    store!(db, forget(CREW)).unwrap();
    assert_eq!(
        load(&db, BOB).await,
        roles([(Editor, Target::class::<Team>()), (Editor, ANN.into())])
    );
    assert_eq!(load(&db, CREW).await, Roles::empty());
}

async fn replace_changes_only_what_the_form_did(database: Database) {
    let db = migrated(database).await;
    store!(db, grant_until(ANN, Editor, CREW, SystemTime::now() + HOUR)).unwrap();
    store!(db, grant_until(ANN, Admin, CREW, SystemTime::now() - HOUR)).unwrap();
    store!(db, grant(ANN, Reviewer, Target::global())).unwrap();
    let before = grants_of(&db).await;
    insert(&db, "blocked", "teams", "1").await;

    store!(db, replace(ANN, [Editor, Admin], CREW)).unwrap();
    let after = grants_of(&db).await;
    assert_eq!(after[..2], before);
    assert_eq!((after.len(), after[2].role(), after[2].expires_at()), (3, Admin, None));

    insert(&db, "suspended", "teams", "1").await;
    store!(db, replace(ANN, Vec::<Role>::new(), CREW)).unwrap();
    let left = store!(db, load_lenient(ANN)).unwrap();
    assert_eq!(left, (roles([(Reviewer, Target::global())]), vec!["suspended".to_owned()]));
}

async fn several_holders_load_together(database: Database) {
    let db = migrated(database).await;
    store!(db, grant(ANN, Editor, CREW)).unwrap();
    store!(db, grant(CREW, Banned, Target::global())).unwrap();
    store!(db, grant(&Team { id: 2 }, Admin, Target::global())).unwrap();
    store!(db, grant(&Person { id: 3 }, Admin, CREW)).unwrap();
    let expected = roles([(Editor, CREW.into()), (Banned, Target::global())]);
    assert_eq!(
        store!(db, load_many([Target::from(ANN), CREW.into(), BOB.into()])).unwrap(),
        expected
    );

    let many: Vec<_> = (3..40_000).chain([1]).map(Target::id::<Team>).chain([ANN.into()]).collect();
    assert_eq!(store!(db, load_many(&many)).unwrap(), expected);
}

async fn the_reverse_questions_are_paged(database: Database) {
    let db = migrated(database).await;
    let mut holders: Vec<_> =
        (1..=11).map(Target::id::<Person>).chain((1..=2).map(Target::id::<Team>)).collect();
    for (holder, role) in holders.iter().zip([Editor, Reviewer].into_iter().cycle()) {
        store!(db, grant(holder, role, CREW)).unwrap();
        store!(db, grant(ANN, role, holder)).unwrap();
    }
    store!(db, grant(ANN, Reviewer, CREW)).unwrap();
    store!(db, grant(ANN, Editor, Target::class::<Person>())).unwrap();
    store!(db, grant(&Person { id: 50 }, Admin, CREW)).unwrap();
    store!(db, grant_until(&Person { id: 51 }, Reviewer, CREW, SystemTime::now() - HOUR)).unwrap();

    let mut found = store!(db, holders(Reviewer, CREW, Page::first(5))).unwrap();
    for expected in [5, 3, 0] {
        let page =
            store!(db, holders(Reviewer, CREW, Page::after(found.last().unwrap().clone(), 5)))
                .unwrap();
        assert_eq!(page.len(), expected);
        found.extend(page);
    }
    found.sort();
    assert_eq!(found, holders);

    let mut found = store!(db, objects::<Person>(ANN, Reviewer, Page::first(7))).unwrap();
    found.extend(
        store!(db, objects::<Person>(ANN, Reviewer, Page::after(found[6].clone(), u32::MAX)))
            .unwrap(),
    );
    found.sort();
    holders.truncate(11);
    assert_eq!(found, holders);
    assert_eq!(store!(db, objects::<Person>(ANN, Editor, Page::first(50))).unwrap().len(), 6);
}

async fn a_grant_expires_and_then_blocks_nothing(database: Database) {
    let db = migrated(database).await;
    let start = SystemTime::now() - Duration::from_millis(1);
    store!(db, grant(ANN, Editor, CREW)).unwrap();
    let made = grants_of(&db).await[0].granted_at();
    assert!(start < made && made <= SystemTime::now());

    store!(db, grant_until(ANN, Editor, CREW, SystemTime::now() + HOUR)).unwrap();
    let renewed = &grants_of(&db).await[0];
    assert_eq!(
        (renewed.granted_at(), renewed.expires_at().is_some(), renewed.target()),
        (made, true, &CREW.into())
    );

    let soon = SystemTime::now() + Duration::from_millis(50);
    store!(db, grant_until(ANN, Editor, CREW, soon)).unwrap();
    tokio::time::sleep(Duration::from_millis(60)).await;
    assert_eq!((load(&db, ANN).await, grants_of(&db).await), (Roles::empty(), vec![]));
    assert!(!store!(db, has(ANN, Editor, CREW)).unwrap());

    store!(db, grant(ANN, Editor, CREW)).unwrap();
    let again = &grants_of(&db).await[0];
    assert!(again.granted_at() > soon && again.expires_at().is_none());

    insert(&db, "blocked", "", "").await;
    store!(db, grant_until(ANN, Banned, Target::global(), SystemTime::UNIX_EPOCH - HOUR)).unwrap();
    assert_eq!((store!(db, purge_expired()).unwrap(), rows(&db).await), (1, 1));
}

async fn ids_are_never_confused(database: Database) {
    let db = migrated(database).await;
    let (uuid, longest) = (Uuid::from_u128(0xab << 120), "é".repeat(127));
    let texts = [
        "7",
        "007",
        "",
        "a",
        "A",
        "a ",
        "á",
        "text:",
        "'",
        "%",
        &uuid.to_string(),
        &longest,
        &(longest.clone() + "x"),
    ];
    let others =
        [thing(7), thing(0), thing(-7), thing(u128::MAX), thing(uuid), ANN.into(), CREW.into()];
    let objects: Vec<_> = texts.into_iter().map(thing).chain(others).collect();
    for object in &objects {
        store!(db, grant(object, Editor, object)).unwrap();
    }
    for object in &objects {
        assert_eq!(load(&db, object).await, roles([(Editor, object.clone())]));
        assert_eq!(
            store!(db, holders(Editor, object, Page::first(9))).unwrap(),
            std::slice::from_ref(object)
        );
    }
    let before = rows(&db).await;
    store!(db, forget(thing("a"))).unwrap();
    assert_eq!(rows(&db).await, before - 1);
}

async fn a_record_and_its_role_commit_together(database: Database) {
    let db = migrated(database).await;
    with_pool!(db, |pool| {
        let pool = pool.clone();
        let task = tokio::spawn(async move {
            let team = Team { id: 1 };
            for commits in [false, true] {
                let mut transaction = pool.begin().await?;
                STORE.grant(&mut *transaction, ANN, Admin, &team).await?;
                STORE.replace(&mut *transaction, BOB, [Editor], &team).await?;
                STORE.forget(&mut transaction, &Team { id: 9 }).await?;
                assert!(STORE.has(&mut *transaction, BOB, Editor, &team).await?);
                assert_eq!(STORE.holders(&pool, Admin, &team, Page::first(1)).await?, []);
                if commits {
                    transaction.commit().await?;
                } else {
                    transaction.rollback().await?;
                }
            }
            STORE.load_many(&pool, [ANN, BOB]).await
        });
        assert_eq!(
            task.await.unwrap().unwrap(),
            roles([(Admin, CREW.into()), (Editor, CREW.into())])
        );
    });
}

on_each_database!(
    grant_ask_and_revoke,
    revoke_all_clear_and_forget,
    replace_changes_only_what_the_form_did,
    several_holders_load_together,
    the_reverse_questions_are_paged,
    a_grant_expires_and_then_blocks_nothing,
    ids_are_never_confused,
    a_record_and_its_role_commit_together,
);
