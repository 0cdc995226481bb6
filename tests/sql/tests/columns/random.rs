//! Memory and SQL agree for random column types, collations, indexes, settings and spellings.

use std::collections::BTreeMap;

use acl::{Scope, Table, scope};
use fastrand::Rng;
use uuid::Uuid;

use super::listing::{Listed, Session};
use super::samples::{self, Lists, Sample, TEXT_UUID_TYPES, TEXT_UUIDS};
use crate::database::{Database, Diesel, Kind};

const SETTINGS: Lists = [
    &[
        "PRAGMA case_sensitive_like = ON",
        "PRAGMA automatic_index = OFF",
        "PRAGMA reverse_unordered_selects = ON",
    ],
    &[
        "SET TIME ZONE 'America/New_York'",
        "SET TIME ZONE 'Asia/Kolkata'; SET DateStyle = 'SQL, DMY'; SET IntervalStyle = sql_standard",
        "SET enable_seqscan = off; SET jit = off; SET standard_conforming_strings = off",
        "RESET ALL",
    ],
    &[
        "SET time_zone = '+05:30'",
        "SET time_zone = '-08:00', collation_connection = utf8mb4_bin",
        "SET sql_mode = 'ANSI,NO_BACKSLASH_ESCAPES,STRICT_ALL_TABLES'",
        "SET sql_mode = 'PAD_CHAR_TO_FULL_LENGTH,STRICT_ALL_TABLES', collation_connection = utf8mb4_general_ci",
    ],
];

/// `ACL_TEST_SEED` tries other draws.
fn seeded() -> Rng {
    Rng::with_seed(std::env::var("ACL_TEST_SEED").map_or(11, |seed| seed.parse().unwrap()))
}

