//! Assertions, the access table and coverage.

use std::panic::{AssertUnwindSafe, catch_unwind};

use acl::Target;
use acl::testing::{
    AccessTable, Rule, assert_guarded_by, assert_public_routes, assert_scope_law, assert_scoped_by,
    untested_rules,
};

use super::{Article, Role, Section, articles, sections, user};
use crate::web::model::{clients, notes};

fn failure(assertion: impl FnOnce()) -> String {
    *catch_unwind(AssertUnwindSafe(assertion)).unwrap_err().downcast().unwrap()
}

#[test]
fn a_failed_assertion_explains_itself() {
    let (author, locked) = (user(0, []), Article { locked: true, ..Article::default() });
    acl::assert_allowed!(articles::Index, None);
    acl::assert_allowed!(articles::Action::Show, &author, &locked);
    acl::assert_denied!(articles::Update, &author, &locked,);

    let message = failure(|| acl::assert_allowed!(articles::Update, &author, &locked));
    assert!(
        message.starts_with("expected it to be allowed, but articles::Update is denied"),
        "{message}"
    );
    let deciding = message.lines().find(|line| line.starts_with('>')).unwrap();
    assert!(deciding.contains("if article.locked  (tests/engine/testing/mod.rs:"), "{deciding}");
    assert!(failure(|| acl::assert_denied!(articles::Index, None)).contains("allow all to Index"));
}

#[test]
fn a_forgotten_parent_is_no_denial() {
    acl::access_control! {
        policy filed(user: super::User, article: Article) {
            actions on article: Read;
            allow all if article.section.as_ref().is_some_and(|section| section.archived);
        }
    }
    let unloaded = Article { section_id: Some(1), ..Article::default() };
    let message = failure(|| acl::assert_denied!(filed::Read, None, &unloaded));
    assert!(message.starts_with("expected the rules to deny it"), "{message}");
}

/// A panic hook is global, so the failure is watched in a process of its own.
#[test]
fn a_failure_points_at_the_test() {
    let line = line!() + 2;
    if std::env::var_os("ACL_FAIL").is_some() {
        acl::assert_denied!(articles::Index, None);
    }
    let mut again = std::process::Command::new(std::env::current_exe().unwrap());
    let output = again
        .arg("a_failure_points_at_the_test")
        .arg("--no-capture")
        .env("ACL_FAIL", "1")
        .output()
        .unwrap();
    assert!(
        String::from_utf8_lossy(&output.stderr)
            .contains(&format!("panicked at {}:{line}:", file!()))
    );
}

#[test]
fn a_table_is_markdown_and_feeds_coverage() {
    let (admin, author) = (user(1, [(Role::Admin, Target::global())]), user(0, []));
    let (draft, locked) = (Article::default(), Article { locked: true, ..Article::default() });
    let table =
        AccessTable::new([("Admin", Some(&admin)), ("Zoë | *", Some(&author)), ("Visitor", None)])
            .actions(articles::Action::ALL, "a draft", &draft)
            .actions(&articles::Action::ALL[..3], "a locked\none", &locked)
            .row("news", |user| sections::Read.explain(user, &Section { id: 1, archived: true }));
    let expected = r"
| On           | Action  | Admin | Zoë \| \* | Visitor |
| ------------ | ------- | ----- | --------- | ------- |
| articles     | index   | yes   | yes       | yes     |
| a draft      | show    | yes   | yes       | no      |
| a draft      | update  | yes   | yes       | no      |
| a draft      | destroy | yes   | no        | no      |
| a locked one | show    | yes   | yes       | no      |
| a locked one | update  | no    | no        | no      |
| news         | read    | yes   | no        | no      |
";
    assert_eq!(table.to_string(), expected[1..]);
    let texts = |rules: Vec<Rule>| rules.iter().map(Rule::text).collect::<Vec<_>>();
    assert_eq!(
        texts(untested_rules(articles::Action::ALL, table.cases())),
        [
            // The superuser also meets the rule for editors.
            "allow Admin",
            "allow all to Show if article.published",
            "allow Editor of article.section",
            "deny Banned except Index, Show"
        ],
    );
    // Two rules allow this case, so it tests neither.
    assert_eq!(
        texts(untested_rules(&[articles::Index], [articles::Index.explain(&admin)])),
        ["allow Admin", "allow all to Index"]
    );
}

#[test]
fn a_scope_check_names_the_rows_that_differ() {
    let row = |id| Article { id, published: id < 3, ..Article::default() };
    let check = |rows: &[i64], listed: &[i64]| {
        let [rows, listed] =
            [rows, listed].map(|ids| ids.iter().copied().map(row).collect::<Vec<_>>());
        assert_scope_law(articles::Show, None, &(), &rows, &listed);
    };
    check(&[1, 2, 3], &[2, 1]);
    let message = failure(|| check(&[1, 2, 3, 4], &[2, 2, 3, 9]));
    let rows = message
        .lines()
        .filter(|line| line.starts_with("row"))
        .map(|line| line.split(',').next().unwrap());
    assert_eq!(
        rows.collect::<Vec<_>>(),
        [
            "row 1 is not listed",
            "row 2 is listed more than once",
            "row 3 is listed",
            "row 9 is listed"
        ]
    );
    assert!(failure(|| check(&[], &[])).starts_with("the table has no rows"));
}

#[test]
fn routes_are_checked() {
    let router = crate::web::with_axum::plain();
    assert_guarded_by(router.routes(), "GET /notes", clients::Index);
    assert_scoped_by(router.routes(), "GET /notes", notes::Update);
    assert_public_routes(router.routes(), &["GET /health", "GET /status/{code}"]);
    assert_eq!(
        failure(|| assert_guarded_by(router.routes(), "DELETE /notes/{id}", notes::Update)),
        "expected the check `notes::Update`, but the route is `DELETE /notes/{id} notes::Show`",
    );
    assert!(
        failure(|| assert_scoped_by(router.routes(), "GET /none", notes::Show))
            .starts_with("there is no route")
    );
    assert_eq!(
        failure(|| assert_public_routes(router.routes(), &["GET /mine", "GET /status/{code}"])),
        r#"public but not listed: ["GET /health"]; listed but not public: ["GET /mine"]"#,
    );
}
