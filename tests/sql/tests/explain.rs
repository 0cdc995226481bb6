//! What each database's `EXPLAIN` says of a scope's queries, so that a full scan cannot come back
//! unnoticed.

use acl::prelude::*;
use acl::{Roles, Scope, Target};
use sqlx::{QueryBuilder, Row};

use crate::database::{Database, Kind};
use crate::shop::{Role, User};

/// 20,000 tasks in 2,000 projects, in 1,000 orgs.
const SCHEMA: &str = "
CREATE TABLE digits (d BIGINT);
INSERT INTO digits VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9);
CREATE TABLE numbers AS SELECT a.d * 10000 + b.d * 1000 + c.d * 100 + d.d * 10 + e.d AS n
    FROM digits a, digits b, digits c, digits d, digits e WHERE a.d < 2;
CREATE TABLE orgs (id {INTEGER|BIGINT|BIGINT} PRIMARY KEY, owner_id BIGINT NOT NULL);
CREATE TABLE projects (id {INTEGER|BIGINT|BIGINT} PRIMARY KEY, org_id BIGINT NOT NULL, archived BOOLEAN NOT NULL);
CREATE TABLE tasks (id {INTEGER|BIGINT|BIGINT} PRIMARY KEY, project_id BIGINT NOT NULL, assignee_id BIGINT NOT NULL, title TEXT);
INSERT INTO orgs SELECT n, n FROM numbers WHERE n < 1000;
INSERT INTO projects SELECT n, n % 1000, n % 19 = 0 FROM numbers WHERE n < 2000;
INSERT INTO tasks SELECT n, n % 2000, n % 1999, REPLACE('xxxx', 'x', 'A title of some length. ') FROM numbers;
CREATE INDEX orgs_by_owner ON orgs (owner_id);
CREATE INDEX projects_by_org ON projects (org_id);
CREATE INDEX tasks_by_project ON tasks (project_id);
CREATE INDEX tasks_by_assignee ON tasks (assignee_id);
ANALYZE {||TABLE orgs, projects, tasks};
";

#[derive(acl::Object)]
#[acl(table = "orgs")]
struct Org {
    id: i64,
    owner_id: i64,
}

#[derive(acl::Object)]
#[acl(table = "projects")]
struct Project {
    id: i64,
    #[acl(belongs_to = Org)]
    org_id: i64,
    org: Option<Org>,
    archived: bool,
}

#[derive(acl::Object)]
#[acl(table = "tasks")]
struct Task {
    id: i64,
    #[acl(belongs_to = Project)]
    project_id: i64,
    project: Option<Project>,
    assignee_id: i64,
}

acl::access_control! {
    policy tasks(user: User, task: Task) {
        actions on task: Parent, Either, Denied, Deep, Wide;
        scopes: Parent, Either, Denied, Deep, Wide;

        allow Editor of task.project.org;
        allow logged_in to Either, Denied, Deep, Wide if task.assignee_id == user.id;
        allow logged_in to Deep if task.project.org.owner_id == user.id;
        allow logged_in to Wide if task.project_id == user.id;
        deny all to Denied if task.project.archived;
    }
}

/// For an editor of this many orgs.
fn scopes(orgs: i64) -> [Scope<Task>; 5] {
    let roles: Roles<_> = (0..orgs).map(|id| (Role::Editor, Target::id::<Org>(id))).collect();
    let user = User { id: 42, roles };
    [
        tasks::Parent.scope(&user),
        tasks::Either.scope(&user),
        tasks::Denied.scope(&user),
        tasks::Deep.scope(&user),
        tasks::Wide.scope(&user),
    ]
}

/// The steps of a database's plan, one to a line. MariaDB's are `select_type table type key Extra`.
struct Explained(Kind, String);

