use std::time::{Duration, UNIX_EPOCH};

use acl::sql::{RoleStore, StoreError, StoredGrant};
use acl::{Roles, Target};
use acl_sql_tests::Role::{self, Admin, Banned, Editor, Reviewer};
use acl_sql_tests::Team;
use sqlx::migrate::Migrator;

use super::{ANN, CREW, STORE, load, migrated, roles, rows, rows_in, store, thing};
use crate::database::{Database, Kind, Pool};

async fn version_1_opens(mut db: Database) {
    match db.kind {
        Kind::Sqlite => {
            with_pool!(db, |pool| pool.close().await);
            let file = db.url.trim_start_matches("sqlite://").trim_end_matches("?mode=rwc");
            std::fs::write(file, include_bytes!("../../../data/store-v1.sqlite3")).unwrap();
            db.pool = Pool::connect(&db.url).await;
        }
        Kind::Postgres => db.run(include_str!("../../../data/store-v1.postgres.sql")).await,
        Kind::MySql => db.run(include_str!("../../../data/store-v1.mysql.sql")).await,
    }
    let db = migrated(db).await;
    let expected = [
        (Admin, Target::global()),
        (Editor, Target::class::<Team>()),
        (Banned, Target::id::<Team>(-7)),
        (Reviewer, thing("007 é")),
        (Reviewer, thing(uuid::Uuid::from_u128(0xab << 120 | 1))),
        (Reviewer, thing(u64::MAX)),
    ];
    assert_eq!(load(&db, ANN).await, roles(expected.clone()));
    assert_eq!(load(&db, thing("")).await, roles([(Editor, ANN.into())]));
    let ban: StoredGrant<Role> = store!(db, grants(ANN)).unwrap().remove(2);
    assert_eq!(ban.granted_at(), UNIX_EPOCH + Duration::from_micros(1_700_000_000_000_003));
    assert_eq!(ban.expires_at(), Some(UNIX_EPOCH + Duration::from_hours(9_028_800)));

    // What is written today finds those rows.
    for (role, target) in expected {
        store!(db, revoke(ANN, role, target)).unwrap();
    }
    assert_eq!(rows(&db).await, 2);
}

async fn the_sql_files_serve_as_sqlx_migrations(db: Database) {
    assert!(matches!(store!(db, check_schema()), Err(StoreError::NotMigrated)));
    let folder = db.translate("../../extras/acl-sql/migrations/{sqlite|postgres|mysql}");
    let files = Migrator::new(std::path::Path::new(&folder)).await.unwrap();
    with_pool!(db, |pool| files.run(pool).await.unwrap());
    store!(db, check_schema()).unwrap();
    store!(db, replace(ANN, [Admin], CREW)).unwrap();
    assert_eq!(rows(&migrated(db).await).await, 1);
}

async fn it_leaves_the_applications_migrations_alone(db: Database) {
    let folder = tempfile::tempdir().unwrap();
    for (file, table) in [("1_people.sql", "people"), ("2_teams.sql", "teams")] {
        std::fs::write(folder.path().join(file), format!("CREATE TABLE {table} (id BIGINT)"))
            .unwrap();
        let own = Migrator::new(folder.path()).await.unwrap();
        with_pool!(db, |pool| own.run(pool).await.unwrap());
        store!(db, migrate()).unwrap();
    }
    assert_eq!((rows_in(&db, "_sqlx_migrations").await, rows(&db).await), (2, 0));
}

async fn a_newer_schema_is_an_error(database: Database) {
    let db = migrated(database).await;
    db.run("UPDATE acl_grants_schema SET version = 2").await;
    for result in [store!(db, migrate()), store!(db, check_schema())] {
        let expected = "the role store has schema version 2, and this release of acl knows only up to 1; upgrade acl";
        assert_eq!(result.unwrap_err().to_string(), expected);
    }
}

async fn a_migration_that_was_cut_short_is_finished(database: Database) {
    let db = migrated(database).await;
    store!(db, grant(ANN, Admin, CREW)).unwrap();
    for damage in ["DELETE FROM acl_grants_schema", "DROP TABLE acl_grants_schema"] {
        db.run(damage).await;
        assert!(store!(db, replace(ANN, [Editor], CREW)).is_err());
        store!(db, migrate()).unwrap();
        store!(db, check_schema()).unwrap();
    }
    assert_eq!(load(&db, ANN).await, roles([(Admin, CREW.into())]));
}

async fn migrating_never_commits_the_callers_transaction(db: Database) {
    with_pool!(db, |pool| {
        let mut transaction = pool.begin().await.unwrap();
        let result = STORE.migrate(&mut *transaction).await;
        assert_eq!(result.is_ok(), db.kind != Kind::MySql, "{result:?}");
        transaction.rollback().await.unwrap();
    });
    assert!(matches!(store!(db, check_schema()), Err(StoreError::NotMigrated)));
}

async fn the_table_can_have_another_name(database: Database) {
    let db = migrated(database).await;
    for name in ["order".to_owned(), "x".repeat(48)] {
        let other = RoleStore::with_table(name.clone()).unwrap();
        let loaded: Roles<Role> = with_pool!(db, |pool| {
            other.migrate(pool).await.unwrap();
            other.grant(pool, ANN, Admin, CREW).await.unwrap();
            other.replace(pool, ANN, [Editor], CREW).await.unwrap();
            other.load(pool, ANN).await.unwrap()
        });
        assert_eq!(
            (loaded, rows_in(&db, &name).await, rows(&db).await),
            (roles([(Editor, CREW.into())]), 1, 0)
        );
    }
    for name in ["", "Grants", "acl_grants_schema", "a.b", "a\"; --", &"x".repeat(49)] {
        assert!(matches!(
            RoleStore::with_table(name.to_owned()),
            Err(StoreError::InvalidTableName { .. })
        ));
    }
}

on_each_database!(
    version_1_opens,
    the_sql_files_serve_as_sqlx_migrations,
    it_leaves_the_applications_migrations_alone,
    a_newer_schema_is_an_error,
    a_migration_that_was_cut_short_is_finished,
    migrating_never_commits_the_callers_transaction,
    the_table_can_have_another_name,
);