/// What one round has drawn.
#[derive(Debug)]
struct Round {
    #[expect(dead_code, reason = "a failure prints it")]
    schema: String,
    rows: BTreeMap<i64, [&'static str; 2]>,
    may_fail: bool,
}

impl Round {
    /// An index may pass over a spelling that only a scan can refuse, so no round has both.
    async fn draw(
        session: &mut Session,
        rng: &mut Rng,
        types: [&str; 2],
        spellings: &[&'static str],
        is_indexed: bool,
    ) -> Self {
        let settings = rng.choice(SETTINGS[session.database.kind as usize]).unwrap();
        session.set(settings).await;
        let mut schema = format!(
            "DROP TABLE IF EXISTS t; CREATE TABLE t (n BIGINT, v {}, w {});",
            types[0], types[1]
        );
        if is_indexed {
            schema += "CREATE INDEX by_n ON t (n); CREATE INDEX by_v ON t (v); CREATE INDEX by_w ON t (w);";
        }
        session.try_run(schema.clone()).await.unwrap();
        let (odd, usual): (Vec<&str>, Vec<_>) =
            spellings.iter().partition(|text| text.starts_with('!'));
        let odd = rng.choice(odd).filter(|_| !is_indexed && rng.bool()).map(|text| &text[1..]);
        let spellings: Vec<_> = usual.into_iter().chain(odd).chain(["NULL"]).collect();
        let mut rows = BTreeMap::new();
        for (n, w) in (1..).zip(&spellings) {
            let v = if rng.u8(..3) == 0 { w } else { rng.choice(&spellings).unwrap() };
            // Not every type can hold every value.
            for v in [v, "NULL"] {
                if session.try_run(format!("INSERT INTO t VALUES ({n}, {v}, {w})")).await.is_ok() {
                    rows.insert(n, [v, w]);
                    break;
                }
            }
        }
        Self { schema: schema + settings, rows, may_fail: odd.is_some() }
    }

    /// `verdicts` has the answer in memory for each row that the library can read.
    fn compare(&self, about: &str, listed: Listed, verdicts: &BTreeMap<i64, bool>) {
        match listed {
            Ok(listed) => {
                let differs = |(n, verdict): &(&i64, &bool)| listed.contains(n) != **verdict;
                let wrong =
                    verdicts.iter().filter(differs).map(|(n, verdict)| (self.rows[n], verdict));
                assert_eq!(wrong.collect::<Vec<_>>(), [], "{about}\n{self:?}");
            }
            Err(error) => {
                assert!(self.may_fail && error.contains("acl: t."), "{about}: {error}\n{self:?}");
            }
        }
    }
}

async fn agree<S: Sample>(session: &mut Session, rng: &mut Rng) {
    let kind = session.database.kind;
    let (types, mut compared) = (S::TYPES[kind as usize], 0);
    for (w_type, is_indexed) in types.iter().flat_map(|w_type| [(w_type, false), (w_type, true)]) {
        let types = [*rng.choice(types).unwrap(), *w_type];
        let round = Round::draw(session, rng, types, S::SPELLINGS[kind as usize], is_indexed).await;
        let (mut by_sqlx, mut by_diesel) = (BTreeMap::new(), BTreeMap::new());
        for (&n, [_, w]) in &round.rows {
            // A server's NULL is no value at all, which an unchecked read does not always notice.
            if kind == Kind::Sqlite || *w != "NULL" {
                by_sqlx.extend(S::by_sqlx(&session.database.pool, n).await.map(|row| (n, row)));
            }
            #[cfg_attr(not(feature = "servers"), expect(irrefutable_let_patterns))]
            if let Diesel::Sqlite(connection) = &mut session.diesel {
                by_diesel.extend(S::by_diesel(connection, n).map(|row| (n, row)));
            }
        }
        let by_diesel = if kind == Kind::Sqlite { &by_diesel } else { &by_sqlx };
        let read: Vec<_> = by_sqlx.values().chain(by_diesel.values()).collect();
        let mut row = || *rng.choice(&read).unwrap();
        for scope in [row().scopes(row()), row().scopes(row())].into_iter().flatten() {
            let verdicts = |rows: &BTreeMap<i64, S>| -> BTreeMap<_, _> {
                rows.iter().map(|(n, row)| (*n, scope.contains(row))).collect()
            };
            let [sqlx, sea_orm, diesel] = session.list(&scope).await;
            // SeaORM reads through sqlx, but refuses a NULL for a field that is not an `Option`.
            let mut for_sea_orm = verdicts(&by_sqlx);
            for_sea_orm.retain(|n, _| round.rows[n][1] != "NULL");
            compared += usize::from(sqlx.is_ok()) * by_sqlx.len();
            round.compare(&format!("sqlx: {scope}"), sqlx, &verdicts(&by_sqlx));
            round.compare(&format!("SeaORM: {scope}"), sea_orm, &for_sea_orm);
            round.compare(&format!("Diesel: {scope}"), diesel, &verdicts(by_diesel));
        }
    }
    assert!(compared >= 100, "only {compared} answers for {}", std::any::type_name::<S>());
}

async fn text_and_bytes(database: Database) {
    let (session, rng) = (&mut Session::new(database).await, &mut seeded());
    agree::<samples::Text>(session, rng).await;
    agree::<samples::Citext>(session, rng).await;
    agree::<samples::Bytes>(session, rng).await;
}

async fn numbers_and_enums(database: Database) {
    let (session, rng) = (&mut Session::new(database).await, &mut seeded());
    // Each type lacks one of its enum's variants.
    let types =
        "CREATE TYPE state AS ENUM ('alive', 'draft'); CREATE TYPE mood AS ENUM ('glad', 'calm')";
    session.database.run(&format!("{{SELECT 1|{types}|DO 0}}")).await;
    agree::<samples::Integer>(session, rng).await;
    agree::<samples::Flag>(session, rng).await;
    agree::<samples::Label>(session, rng).await;
    agree::<samples::NamedLabel>(session, rng).await;
}

async fn uuids(database: Database) {
    let (session, rng) = (&mut Session::new(database).await, &mut seeded());
    agree::<samples::BinaryUuid>(session, rng).await;
    agree::<samples::TextUuid>(session, rng).await;
}

async fn dates_and_times(database: Database) {
    let (session, rng) = (&mut Session::new(database).await, &mut seeded());
    agree::<samples::Instant>(session, rng).await;
    agree::<samples::Naive>(session, rng).await;
    agree::<samples::Offset>(session, rng).await;
    agree::<samples::Primitive>(session, rng).await;
    agree::<samples::Day>(session, rng).await;
}

/// `t` is its own parent: `v` is the key and `w` the id. Gives a scope for each way to reach a parent.
macro_rules! family {
    ($name:ident, $(#[$key:meta])? key, $(#[$id:meta])? id, $type:ty) => {{
        #[derive(acl::Object)]
        #[acl(table = "t")]
        struct $name {
            n: i64,
            #[acl(belongs_to = Self, name = parent)]
            $(#[$key])?
            v: Option<$type>,
            #[acl(id)]
            $(#[$id])?
            w: $type,
            parent: Option<Box<Self>>,
        }
        |n: i64| {
            let of_one = scope!(|t: $name| t.parent.as_ref().is_some_and(|parent| parent.n == n));
            let of_many = scope!(|t: $name| t.parent.as_ref().is_some_and(|parent| parent.n >= n));
            let or_own = scope!(|t: $name| t.n == -1).or(of_one.clone());
            let or_many = scope!(|t: $name| t.n < -1).or(of_many.clone());
            [of_one, or_own, of_many, or_many]
        }
    }};
}

/// `read` gives the key and the id of a row, in a form that is equal where the Rust values are.
async fn parents_agree<T: Table>(
    session: &mut Session,
    round: &Round,
    scopes: [Scope<T>; 4],
    n: i64,
    read: fn(Vec<u8>) -> Option<Vec<u8>>,
) {
    let mut rows = BTreeMap::new();
    for n in round.rows.keys().copied().filter(|n| round.rows[n][1] != "NULL") {
        let Some(row) = samples::Bytes::by_sqlx(&session.database.pool, n).await else { continue };
        rows.insert(n, (row.v.and_then(read), read(row.w)));
    }
    for (index, scope) in scopes.iter().enumerate() {
        let parents = rows.iter().filter(|(own, _)| **own == n || index >= 2 && **own > n);
        let ids: Vec<_> = parents.filter_map(|(_, (_, id))| id.as_ref()).collect();
        let verdicts = rows
            .iter()
            .map(|(n, (key, _))| (*n, key.as_ref().is_some_and(|key| ids.contains(&key))));
        let verdicts = verdicts.collect();
        // Each purpose reaches the parent in its own way.
        for (purpose, scope) in
            [scope.clone(), scope.for_list(), scope.for_one_row()].iter().enumerate()
        {
            for listed in session.list(scope).await {
                round.compare(&format!("{scope}, purpose {purpose}"), listed, &verdicts);
            }
        }
    }
}

async fn keys_and_ids(database: Database) {
    const IDS: &[&str] = &["'a'", "'A'", "'a '", "'ab'", "'é'", "'É'", "'2026-03-01'"];
    let (session, rng) = (&mut Session::new(database).await, &mut seeded());
    let kind = session.database.kind as usize;
    let by_text = family!(ByText, key, id, String);
    let by_spelling = family!(
        BySpelling,
        #[acl(stored_as = "text")]
        key,
        #[acl(stored_as = "text")]
        id,
        Uuid
    );
    let to_binary = family!(
        ToBinary,
        #[acl(stored_as = "text")]
        key,
        id,
        Uuid
    );
    let to_text = family!(
        ToText,
        key,
        #[acl(stored_as = "text")]
        id,
        Uuid
    );
    let uuid = |bytes: Vec<u8>| match bytes.len() {
        16 => Some(bytes),
        _ => Some(Uuid::try_parse_ascii(bytes.trim_ascii()).ok()?.as_bytes().to_vec()),
    };
    for id_type in samples::TEXT_TYPES[kind] {
        // A server may refuse to compare two types, which the start-up check reports.
        let key_type =
            if kind == 0 { rng.choice(samples::TEXT_TYPES[0]).unwrap() } else { id_type };
        let is_indexed = rng.bool();
        let round = Round::draw(session, rng, [key_type, id_type], IDS, is_indexed).await;
        for n in [rng.i64(1..=3), rng.i64(4..=6)] {
            parents_agree(session, &round, by_text(n), n, Some).await;
        }
    }
    for id_type in TEXT_UUID_TYPES[kind] {
        let types = [*rng.choice(TEXT_UUID_TYPES[kind]).unwrap(), *id_type];
        let (is_indexed, n) = (rng.bool(), rng.i64(1..5));
        let round = Round::draw(session, rng, types, &TEXT_UUIDS[..10], is_indexed).await;
        parents_agree(session, &round, by_spelling(n), n, uuid).await;

        let binary = ["BLOB", "uuid", "BINARY(16)"][kind];
        let bytes = ["x'a0eebc999c0b4ef8bb6d6bb9bd380a11'", TEXT_UUIDS[0]][usize::from(kind == 1)];
        let round = Round { rows: [(1, [""; 2]), (2, [""; 2])].into(), ..round };
        for (types, values, is_key_text) in [
            ([*id_type, binary], [TEXT_UUIDS[3], bytes], true),
            ([binary, *id_type], [bytes, TEXT_UUIDS[1]], false),
        ] {
            let ([v, w], [key, id]) = (types, values);
            let table = format!(
                "DROP TABLE t; CREATE TABLE t (n BIGINT, v {v}, w {w});
                INSERT INTO t VALUES (1, NULL, {id}), (2, {key}, {id})"
            );
            session.try_run(table).await.unwrap();
            if is_key_text {
                parents_agree(session, &round, to_binary(1), 1, uuid).await;
            } else {
                parents_agree(session, &round, to_text(1), 1, uuid).await;
            }
        }
    }
}

on_each_database!(text_and_bytes, numbers_and_enums, uuids, dates_and_times, keys_and_ids);
