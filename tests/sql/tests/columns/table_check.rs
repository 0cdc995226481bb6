//! The start-up check of a model against its real table.

use acl::Table;
use acl::sql::FindingKind::{
    self, InexactType, InexactValue, MissingColumn, MissingIndex, MissingTable, UnusedIndex,
};
use acl::sql::{CheckReport, Finding, check_table, check_table_with_diesel};
use chrono::NaiveDateTime;
use uuid::Uuid;

use super::listing::Session;
use crate::database::{Database, Kind};
use crate::shop::{Mood, Order};
use crate::world::World;

/// sqlx and Diesel must report the same.
async fn checked<T: Table>(database: &Database) -> CheckReport {
    let report = with_pool!(database, |pool| check_table::<T>(pool).await.unwrap());
    let by_diesel =
        with_diesel!(database.diesel(), |connection| check_table_with_diesel::<T>(connection));
    assert_eq!(by_diesel.unwrap(), report);
    report
}

fn places(findings: &[Finding]) -> Vec<(FindingKind, &str, &str)> {
    findings
        .iter()
        .map(|found| (found.kind(), found.table(), found.column().unwrap_or_default()))
        .collect()
}

async fn a_sound_model_gets_advice_at_most(database: Database) {
    let world = World::new(database).await;
    let report = checked::<Order>(&world.database).await;
    assert!(report.is_ok(), "{report}");
    let unindexed = [("order", "group"), ("order", "shelf_id"), ("group", "parent_id")];
    assert_eq!(
        places(report.advice()),
        unindexed.map(|(table, column)| (MissingIndex, table, column))
    );

    let indexes =
        r#"CREATE INDEX a ON "order" ("group", size); CREATE INDEX b ON "order" (size, shelf_id)"#;
    world.database.run(indexes).await;
    let advice = checked::<Order>(&world.database).await.into_result().unwrap();
    assert_eq!(
        advice.iter().filter_map(Finding::column).collect::<Vec<_>>(),
        ["shelf_id", "parent_id"]
    );
}

#[derive(acl::Object)]
#[acl(table = "folders")]
struct Folder {
    id: String,
}

/// Rules can only name it, so it needs no table.
#[derive(acl::Object)]
struct Owner {
    id: i64,
}

#[derive(acl::Object)]
#[acl(table = "docs")]
struct Doc {
    id: i64,
    #[acl(belongs_to = Folder)]
    folder_id: String,
    folder: Option<Folder>,
    #[acl(belongs_to = Owner)]
    owner_id: i64,
    #[acl(column = "Score")]
    rating: f64,
    #[acl(skip)]
    _cached: bool,
}

async fn missing_tables_and_columns_are_problems(database: Database) {
    let report = checked::<Doc>(&database).await;
    assert_eq!(
        places(report.problems()),
        [(MissingTable, "docs", ""), (MissingTable, "folders", "")]
    );

    database
        .run("CREATE TABLE docs (id BIGINT PRIMARY KEY, folder_id VARCHAR(9), owner_id BIGINT); CREATE TABLE folders (name TEXT)")
        .await;
    let report = checked::<Doc>(&database).await;
    assert_eq!(
        places(report.problems()),
        [(MissingColumn, "docs", "Score"), (MissingColumn, "folders", "id")]
    );
    let error = report.into_result().unwrap_err().to_string();
    assert!(
        error.starts_with(
            "the check found 2 problems\nproblem: docs.Score: there is no such column"
        ),
        "{error}"
    );
}

async fn a_view_needs_no_index_and_a_schema_is_kept(database: Database) {
    #[derive(acl::Object)]
    #[acl(table = "folders", schema = "main")]
    struct InMain {
        id: String,
    }
    database.run("CREATE TABLE base (name VARCHAR(9)); CREATE VIEW folders AS SELECT name AS id FROM base").await;
    assert_eq!(checked::<Folder>(&database).await, CheckReport::default());
    // Only SQLite has a schema of that name.
    let report = checked::<InMain>(&database).await;
    let missing = (database.kind != Kind::Sqlite).then_some((MissingTable, "main.folders", ""));
    assert_eq!(places(report.problems()), Vec::from_iter(missing));
}

