//! Misplaced grants, and the start-up check.

use std::time::SystemTime;

use acl::Target;
use acl::sql::{Acl9, CheckReport, Finding, FindingKind, StoreError};
use acl_sql_tests::{Person, Team};

use self::Placed::{Banned, Member};
use super::{ANN, BOB, CREW, insert, migrated, rows, store};
use crate::database::{Database, Kind};

#[derive(Clone, Copy, Debug, PartialEq, acl::Role)]
enum Placed {
    #[acl(on = Team)]
    Member,
    #[acl(global, alias = "blocked")]
    Banned,
}

async fn check(db: &Database) -> CheckReport {
    store!(db, check::<Placed>()).unwrap()
}

fn kinds(findings: &[Finding]) -> Vec<FindingKind> {
    findings.iter().map(Finding::kind).collect()
}

async fn no_write_misplaces_a_grant(database: Database) {
    let db = migrated(database).await;
    store!(db, grant(ANN, Member, CREW)).unwrap();
    store!(db, grant(ANN, Member, Target::class::<Team>())).unwrap();
    let refusals = [
        store!(db, grant(ANN, Member, Target::global())),
        store!(db, grant_until(ANN, Member, BOB, SystemTime::now())),
        store!(db, replace(ANN, [Banned], CREW)),
    ];
    assert!(matches!(refusals[0], Err(StoreError::MisplacedGrant { .. })));
    assert_eq!(
        refusals.map(|refusal| refusal.unwrap_err().to_string()),
        [
            r#"the role "member" cannot be held globally"#,
            r#"the role "member" cannot be held on "people""#,
            r#"the role "banned" cannot be held on "teams""#,
        ]
    );

    db.run(
        "CREATE TABLE roles (id BIGINT, name TEXT, authorizable_type TEXT, authorizable_id BIGINT);
         CREATE TABLE roles_users (user_id BIGINT, role_id BIGINT);
         INSERT INTO roles VALUES (1, 'member', NULL, NULL); INSERT INTO roles_users VALUES (2, 1)",
    )
    .await;
    let report = store!(db, import_acl9::<Placed>(&Acl9::held_by::<Person>())).unwrap();
    let expected = r#"holder 2, role 1: the role "member" cannot be held globally"#;
    assert_eq!((report.mapped(), &*report.unmapped()[0].to_string()), (0, expected));
    assert_eq!(rows(&db).await, 2);
}

async fn a_stored_misplaced_grant_loads_and_can_be_taken_back(database: Database) {
    let db = migrated(database).await;
    for by_replace in [false, true] {
        insert(&db, "blocked", "teams", "1").await;
        assert!(store!(db, load::<Placed>(ANN)).unwrap().has(Banned, CREW));
        assert_eq!(kinds(check(&db).await.problems()), [FindingKind::MisplacedGrant]);
        if by_replace {
            store!(db, replace(ANN, [Member], CREW)).unwrap();
        } else {
            store!(db, revoke(ANN, Banned, CREW)).unwrap();
        }
        assert_eq!(check(&db).await, CheckReport::default());
    }
}

async fn one_report_has_every_bad_grant(database: Database) {
    let db = migrated(database).await;
    for (role, kind, id) in [
        ("member", "teams", "1"),
        ("member", "", ""),
        ("banned", "teams", "1"),
        ("banned", "teams", ""),
        ("Member", "teams", "1"),
        ("Member", "", ""),
        ("member", "teams", "01"),
    ] {
        insert(&db, role, kind, id).await;
    }
    db.run(
        "INSERT INTO acl_grants VALUES ('people', '', '', '', 'banned', 0, NULL),
            ('people', 'x', '', '', 'lapsed', 0, 1)",
    )
    .await;
    let expected = r#"the check found 5 problems
problem: acl_grants.role: the unknown role "Member" is in 2 grants, whose holders cannot be loaded; if it was renamed, add `#[acl(alias = "Member")]`
problem: acl_grants.target_kind: the role "banned" cannot be held on "teams", but is in 2 grants there; no rule looks for it there
problem: acl_grants.target_kind: the role "member" cannot be held globally, but is in 1 grant there; no rule looks for it there
problem: acl_grants.holder_id: the store would not have written the kind and id of 1 grant, such as the id ""
problem: acl_grants.target_id: the store would not have written the kind and id of 1 grant, such as the id "01""#;
    assert_eq!(check(&db).await.to_string(), expected);
}

async fn an_id_is_malformed_exactly_when_it_fails_the_load(database: Database) {
    let db = migrated(database).await;
    let uuid = uuid::Uuid::from_u128(0xab << 120).to_string();
    let (most, least) = (u128::MAX.to_string(), i128::MIN.to_string());
    let mut ids: Vec<_> = "0 -0 00 7 -7 +7 07 7- - --7 7.0 1e3 ７ text: text:é Text:a text x"
        .split(' ')
        .map(String::from)
        .collect();
    ids.extend([" 7", "7 ", "7\n", "\n7"].map(String::from));
    ids.extend([uuid.to_uppercase(), uuid.replace('-', ""), format!("{uuid}\n"), uuid]);
    ids.extend([most.replace("455", "456"), least.replace("728", "729"), most, least]);
    ids.extend([38, 39, 40].into_iter().flat_map(|digits| {
        ["9".repeat(digits), "1".repeat(digits), format!("-{}", "9".repeat(digits))]
    }));
    for id in ids {
        insert(&db, "member", "teams", &id).await;
        let loads = store!(db, load::<Placed>(ANN)).is_ok();
        assert_eq!(check(&db).await.is_ok(), loads, "{id:?}");
        db.run("DELETE FROM acl_grants").await;
    }
    if db.kind != Kind::Postgres {
        let id = "{CAST(x'3700' AS TEXT)||x'746578743aff'}";
        db.run(&format!(
            "INSERT INTO acl_grants VALUES ('people', '1', 'teams', {id}, 'member', 0, NULL)"
        ))
        .await;
        assert_eq!(kinds(check(&db).await.problems()), [FindingKind::MalformedRow]);
    }
}

async fn the_tables_and_their_indexes_are_checked(db: Database) {
    assert_eq!(kinds(check(&db).await.problems()), [FindingKind::MissingTable]);
    let db = migrated(db).await;
    for version in [0, 2] {
        db.run(&format!("UPDATE acl_grants_schema SET version = {version}")).await;
        assert_eq!(kinds(check(&db).await.problems()), [FindingKind::SchemaVersion]);
    }
    db.run("UPDATE acl_grants_schema SET version = 1").await;

    db.run("DROP INDEX {acl_grants_by_target|acl_grants_by_target|by_target ON acl_grants}").await;
    assert_eq!(kinds(&check(&db).await.into_result().unwrap()), [FindingKind::MissingIndex]);
    db.run("CREATE INDEX other_name ON acl_grants (target_kind, target_id)").await;
    assert_eq!(check(&db).await, CheckReport::default());

    db.run(
        "CREATE TABLE copied AS SELECT * FROM acl_grants; DROP TABLE acl_grants;
         ALTER TABLE copied RENAME TO acl_grants",
    )
    .await;
    let report = check(&db).await;
    assert_eq!(
        (kinds(report.problems()), report.advice().len()),
        (vec![FindingKind::MissingIndex], 2)
    );
}

on_each_database!(
    no_write_misplaces_a_grant,
    a_stored_misplaced_grant_loads_and_can_be_taken_back,
    one_report_has_every_bad_grant,
    an_id_is_malformed_exactly_when_it_fails_the_load,
    the_tables_and_their_indexes_are_checked,
);
