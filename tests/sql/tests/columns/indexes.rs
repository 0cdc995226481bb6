//! Exact tests of a column still use its index. These read `EXPLAIN`, with default settings.

use acl::prelude::*;
use acl::{Scope, scope};
use chrono::{DateTime, Utc};
use sqlx::{QueryBuilder, Row};
use uuid::Uuid;

use super::listing::Session;
use crate::database::{Database, Kind, Pool};
use crate::shop::Mood;

const SCHEMA: &str = "
{|CREATE TYPE mood AS ENUM ('calm', 'glad', 'angry');|}
CREATE TABLE t (
    n INTEGER PRIMARY KEY, owner INTEGER NOT NULL, name {TEXT COLLATE NOCASE|text|VARCHAR(26)} NOT NULL,
    code CHAR(26) {||CHARACTER SET latin1} NOT NULL, email {TEXT COLLATE NOCASE|citext|VARCHAR(26)} NOT NULL,
    token CHAR(36) NOT NULL, raw {BLOB|uuid|BINARY(16)} NOT NULL, mood {TEXT|mood|VARCHAR(9)} NOT NULL,
    pinned BOOLEAN NOT NULL, due {DATETIME|timestamptz|DATETIME} NOT NULL, team {INTEGER|text|INTEGER} NOT NULL
);
INSERT INTO t {WITH RECURSIVE s (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM s WHERE i < 30000)||}
SELECT i, i, concat('n', i), concat('é', i), concat('e', i), {hex(randomblob(16))|md5(i::text)|md5(i)},
    {randomblob(16)|md5(i::text)::uuid|unhex(md5(i))},
    (CASE WHEN i % 1000 = 0 THEN 'calm' WHEN i % 1000 = 1 THEN 'angry' ELSE 'glad' END){|::mood|}, i % 1000 = 0,
    {datetime(i * 3600, 'unixepoch')|to_timestamp(i * 3600)|from_unixtime(i * 3600)}, i % 10
FROM {s|generate_series(1, 30000) AS i|(SELECT seq AS i FROM seq_1_to_30000) AS s};
CREATE INDEX by_owner ON t (owner); CREATE UNIQUE INDEX by_name ON t (name); CREATE UNIQUE INDEX by_code ON t (code);
CREATE INDEX by_email ON t (email); CREATE UNIQUE INDEX by_token ON t (token); CREATE INDEX by_raw ON t (raw);
CREATE INDEX by_pinned ON t (pinned); CREATE INDEX by_due ON t (due);
{CREATE INDEX only_calm ON t (n) WHERE mood = 'calm'|CREATE INDEX only_calm ON t (n) WHERE mood = 'calm'|DO 0};
ANALYZE {||TABLE} t;
";

#[derive(acl::Object)]
#[acl(table = "t")]
struct Item {
    #[acl(id)]
    n: i32,
    owner: i32,
    name: String,
    code: String,
    #[acl(stored_as = "citext")]
    email: String,
    #[acl(stored_as = "text")]
    token: Uuid,
    raw: Uuid,
    #[acl(stored_as = "enum")]
    mood: Mood,
    #[acl(column = "mood")]
    undeclared_mood: Mood,
    pinned: bool,
    due: DateTime<Utc>,
    team: String,
}

async fn plan<T: acl::Table>(database: &Database, scope: &Scope<T>) -> String {
    let explain = "EXPLAIN {QUERY PLAN||FORMAT=JSON} SELECT * FROM t WHERE ";
    let column = if database.kind == Kind::Sqlite { 3 } else { 0 };
    with_pool!(database, |pool| {
        let mut query = QueryBuilder::new(database.translate(explain));
        scope.push_to(&mut query);
        let rows = query.build().fetch_all(pool).await.unwrap();
        rows.iter().map(|row| row.get_unchecked::<String, _>(column) + "\n").collect()
    })
}

