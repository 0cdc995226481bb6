//! A scope's queries against the same ones written by hand, on a million articles.

use std::cell::RefCell;
use std::hint::black_box;
use std::path::Path;

use acl::prelude::*;
use acl::{Roles, Target};
use acl_benches::compiled::{Article, Role, Section, User, articles};
use acl_benches::databases;
use acl_benches::timing::{Entry, medians};
use sqlx::{Postgres, QueryBuilder, Row, Sqlite};

const TABLE: &str = "
CREATE TABLE articles (
    id {id} PRIMARY KEY, section_id BIGINT NOT NULL, author_id BIGINT NOT NULL,
    published BOOLEAN NOT NULL, locked BOOLEAN NOT NULL
);
WITH RECURSIVE ids (id) AS (SELECT CAST(1 AS BIGINT) UNION ALL SELECT id + 1 FROM ids WHERE id < 1000000)
INSERT INTO articles
SELECT id, id * 7919 % 1009 % 50, id * 104729 % 100003, id * 31 % 97 < 68, id * 17 % 101 < 5 FROM ids;
CREATE INDEX by_section ON articles (section_id);
CREATE INDEX by_author ON articles (author_id);
ANALYZE;";

const SECTIONS: [i64; 2] = [3, 17];
const REVIEWED: [i64; 10] =
    [5, 90, 1_234, 40_000, 77_777, 250_001, 500_500, 600_013, 800_008, 999_999];

#[derive(Clone, Copy, Debug)]
enum List {
    Show,
    Update,
}

/// An author who edits two sections and reviews ten articles.
fn user() -> User {
    let sections = SECTIONS.map(|id| (Role::Editor, Target::id::<Section>(id)));
    let reviewed = REVIEWED.map(|id| (Role::Reviewer, Target::id::<Article>(id)));
    User { id: 42, roles: sections.into_iter().chain(reviewed).collect::<Roles<_>>() }
}

/// The drivers' many bounds make this shorter as a macro than as a generic function.
macro_rules! compare {
    ($database:ident, $connection:expr, $runtime:expr, $explain:literal, $plan_column:literal) => {
        let (connection, user) = (RefCell::new($connection), user());
        let by_scope = |list, start: &str, end| {
            let mut query = QueryBuilder::<$database>::new(start);
            match list {
                List::Show => articles::Show.scope(&user).push_to(&mut query),
                List::Update => articles::Update.scope(&user).push_to(&mut query),
            }
            query.push(end);
            query
        };
        let by_hand = |list, start: &str, end| {
            let mut query = QueryBuilder::<$database>::new(start);
            query.push(match list {
                List::Show => "(published OR ",
                List::Update => "NOT locked AND (",
            });
            query.push("author_id = ").push_bind(user.id).push(" OR section_id IN (");
            query.push_bind(SECTIONS[0]).push(", ").push_bind(SECTIONS[1]).push(")");
            if matches!(list, List::Show) {
                let mut ids = query.push(" OR id IN (").separated(", ");
                for id in REVIEWED {
                    ids.push_bind(id);
                }
                query.push(")");
            }
            query.push(")").push(end);
            query
        };
        let rows = |mut query: QueryBuilder<$database>| {
            $runtime.block_on(query.build().fetch_all(&mut **connection.borrow_mut())).unwrap()
        };
        for list in [List::Show, List::Update] {
            for (what, start, end, times) in [
                ("page", "SELECT * FROM articles WHERE ", " ORDER BY id DESC LIMIT 50", 200),
                ("count", "SELECT COUNT(*) FROM articles WHERE ", "", 3),
            ] {
                let numbers = |query| rows(query).iter().map(|row| row.get(0)).collect::<Vec<i64>>();
                assert_eq!(numbers(by_scope(list, start, end)), numbers(by_hand(list, start, end)));
                let explain = format!("{} {start}", $explain);
                let indexes = |query| indexes(rows(query).iter().map(|row| row.get($plan_column)));
                let plans = (indexes(by_hand(list, &explain, end)), indexes(by_scope(list, &explain, end)));

                let [hand, scope] = medians([
                    Entry::new(times, || (0..times).for_each(|_| drop(rows(by_hand(list, start, end))))),
                    Entry::new(times, || (0..times).for_each(|_| drop(rows(by_scope(list, start, end))))),
                ]);
                println!(
                    "{} {list:?} {what}: by hand {:.3} ms, scope {:.3} ms, ratio {:.2}; indexes {:?} and {:?}",
                    stringify!($database), hand / 1e6, scope / 1e6, scope / hand, plans.0, plans.1,
                );
            }
        }
    };
}

fn main() {
    let runtime = databases::runtime();
    let table = |id| sqlx::raw_sql(sqlx::AssertSqlSafe(TABLE.replace("{id}", id)));

    let mut sqlite = runtime
        .block_on(databases::sqlite(&Path::new(env!("CARGO_TARGET_TMPDIR")).join("scopes.db")));
    runtime.block_on(table("INTEGER").execute(&mut sqlite)).unwrap();
    compare!(Sqlite, &mut sqlite, runtime, "EXPLAIN QUERY PLAN", 3);

    let mut postgres = runtime.block_on(databases::postgres("scopes"));
    runtime.block_on(table("BIGINT").execute(&mut postgres)).unwrap();
    runtime.block_on(sqlx::raw_sql("VACUUM").execute(&mut postgres)).unwrap();
    compare!(Postgres, &mut postgres, runtime, "EXPLAIN", 0);

    let user = user();
    let render = || {
        let mut query = QueryBuilder::<Postgres>::new("SELECT * FROM articles WHERE ");
        articles::Show.scope(black_box(&user)).push_to(&mut query);
        black_box(query);
    };
    let mut find = |id: i64| {
        let query = sqlx::query_as::<_, Article>("SELECT * FROM articles WHERE id = $1").bind(id);
        runtime.block_on(query.fetch_one(&mut postgres)).unwrap();
    };
    let [rendering, finding] = medians([
        Entry::new(20_000, || (0..20_000).for_each(|_| render())),
        Entry::new(2_000, || (1..=2_000).for_each(&mut find)),
    ]);
    println!(
        "building and rendering {:.2} µs, a query by key {:.1} µs, ratio 1/{:.0}",
        rendering / 1e3,
        finding / 1e3,
        finding / rendering,
    );
}

fn indexes(plan: impl Iterator<Item = String>) -> Vec<&'static str> {
    let plan: String = plan.collect();
    let names = ["articles_pkey", "PRIMARY KEY", "by_author", "by_section"];
    names.into_iter().filter(|name| plan.contains(name)).collect()
}
