//! Database users that have only what docs/deployment.md lists.

use std::time::SystemTime;

use acl::sql::{Acl9, Page};
use acl_sql_tests::Role::{self, Admin, Banned, Editor};
use acl_sql_tests::{Person, Team};

use super::{ANN, BOB, CREW, migrated, rows, store};
use crate::database::{Database, Pool};

const MANUAL: &str = include_str!("../../../../docs/deployment.md");

/// Connects as a new user, to whom the manual's `GRANT`s for `manual_user` apply.
async fn as_user(mut db: Database, manual_user: &str) -> Database {
    let (server, name) = db.url.rsplit_once('/').unwrap();
    let user = format!("{name}_{manual_user}");
    let account = db.translate(&format!("{{|{user}|{user}@'127.0.0.1'}}"));
    db.run(&format!("CREATE USER {account}")).await;
    let end = format!(" TO {manual_user};");
    let grants: Vec<_> = MANUAL.lines().filter_map(|line| line.strip_suffix(&end)).collect();
    assert_eq!(grants.len(), 2);
    for grant in grants {
        db.run(&format!("{grant} TO {account}")).await;
    }
    let ((scheme, _), (_, host)) =
        (server.split_once(':').unwrap(), server.split_once('@').unwrap());
    db.pool = Pool::connect(&format!("{scheme}://{user}@{host}/{name}")).await;
    db
}

async fn read(db: &Database) {
    store!(db, migrate()).unwrap();
    store!(db, check_schema()).unwrap();
    assert_eq!(store!(db, check::<Role>()).unwrap(), acl::sql::CheckReport::default());
    assert!(store!(db, load::<Role>(ANN)).unwrap().has(Admin, CREW));
    assert_eq!(store!(db, holders(Admin, CREW, Page::first(9))).unwrap().len(), 1);
    assert_eq!(store!(db, objects::<Team>(ANN, Admin, Page::first(9))).unwrap().len(), 1);
}

async fn a_reader_reads_and_cannot_write(database: Database) {
    let db = migrated(database).await;
    store!(db, grant(ANN, Admin, CREW)).unwrap();
    let db = as_user(db, "reader").await;
    read(&db).await;
    let error = store!(db, grant(BOB, Admin, CREW)).unwrap_err();
    assert!(error.to_string().contains("denied"), "{error}");
}

async fn the_application_makes_every_change(database: Database) {
    let db = migrated(database).await;
    db.run(
        "CREATE TABLE roles (id BIGINT, name TEXT, authorizable_type TEXT, authorizable_id BIGINT);
         CREATE TABLE roles_users (user_id BIGINT, role_id BIGINT);
         INSERT INTO roles VALUES (1, 'admin', NULL, NULL); INSERT INTO roles_users VALUES (2, 1)",
    )
    .await;
    let owner = db.pool.clone();
    let mut db = as_user(db, "app").await;
    let app = std::mem::replace(&mut db.pool, owner);
    let user = format!("{}_app{{||@'127.0.0.1'}}", db.url.rsplit('/').next().unwrap());
    db.run(&format!("GRANT SELECT ON roles TO {user}; GRANT SELECT ON roles_users TO {user}"))
        .await;
    db.pool = app;

    store!(db, grant(ANN, Admin, CREW)).unwrap();
    read(&db).await;
    store!(db, grant_until(BOB, Banned, CREW, SystemTime::UNIX_EPOCH)).unwrap();
    assert_eq!(store!(db, purge_expired()).unwrap(), 1);
    store!(db, replace(ANN, [Admin, Editor, Banned], CREW)).unwrap();
    store!(db, replace(ANN, [Admin, Editor], CREW)).unwrap();
    store!(db, revoke(ANN, Admin, CREW)).unwrap();
    assert_eq!(store!(db, import_acl9::<Role>(&Acl9::held_by::<Person>())).unwrap().mapped(), 1);
    assert_eq!(rows(&db).await, 2);
    store!(db, revoke_all(ANN, CREW)).unwrap();
    store!(db, clear(BOB)).unwrap();
    store!(db, forget(CREW)).unwrap();
    assert_eq!(rows(&db).await, 0);
}

on_each_server!(a_reader_reads_and_cannot_write, the_application_makes_every_change);
