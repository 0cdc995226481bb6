//! One schema for each tenant.

use std::fmt::Debug;
use std::sync::{Arc, Mutex};

use acl::sql::{Finding, FindingKind, Page, RoleStore, StoreError};
use acl_sql_tests::Role::{self, Admin, Editor};
use sqlx::{AssertSqlSafe, Connection, PgConnection};
use tracing::instrument::WithSubscriber;
use tracing::span::{Attributes, Id, Record};
use tracing::{Event, Level, Metadata, Subscriber};

use super::{ANN, CREW, STORE, migrated, rows, store};
use crate::database::{Database, Kind};

static OWN: RoleStore = RoleStore::new().in_current_schema();

async fn each_schema_has_its_own_grants(database: Database) {
    let db = migrated(database).await;
    store!(db, grant(ANN, Admin, CREW)).unwrap();
    let name = db.url.rsplit('/').next().unwrap();
    let sql = |text: &str| sqlx::raw_sql(AssertSqlSafe(db.translate(text)));
    with_pool!(db, |pool| {
        // One connection serves both tenants, so it has the other's statements in its cache.
        let mut connection = pool.acquire().await.unwrap().detach();
        for round in 0..2 {
            for (tenant, role) in [("a", Admin), ("b", Editor)] {
                let schema = format!("{name}_{tenant}");
                let enter = format!(
                    "CREATE SCHEMA IF NOT EXISTS {schema}; {{|SET search_path = {schema}, public|USE {schema}}}"
                );
                sql(&enter).execute(&mut connection).await.unwrap();
                if round == 0 {
                    assert!(OWN.load::<Role>(&mut connection, ANN).await.is_err());
                    OWN.migrate(&mut connection).await.unwrap();
                    assert!(OWN.load::<Role>(&mut connection, ANN).await.unwrap().is_empty());
                    OWN.replace(&mut connection, ANN, [role], CREW).await.unwrap();
                }
                let roles = OWN.load::<Role>(&mut connection, ANN).await.unwrap();
                assert_eq!(roles.granted_on(CREW), role.into());
                assert!(OWN.check::<Role>(&mut connection).await.unwrap().is_ok());
            }
        }
        OWN.forget(&mut connection, ANN).await.unwrap();
    });
    assert_eq!(rows(&db).await, 1);
}

on_each_server!(each_schema_has_its_own_grants);

#[tokio::test]
async fn sqlite_keeps_to_the_main_database() {
    let (shared, db) = (migrated(Database::new(Kind::Sqlite).await).await, "sqlite::memory:");
    store!(shared, grant(ANN, Admin, CREW)).unwrap();
    let file = shared.url.trim_start_matches("sqlite://").trim_end_matches("?mode=rwc");
    let mut connection = sqlx::SqliteConnection::connect(db).await.unwrap();
    let attach = sqlx::query("ATTACH ? AS shared").bind(format!("file:{file}?mode=rw"));
    attach.execute(&mut connection).await.unwrap();
    assert!(STORE.has(&mut connection, ANN, Admin, CREW).await.unwrap());
    assert!(OWN.has(&mut connection, ANN, Admin, CREW).await.is_err());

    OWN.migrate(&mut connection).await.unwrap();
    OWN.grant(&mut connection, ANN, Editor, CREW).await.unwrap();
    OWN.replace(&mut connection, ANN, [Editor], CREW).await.unwrap();
    assert!(!OWN.has(&mut connection, ANN, Admin, CREW).await.unwrap());
    assert_eq!(rows(&shared).await, 1);
}

mod search_path {
    use super::*;

    /// A connection whose current schema is empty, while `public` has a grant of Ann's.
    async fn tenant(db: &Database) -> PgConnection {
        store!(db, migrate()).unwrap();
        store!(db, grant(ANN, Admin, CREW)).unwrap();
        let mut connection = PgConnection::connect(&db.url).await.unwrap();
        let enter = r#"CREATE SCHEMA "A b"; SET search_path = "A b", public"#;
        sqlx::raw_sql(enter).execute(&mut connection).await.unwrap();
        connection
    }