async fn uses<T: acl::Table>(database: &Database, scope: Scope<T>, index: &str) {
    let plan = plan(database, &scope).await;
    let is_used = match database.kind {
        Kind::Sqlite => plan.contains(index) && !plan.contains("SCAN t\n"),
        Kind::Postgres => plan.contains(index) && !plan.contains("Seq Scan"),
        Kind::MySql => {
            plan.contains(&format!(r#""key": "{index}""#))
                && !["ALL", "index"].iter().any(|scan| {
                    plan.contains(&format!("\"t\",\n          \"access_type\": \"{scan}\""))
                })
        }
    };
    assert!(is_used, "{scope} does not use {index}:\n{plan}");
}

/// `t` as its own parent, through a column that is both the key and the id.
macro_rules! parent_by {
    ($(#[$option:meta])? $column:literal, $type:ty) => {{
        #[derive(acl::Object)]
        #[acl(table = "t")]
        struct Child {
            #[acl(column = $column)]
            $(#[$option])?
            id: $type,
            #[acl(column = $column, belongs_to = Self)]
            $(#[$option])?
            parent_id: $type,
            parent: Option<Box<Self>>,
            owner: i32,
        }
        scope!(|t: Child| t.owner == 7 && t.parent.as_ref().is_some_and(|parent| parent.owner > 0))
    }};
}

async fn each_sort_of_column_is_looked_up(database: Database) {
    let database = &Session::new(database).await.database;
    database.run(SCHEMA).await;
    let (id, names) = (Uuid::from_u128(0xabc), ["n1", "n2"]);
    let late = DateTime::from_timestamp(29_990 * 3600, 0).unwrap();
    uses(database, scope!(|t: Item| t.name == "n7"), "by_name").await;
    uses(database, scope!(|t: Item| names.contains(&t.name.as_str()) || t.owner == 9), "by_name")
        .await;
    uses(database, scope!(|t: Item| t.code == "é7" || t.owner == 9), "by_code").await;
    uses(database, scope!(|t: Item| t.email == "e7"), "by_email").await;
    uses(database, scope!(|t: Item| t.token == id), "by_token").await;
    uses(database, scope!(|t: Item| t.raw == id || t.owner == 9), "by_raw").await;
    uses(database, scope!(|t: Item| t.pinned || t.owner < 9), "by_pinned").await;
    uses(database, scope!(|t: Item| t.due > late || t.owner == 9), "by_due").await;

    uses(database, parent_by!("name", String), "by_name").await;
    uses(database, parent_by!("code", String), "by_code").await;
    uses(database, parent_by!("email", String), "by_email").await;
    uses(database, parent_by!("raw", Uuid), "by_raw").await;
    uses(
        database,
        parent_by!(
            #[acl(stored_as = "text")]
            "token",
            Uuid
        ),
        "by_token",
    )
    .await;

    let owners: Vec<_> = (1..=1_001).collect();
    let names: Vec<_> = (0..1_001).map(|n| format!("n{n}")).collect();
    let listed = scope!(|t: Item| owners.contains(&t.owner) || t.n == 9);
    if database.kind == Kind::Postgres {
        // In a table this small it prefers a scan. It could use an index for a constant.
        assert!(plan(database, &listed).await.contains("(owner = ANY ('{1,2,3,"));
    } else {
        uses(database, listed, "by_owner").await;
        uses(database, scope!(|t: Item| names.contains(&t.name) || t.n == 9), "by_name").await;
    }
    if database.kind != Kind::MySql {
        uses(database, scope!(|t: Item| t.mood == Mood::Calm), "only_calm").await;
    }
}

#[tokio::test]
#[cfg_attr(not(feature = "servers"), ignore = "needs a server: run .ci/run")]
async fn postgres_estimates_and_hashes() {
    let session = Session::new(Database::new(Kind::Postgres).await).await;
    let database = &session.database;
    database.run(SCHEMA).await;
    database.run("CREATE INDEX by_mood ON t (mood)").await;
    let rows = async |scope: Scope<Item>| -> u32 {
        let plan = plan(database, &scope).await;
        plan.split("rows=").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap()
    };
    assert!((2_900..=3_000).contains(&rows(scope!(|t: Item| t.team == "3")).await));
    assert!(
        (29_000..=30_000).contains(&rows(scope!(|t: Item| t.undeclared_mood == Mood::Glad)).await)
    );
    assert!((25..=30).contains(&rows(scope!(|t: Item| t.undeclared_mood == Mood::Angry)).await));
    uses(database, scope!(|t: Item| t.undeclared_mood != Mood::Glad), "by_mood").await;

    // PostgreSQL hashes a list only if it is a constant of the column's own type.
    for length in [20, 1_000] {
        let owners: Vec<_> = (1..=length).collect();
        let plan = plan(database, &scope!(|t: Item| !owners.contains(&t.owner))).await;
        assert!(plan.contains(&format!(",{length}}}'::integer[])")), "{plan}");
    }

    // After five runs it would otherwise switch to a plan that parses the list for each row.
    let Pool::Postgres(pool) = &database.pool else { unreachable!() };
    let owners: Vec<_> = (1..=1_001).collect();
    for _ in 0..8 {
        assert_eq!(scope!(|t: Item| owners.contains(&t.owner)).count(pool).await.unwrap(), 1_001);
    }
    let counts = "SELECT generic_plans, custom_plans FROM pg_prepared_statements WHERE statement LIKE 'SELECT COUNT%'";
    assert_eq!(sqlx::query_as::<_, (i64, i64)>(counts).fetch_one(pool).await.unwrap(), (0, 8));
}

on_each_database!(each_sort_of_column_is_looked_up);