/// The problem or the advice about `t.v`, for a field on a column of that type with that value.
macro_rules! finding {
    ($session:expr, $(#[$option:meta])? $type:ty, $sql_type:expr, $value:expr) => {{
        #[derive(acl::Object)]
        #[acl(table = "t")]
        struct Model {
            #[acl(id)]
            n: i64,
            $(#[$option])?
            v: $type,
        }
        finding::<Model>($session, $sql_type, $value).await
    }};
}

async fn finding<T: Table>(
    session: &Session,
    sql_type: &str,
    value: &str,
) -> Option<(FindingKind, String)> {
    session.table(sql_type, &[value]).await;
    session.database.run("CREATE INDEX by_v ON t (v); CREATE INDEX by_n ON t (n)").await;
    let report = checked::<T>(&session.database).await;
    let mut findings = report.problems().iter().chain(report.advice());
    let first = findings.next().map(|found| (found.kind(), found.to_string()));
    assert!(findings.next().is_none(), "{report}");
    first
}

#[track_caller]
fn assert_found(found: Option<(FindingKind, String)>, kind: FindingKind, words: &str) {
    let (found, message) = found.unwrap();
    assert!(
        found == kind && message.starts_with("t.v: ") && message.contains(words),
        "{found:?} {message}"
    );
}

async fn types_that_cannot_be_compared_are_problems(database: Database) {
    const UUID: &str = "'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'";
    const MIXED: &str = "'A0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'";
    let session = &Session::new(database).await;
    assert_found(finding!(session, i64, "VARCHAR(9)", "'1'"), InexactType, "with an integer");
    assert_found(finding!(session, Uuid, "CHAR(36)", UUID), InexactType, r#"stored_as = "text""#);
    assert_eq!(
        finding!(
            session,
            #[acl(stored_as = "text")]
            Uuid,
            "CHAR(36)",
            UUID
        ),
        None
    );
    assert_found(
        finding!(
            session,
            #[acl(stored_as = "text")]
            Uuid,
            "CHAR(36)",
            MIXED
        ),
        InexactValue,
        "one case",
    );

    let time = finding!(session, NaiveDateTime, "VARCHAR(20)", "'2026-5-1 8:00:00'");
    match session.database.kind {
        Kind::Sqlite => {
            assert_found(time, InexactValue, "RFC 3339");
            assert_found(finding!(session, Uuid, "UUID", UUID), InexactValue, "holds text");
            assert_eq!(finding!(session, Uuid, "TEXT", "randomblob(16)"), None);
            assert_found(finding!(session, String, "TEXT", "x'61'"), InexactValue, "not text");
            assert_found(finding!(session, i64, "INTEGER", "1.5"), InexactValue, "not an integer");
            assert_found(
                finding!(session, chrono::NaiveDate, "DATE", "'2026-5-1'"),
                InexactValue,
                "YYYY",
            );
        }
        Kind::Postgres => {
            assert_found(time, InexactType, "with a time");
            session
                .database
                .run("CREATE DOMAIN code AS text; CREATE TYPE mood AS ENUM ('calm', 'glad')")
                .await;
            assert_eq!(finding!(session, String, "code", "'a'"), None);
            assert_eq!(finding!(session, Mood, "mood", "'calm'"), None);
            assert_found(
                finding!(session, Mood, "text", "'calm'"),
                InexactType,
                "whose type is `mood`",
            );
            assert_found(
                finding!(
                    session,
                    #[acl(stored_as = "enum")]
                    Mood,
                    "mood",
                    "'calm'"
                ),
                InexactType,
                "`angry`",
            );
        }
        Kind::MySql => {
            assert_found(time, InexactType, "with a time");
            assert_found(finding!(session, Uuid, "BINARY(36)", UUID), InexactType, "binary(36)");
            assert_found(finding!(session, Uuid, "VARBINARY(36)", UUID), InexactValue, "16 bytes");
        }
    }
}

async fn an_index_that_needs_a_declaration_gets_advice(database: Database) {
    let session = &Session::new(database).await;
    if session.database.kind == Kind::Postgres {
        assert_found(
            finding!(session, String, "citext", "'a'"),
            UnusedIndex,
            r#"stored_as = "citext""#,
        );
        assert_eq!(
            finding!(
                session,
                #[acl(stored_as = "citext")]
                String,
                "citext",
                "'a'"
            ),
            None
        );
        session.database.run("CREATE TYPE mood AS ENUM ('calm', 'glad', 'angry')").await;
        let partial = "mood); CREATE INDEX calm ON t (n) WHERE (v = 'calm'";
        assert_found(
            finding!(session, Mood, partial, "'calm'"),
            UnusedIndex,
            r#"stored_as = "enum""#,
        );
        assert_eq!(
            finding!(
                session,
                #[acl(stored_as = "enum")]
                Mood,
                partial,
                "'calm'"
            ),
            None
        );
    } else {
        assert_found(
            finding!(session, bool, "BOOLEAN", "1"),
            UnusedIndex,
            r#"stored_as = "0_or_1""#,
        );
        assert_eq!(
            finding!(
                session,
                #[acl(stored_as = "0_or_1")]
                bool,
                "BOOLEAN",
                "1"
            ),
            None
        );
        assert_found(
            finding!(
                session,
                #[acl(stored_as = "0_or_1")]
                bool,
                "BOOLEAN",
                "2"
            ),
            InexactValue,
            "0 nor 1",
        );
    }
}

async fn a_key_must_be_comparable_with_its_parents_id(database: Database) {
    let database = Session::new(database).await.database;
    database
        .run(
            r#"CREATE TABLE folders (id CHAR(9) {COLLATE NOCASE|COLLATE "C"|COLLATE utf8mb4_unicode_ci} PRIMARY KEY);
            INSERT INTO folders VALUES ('a');
            CREATE TABLE docs (id BIGINT, folder_id TEXT {|COLLATE blind|}, owner_id BIGINT, "Score" REAL)"#,
        )
        .await;
    let expected = match database.kind {
        Kind::Sqlite => &[][..],
        Kind::Postgres => &[(InexactType, "docs", "folder_id"), (InexactValue, "folders", "id")],
        Kind::MySql => &[(InexactType, "docs", "folder_id")],
    };
    assert_eq!(places(checked::<Doc>(&database).await.problems()), expected);

    if database.kind == Kind::MySql {
        let sets = "ALTER TABLE folders MODIFY id CHAR(9) CHARACTER SET latin1;
            ALTER TABLE docs MODIFY folder_id TEXT CHARACTER SET latin2";
        database.run(sets).await;
        assert_eq!(places(checked::<Doc>(&database).await.problems()), expected);
    }
}

on_each_database!(
    a_sound_model_gets_advice_at_most,
    missing_tables_and_columns_are_problems,
    a_view_needs_no_index_and_a_schema_is_kept,
    types_that_cannot_be_compared_are_problems,
    an_index_that_needs_a_declaration_gets_advice,
    a_key_must_be_comparable_with_its_parents_id,
);