    async fn no_call_reaches_the_shared_table(db: Database) {
        let tenant = &mut tenant(&db).await;
        let results = [
            OWN.check_schema(&mut *tenant).await,
            OWN.load::<Role>(&mut *tenant, CREW).await.map(drop),
            OWN.has(&mut *tenant, ANN, Admin, CREW).await.map(drop),
            OWN.holders(&mut *tenant, Admin, CREW, Page::first(9)).await.map(drop),
            OWN.grant(&mut *tenant, ANN, Editor, CREW).await,
            OWN.revoke(&mut *tenant, ANN, Admin, CREW).await,
            OWN.replace(&mut *tenant, ANN, [Editor], CREW).await,
            OWN.forget(&mut *tenant, ANN).await,
            OWN.purge_expired(&mut *tenant).await.map(drop),
        ];
        for (index, result) in results.iter().enumerate() {
            assert!(matches!(result, Err(StoreError::NotMigrated)), "call {index}: {result:?}");
        }
        let report = OWN.check::<Role>(&mut *tenant).await.unwrap();
        assert_eq!(report.problems()[0].kind(), FindingKind::MissingTable);

        OWN.migrate(&mut *tenant).await.unwrap();
        OWN.grant(&mut *tenant, ANN, Editor, CREW).await.unwrap();
        assert_eq!(OWN.granted_on(tenant, ANN, CREW).await.unwrap(), Editor.into());
        assert_eq!(rows(&db).await, 1);
    }

    async fn a_missing_schema_does_not_fall_back_to_the_next(db: Database) {
        let tenant = &mut tenant(&db).await;
        for path in ["typo, public", r#""A, c", public"#, r#""$user", typo, public"#] {
            let enter = AssertSqlSafe(format!("SET search_path = {path}"));
            sqlx::raw_sql(enter).execute(&mut *tenant).await.unwrap();
            let loaded = OWN.load::<Role>(&mut *tenant, ANN).await;
            assert!(matches!(loaded, Err(StoreError::NotMigrated)), "{path}: {loaded:?}");
            assert!(OWN.grant(&mut *tenant, ANN, Editor, CREW).await.is_err(), "{path}");
            let migrated = OWN.migrate(&mut *tenant).await;
            assert!(matches!(migrated, Err(StoreError::MissingSchema)), "{path}: {migrated:?}");
        }
        for path in ["DEFAULT", "public, typo"] {
            let enter = AssertSqlSafe(format!("SET search_path = {path}"));
            sqlx::raw_sql(enter).execute(&mut *tenant).await.unwrap();
            OWN.migrate(&mut *tenant).await.unwrap();
            assert!(OWN.has(&mut *tenant, ANN, Admin, CREW).await.unwrap(), "{path}");
        }
        assert_eq!(rows(&db).await, 1);
    }

    async fn sharing_a_table_works_and_is_reported(db: Database) {
        let (tenant, warnings) = (&mut tenant(&db).await, Warnings::default());
        STORE.migrate(db.postgres()).with_subscriber(warnings.clone()).await.unwrap();
        STORE.migrate(&mut *tenant).with_subscriber(warnings.clone()).await.unwrap();
        let logged = warnings.0.lock().unwrap().clone();
        let expected = r#"in the schema "public", but the current schema is "A b""#;
        assert!(logged.len() == 1 && logged[0].contains(expected), "{logged:?}");

        assert!(STORE.has(&mut *tenant, ANN, Admin, CREW).await.unwrap());
        let report = STORE.check::<Role>(tenant).await.unwrap();
        let kinds: Vec<_> = report.problems().iter().map(Finding::kind).collect();
        assert_eq!(kinds, [FindingKind::OtherSchema]);
    }

    on_postgres!(
        a_missing_schema_does_not_fall_back_to_the_next,
        no_call_reaches_the_shared_table,
        sharing_a_table_works_and_is_reported
    );
}

/// Keeps the messages of the library's warnings.
#[derive(Clone, Default)]
struct Warnings(Arc<Mutex<Vec<String>>>);

impl Subscriber for Warnings {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.target().starts_with("acl") && *metadata.level() == Level::WARN
    }

    fn event(&self, event: &Event) {
        event.record(&mut |field: &tracing::field::Field, value: &dyn Debug| {
            if field.name() == "message" {
                self.0.lock().unwrap().push(format!("{value:?}"));
            }
        });
    }

    fn new_span(&self, _: &Attributes) -> Id {
        Id::from_u64(1)
    }

    fn record(&self, _: &Id, _: &Record) {}
    fn record_follows_from(&self, _: &Id, _: &Id) {}
    fn enter(&self, _: &Id) {}
    fn exit(&self, _: &Id) {}
}
