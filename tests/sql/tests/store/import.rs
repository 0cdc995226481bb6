use acl::sql::{Acl9, StoreError};
use acl::{Roles, Target};
use acl_sql_tests::{Person, Role, Team};
use uuid::Uuid;

use super::{STORE, Thing, load, migrated, roles, rows, store, thing};
use crate::acl9;
use crate::database::{Database, Kind};

const DUMP: &str = include_str!("../../../data/acl9-database.sql");

async fn imported_users_decide_as_they_did_under_acl9(database: Database) {
    let db = migrated(database).await;
    if db.kind == Kind::Sqlite {
        db.run(DUMP).await;
    } else {
        db.run(
            r#"CREATE TABLE roles (id BIGINT PRIMARY KEY, name VARCHAR(255), authorizable_type VARCHAR(255),
                authorizable_id INTEGER, "system" INTEGER, created_at TEXT, updated_at TEXT);
            CREATE TABLE roles_users (user_id BIGINT, role_id BIGINT)"#,
        )
        .await;
        db.run(
            &DUMP.lines().filter(|line| line.starts_with("INSERT INTO roles")).collect::<String>(),
        )
        .await;
    }
    let source = Acl9::held_by::<Person>()
        .class::<acl9::Section>("Section")
        .class::<acl9::Article>("Article");
    let grants = acl9::recorded_roles().iter().map(Roles::len).sum::<usize>();
    for _ in 0..2 {
        let report = store!(db, import_acl9::<acl9::Role>(&source)).unwrap();
        assert_eq!((report.mapped(), report.unmapped()), (grants, &[][..]));
        assert_eq!(usize::try_from(rows(&db).await), Ok(grants));
    }
    let mut users = Vec::new();
    for id in 1..=11 {
        users.push(store!(db, load(&Person { id })).unwrap());
    }
    acl9::assert_recorded_decisions(users);
}

const OWN_TABLES: &str = r#"
CREATE TABLE "group" (id BIGINT PRIMARY KEY, name VARCHAR(40), authorizable_type VARCHAR(40), authorizable_id VARCHAR(40));
CREATE TABLE "user" (account_id {TEXT|UUID|CHAR(36)}, "group" BIGINT);
INSERT INTO "group" VALUES (1, 'Editor', 'Crew::Team', '7'), (2, 'blocked', NULL, NULL), (3, 'janitor', NULL, NULL),
    (4, 'admin', 'Planet', '1'), (5, 'admin', NULL, '1'), (6, 'admin', 'Crew::Team', 'seven'), (7, 'admin', NULL, NULL);
"#;

fn own_source() -> Acl9 {
    let source = Acl9::held_by::<Thing<Uuid>>().class::<Team>("Crew::Team");
    source.roles_table("group").join_table("user").holder_column("account_id").role_column("group")
}

async fn each_row_that_cannot_be_mapped_is_reported(database: Database) {
    let (db, account) = (migrated(database).await, Uuid::from_u128(5));
    db.run(OWN_TABLES).await;
    let links = [1, 1, 2, 3, 4, 5, 6, 9].map(|role| format!("('{account}', {role}), ")).concat();
    db.run(&format!(r#"INSERT INTO "user" VALUES {links} (NULL, 7)"#)).await;

    let lapsed = std::time::SystemTime::UNIX_EPOCH;
    store!(db, grant_until(thing(account), Role::Banned, Target::global(), lapsed)).unwrap();
    let report = store!(db, import_acl9::<Role>(&own_source())).unwrap();
    let mut problems: Vec<_> = report.unmapped().iter().map(ToString::to_string).collect();
    problems.sort();
    assert_eq!(
        problems,
        [
            format!(r#"holder {account}, role 3: there is no role named "janitor""#),
            format!(r#"holder {account}, role 4: the class "Planet" is not mapped to a type"#),
            format!("holder {account}, role 5: its role has an object's id but no class"),
            format!(r#"holder {account}, role 6: "seven" is not an id of "teams""#),
            format!("holder {account}, role 9: there is no such role, or it has no name"),
            "holder NULL, role 7: it has no holder".to_owned(),
        ]
    );
    let expected = roles([(Role::Editor, Target::id::<Team>(7)), (Role::Banned, Target::global())]);
    assert_eq!((report.mapped(), load(&db, thing(account)).await), (3, expected));
}

async fn an_import_that_fails_leaves_nothing(database: Database) {
    let db = migrated(database).await;
    db.run(OWN_TABLES).await;
    let links: Vec<_> = (1..=2_500).map(|n| format!("('{}', 7)", Uuid::from_u128(n))).collect();
    db.run(&format!(r#"INSERT INTO "user" VALUES {}"#, links.join(", "))).await;
    // The last batch is refused.
    let last = Uuid::from_u128(2_500);
    db.run(&format!(
        "{{CREATE TRIGGER refuse BEFORE INSERT ON acl_grants WHEN new.holder_id = '{last}' BEGIN SELECT RAISE(ABORT, 'no'); END\
         |ALTER TABLE acl_grants ADD CHECK (holder_id <> '{last}')|ALTER TABLE acl_grants ADD CHECK (holder_id <> '{last}')}}"
    ))
    .await;
    let result = with_pool!(db, |pool| {
        let pool = pool.clone();
        tokio::spawn(async move { STORE.import_acl9::<Role>(&pool, &own_source()).await })
            .await
            .unwrap()
    });
    assert!(matches!(result, Err(StoreError::Database(_))), "{result:?}");
    assert_eq!(rows(&db).await, 0);
}

on_each_database!(
    imported_users_decide_as_they_did_under_acl9,
    each_row_that_cannot_be_mapped_is_reported,
    an_import_that_fails_leaves_nothing,
);