impl Explained {
    async fn of(database: &Database, start: &str, scope: &Scope<Task>, end: &str) -> Self {
        let columns: &[usize] = match database.kind {
            Kind::Sqlite => &[3],
            Kind::Postgres => &[0],
            Kind::MySql => &[1, 2, 3, 5, 9],
        };
        let lines: Vec<_> = with_pool!(database, |pool| {
            let explain = database.translate("EXPLAIN {QUERY PLAN||} SELECT * FROM tasks WHERE ");
            let mut query = QueryBuilder::new(explain + start);
            scope.push_to(&mut query);
            let rows = query.push(end).build().fetch_all(pool).await.unwrap();
            let cells = rows.iter().map(|row| {
                let cell = |&index| row.get_unchecked::<Option<&str>, usize>(index).unwrap_or("-");
                columns.iter().map(cell).collect::<Vec<_>>().join(" ")
            });
            cells.collect()
        });
        Self(database.kind, lines.join("\n"))
    }

    /// Whether the plan has any of the texts given for its database.
    fn has(&self, by_database: [&[&str]; 3]) -> bool {
        by_database[self.0 as usize].iter().any(|text| self.1.contains(text))
    }

    fn reads_every_task(&self) -> bool {
        let in_order = self.0 == Kind::Postgres && self.1.contains("Backward using tasks_pkey");
        in_order
            || self.has([&["SCAN tasks"], &["Seq Scan on tasks"], &["tasks ALL", "tasks index "]])
    }

    fn searches_by_project(&self) -> bool {
        self.1.contains("tasks_by_project")
    }

    fn sorts(&self) -> bool {
        self.has([&["B-TREE FOR ORDER BY"], &["Sort"], &["filesort"]])
    }

    /// Whether some subquery runs once, to list all the parents that pass.
    fn lists_parents(&self) -> bool {
        self.has([
            &["LIST SUBQUERY"],
            &["hashed", "Hash", "InitPlan"],
            &["MATERIALIZED", "DERIVED"],
        ])
    }

    /// Whether some subquery runs for each task.
    fn looks_parents_up(&self) -> bool {
        self.has([&["CORRELATED", " EXISTS "], &["= tasks.project_id)"], &["DEPENDENT"]])
    }
}

const PAGE: &str = " ORDER BY id DESC LIMIT 50";

async fn each_purpose_gets_its_plan(database: Database) {
    database.run(SCHEMA).await;
    for scope in scopes(2) {
        for (stated, end) in [(scope.for_list(), ""), (scope.for_page(), PAGE)] {
            let plan = Explained::of(&database, "", &stated, end).await;
            assert!(plan.searches_by_project() && !plan.reads_every_task(), "{scope}\n{}", plan.1);
        }
    }
    for scope in scopes(900).into_iter().chain([acl::scope!(|task: Task| !task.project.archived)]) {
        let page = Explained::of(&database, "", &scope.for_page(), PAGE).await;
        assert!(page.reads_every_task() && !page.sorts(), "{scope}\n{}", page.1);
        assert!(!page.lists_parents(), "{scope}\n{}", page.1);
    }
    for scope in scopes(900) {
        let list = Explained::of(&database, "", &scope.for_list(), "").await;
        assert!(list.lists_parents() || !list.looks_parents_up(), "{scope}\n{}", list.1);
    }
    for scope in scopes(2).into_iter().chain(scopes(900)) {
        for (start, stated) in [("id = 7 AND ", scope.for_one_row()), ("", scope.with_id(7))] {
            let find = Explained::of(&database, start, &stated, "").await;
            let by_key: [&[_]; 3] = [
                &["SEARCH tasks USING INTEGER PRIMARY KEY"],
                &["using tasks_pkey"],
                &["tasks const"],
            ];
            assert!(find.has(by_key) && !find.reads_every_task(), "{scope}\n{}", find.1);
            assert!(!find.searches_by_project() && !find.lists_parents(), "{scope}\n{}", find.1);
        }
    }
}

on_each_database!(each_purpose_gets_its_plan);
