//! For each Rust type, the SQL types that can hold it and the spellings that they can store.
//!
//! Each list is for SQLite, PostgreSQL and MySQL, in that order. A spelling that starts with `!` may
//! make a query fail.

use acl::{Scope, scope};
use chrono::{DateTime, NaiveDate, NaiveDateTime, Utc};
use diesel::sql_types as st;
use sqlx::Row;
use time::{OffsetDateTime, PrimitiveDateTime};
use uuid::Uuid;

use crate::database::Pool;
use crate::shop::{Mood, State};

pub type Lists = [&'static [&'static str]; 3];

/// A row of `t (n, v, w)`. Both columns hold one type, and only the field `v` is an `Option`.
pub trait Sample: acl::Table + Sized + 'static {
    const TYPES: Lists;
    const SPELLINGS: Lists;

    /// `None` if sqlx cannot read the row.
    async fn by_sqlx(pool: &Pool, n: i64) -> Option<Self>;

    fn by_diesel(connection: &mut diesel::SqliteConnection, n: i64) -> Option<Self>;

    /// Every sort of test, with values from these rows.
    fn scopes(&self, other: &Self) -> Vec<Scope<Self>>;
}

macro_rules! sample {
    ($name:ident: $(#[$option:meta])? $type:ty, read as $raw:ty, $diesel:ty, $convert:expr;
     $types:expr, $spellings:expr, $filler:expr $(, |$a:ident| $more:expr)?) => {
        #[derive(Debug, acl::Object)]
        #[acl(table = "t")]
        pub struct $name {
            #[acl(id)]
            pub n: i64,
            $(#[$option])?
            pub v: Option<$type>,
            $(#[$option])?
            pub w: $type,
        }

        impl $name {
            fn new(n: i64, (v, w): (Option<$raw>, $raw)) -> Option<Self> {
                let convert: fn($raw) -> Option<$type> = $convert;
                let v = match v {
                    Some(raw) => Some(convert(raw)?),
                    None => None,
                };
                Some(Self { n, v, w: convert(w)? })
            }
        }

        impl Sample for $name {
            const TYPES: Lists = $types;
            const SPELLINGS: Lists = $spellings;

            /// Diesel does not check a server's types, so neither does this.
            async fn by_sqlx(pool: &Pool, n: i64) -> Option<Self> {
                let select = sqlx::AssertSqlSafe(format!("SELECT v, w FROM t WHERE n = {n}"));
                macro_rules! read {
                    ($pool:expr, $get:ident) => {{
                        let row = sqlx::query(select).fetch_one($pool).await.unwrap();
                        (row.$get(0).ok()?, row.$get(1).ok()?)
                    }};
                }
                Self::new(n, match pool {
                    Pool::Sqlite(pool) => read!(pool, try_get),
                    Pool::Postgres(pool) => read!(pool, try_get_unchecked),
                    Pool::MySql(pool) => read!(pool, try_get_unchecked),
                })
            }

            fn by_diesel(connection: &mut diesel::SqliteConnection, n: i64) -> Option<Self> {
                let select = format!("SELECT v, w FROM t WHERE n = {n}");
                let select = diesel::dsl::sql::<(st::Nullable<$diesel>, $diesel)>(&select);
                Self::new(n, diesel::RunQueryDsl::get_result(select, connection).ok()?)
            }

            fn scopes(&self, other: &Self) -> Vec<Scope<Self>> {
                let (a, b) = (&self.w, &other.v);
                let short = [self.w.clone(), other.w.clone()];
                let filler: fn(u16) -> $type = $filler;
                let long: Vec<_> = (0..1_100).map(filler).chain(short.clone()).collect();
                vec![
                    scope!(|t: $name| t.w == *a),
                    scope!(|t: $name| t.w != *a),
                    scope!(|t: $name| t.w < *a),
                    scope!(|t: $name| t.w <= *a),
                    scope!(|t: $name| t.w > *a),
                    scope!(|t: $name| t.w >= *a),
                    scope!(|t: $name| t.v == *b),
                    scope!(|t: $name| t.v != *b),
                    scope!(|t: $name| t.v.as_ref().is_some_and(|v| v <= a)),
                    scope!(|t: $name| t.v.is_none() || t.n == 3),
                    scope!(|t: $name| t.v.as_ref() == Some(&t.w)),
                    scope!(|t: $name| t.v.as_ref() < Some(&t.w)),
                    scope!(|t: $name| short.contains(&t.w) || t.n == 3),
                    scope!(|t: $name| !short.contains(&t.w)),
                    scope!(|t: $name| long.contains(&t.w)),
                    scope!(|t: $name| !long.contains(&t.w)),
                    $({ let $a = a; $more })?
                ]
            }
        }
    };
}

const LOOSE_TYPES: &[&str] =
    &["", "TEXT", "BLOB", "DATETIME", "TEXT COLLATE NOCASE", "TEXT COLLATE RTRIM"];

const MYSQL_TEXT: &[&str] = &[
    "VARCHAR(60)",
    "CHAR(60)",
    "VARCHAR(60) COLLATE utf8mb4_bin",
    "VARCHAR(60) COLLATE utf8mb4_unicode_nopad_ci",
    "VARCHAR(60) CHARACTER SET ascii",
    "VARCHAR(60) CHARACTER SET latin1",
    "VARCHAR(60) CHARACTER SET utf8mb3",
    "VARCHAR(60) CHARACTER SET cp1251",
    "VARCHAR(60) CHARACTER SET utf16",
    "VARBINARY(60)",
];

pub const TEXT_TYPES: Lists = [
    &["", "TEXT", "DATE", "STRING", "TEXT COLLATE NOCASE", "TEXT COLLATE RTRIM"],
    &[
        "text",
        "varchar(20)",
        "char(5)",
        "char(12)",
        "citext",
        "name",
        "text COLLATE blind",
        "text COLLATE \"C\"",
        "char(5) COLLATE \"en-x-icu\"",
    ],
    MYSQL_TEXT,
];

const TEXTS: &[&str] = &[
    "''",
    "'a'",
    "'A'",
    "'a '",
    "'ab'",
    "'ab   '",
    "'ab\t'",
    "'ab !'",
    "'a,b'",
    "'é'",
    "'É'",
    "'€'",
    "'ж'",
    "'😀'",
    "'2026'",
    "'2026-03-01'",
    "'2025-03-01'",
    "'007'",
    "'7'",
    "'1e3'",
    "'-'",
    "7",
    "1.5",
    "!x'6162'",
];

fn text(n: u16) -> String {
    format!("{n}{}", ["", "é", ",;", "😀"][usize::from(n % 4)])
}

sample!(Text: String, read as String, st::Text, Some; TEXT_TYPES, [TEXTS, TEXTS.split_at(23).0, TEXTS], text, |a| {
    let prefix: String = a.chars().take(4).collect();
    scope!(|t: Text| !t.w.starts_with(&prefix))
});

sample!(Citext: #[acl(stored_as = "citext")] String, read as String, st::Text, Some;
    [&["TEXT COLLATE NOCASE"], &["citext"], &["VARCHAR(20)"]], [TEXTS.split_at(23).0; 3], text);

sample!(Bytes: Vec<u8>, read as Vec<u8>, st::Binary, Some;
    [LOOSE_TYPES, &["bytea"], &["VARBINARY(9)", "BINARY(3)", "VARCHAR(9)", "VARCHAR(9) CHARACTER SET latin1"]],
    [
        &["x''", "x'61'", "x'41'", "x'6100'", "x'ff'", "'a'", "'A'", "'a '", "'é'", "CAST(x'ff' AS TEXT)"],
        &["''", "'a'", "'A'", "'a '", r"decode('ff00', 'hex')"],
        &["''", "'a'", "'A'", "'a '", "'é'", "x'6100'", "x'ff'"],
    ],
    |n| n.to_be_bytes().to_vec());

const NUMBERS: &[&str] = &["0", "1", "-1", "2", "9", "10", "32767", "-2147483648", "2147483647"];

sample!(Integer: i32, read as i32, st::Integer, Some;
    [&["", "INTEGER", "NUMERIC", "TEXT"], &["integer"], &["INT", "TINYINT", "BIGINT"]],
    [NUMBERS; 3], |n| i32::from(n) + 11);

sample!(Flag: bool, read as bool, st::Bool, Some;
    [&["", "BOOLEAN", "INTEGER"], &["boolean"], &["BOOLEAN", "INT", "BIT(1)"]],
    [&["0", "1", "2", "-1"], &["true", "false"], &["0", "1", "2", "-1"]], |_| true);

const LABELS: &[&str] = &["'draft'", "'alive'", "'on-hold'"];

sample!(Label: State, read as String, st::Text, |label| match &*label {
        "draft" => Some(State::Draft),
        "alive" => Some(State::Live),
        _ => (label == "on-hold").then_some(State::OnHold),
    };
    [LOOSE_TYPES, &["text", "citext", "text COLLATE blind", "state"], &["VARCHAR(9)", "ENUM('alive', 'draft')"]],
    [LABELS; 3], |_| State::Draft);

sample!(NamedLabel: Mood, read as String, st::Text, |label| match &*label {
        "calm" => Some(Mood::Calm),
        _ => (label == "glad").then_some(Mood::Glad),
    };
    [&["TEXT"], &["mood"], &["ENUM('glad', 'calm')"]], [&["'calm'", "'glad'"]; 3], |_| Mood::Angry);

fn uuid(n: u16) -> Uuid {
    Uuid::from_u128(u128::from(n) << 100 | 0xabc)
}

const BINARY_UUIDS: &[&str] = &[
    "x'00000000000000000000000000000000'",
    "x'a0eebc999c0b4ef8bb6d6bb9bd380a11'",
    "x'41eebc999c0b4ef8bb6d6bb9bd380a11'",
    "x'61eebc999c0b4ef8bb6d6bb9bd380a11'",
];

pub const TEXT_UUIDS: &[&str] = &[
    "'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'",
    "'A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11'",
    "'a0eebc999c0b4ef8bb6d6bb9bd380a11'",
    "'A0EEBC999C0B4EF8BB6D6BB9BD380A11'",
    "'{a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11}'",
    "'{B0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11}'",
    "'urn:uuid:b0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'",
    "'urn:uuid:A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11'",
    "'00000000-0000-0000-0000-000000000000'",
    "'9fffffffffffffffffffffffffffffff'",
    "!'a0EEbc99-9c0b-4ef8-bb6d-6bb9bd380a11'",
];

sample!(BinaryUuid: Uuid, read as Vec<u8>, st::Binary, |bytes| Uuid::from_slice(&bytes).ok();
    [LOOSE_TYPES, &["uuid"], &["BINARY(16)", "VARBINARY(16)"]],
    [BINARY_UUIDS, TEXT_UUIDS, BINARY_UUIDS], uuid);

pub const TEXT_UUID_TYPES: Lists = [
    &["TEXT", "UUID", "TEXT COLLATE NOCASE"],
    &["text", "varchar(50)", "char(36)", "citext", "text COLLATE blind"],
    &[
        "CHAR(36)",
        "VARCHAR(50) COLLATE utf8mb4_bin",
        "VARCHAR(50) CHARACTER SET ascii",
        "VARBINARY(50)",
    ],
];

sample!(TextUuid: #[acl(stored_as = "text")] Uuid, read as String, st::Text, |text| text.parse().ok();
    // PostgreSQL may test a long list before it looks at the spelling.
    TEXT_UUID_TYPES, [TEXT_UUIDS, TEXT_UUIDS.split_at(10).0, TEXT_UUIDS], uuid);

const TIME_TYPES: Lists = [
    &["", "TEXT", "DATETIME", "TEXT COLLATE NOCASE"],
    &["timestamp", "timestamptz", "timestamptz(0)"],
    &["DATETIME(6)", "DATETIME", "TIMESTAMP(6) NULL"],
];

const TIMES: Lists = [
    &[
        "'2026-05-01 10:00:00'",
        "'2026-05-01T10:00'",
        "'2026-05-01 10:00Z'",
        "'2026-05-01t10:00:00z'",
        "'2026-05-01T12:00:00+02:00'",
        "'2026-05-01T12:00:00+0200'",
        "'2026-05-01 12:00:00 +02:00'",
        "'2026-05-01 12:00+02'",
        "'2026-05-01T04:30:00−05:30'",
        "'2026-04-30T10:01:00-23:59'",
        "'2026-05-02T09:59:00+23:59'",
        "'2026-05-01 10:00:00.5'",
        "'2026-05-01T10:00:00.000000001Z'",
        "'2026-05-01T09:59:59.9999999999Z'",
        "'2016-12-31T23:59:60.5Z'",
        "'2016-12-31T23:59:59.999999999Z'",
        "'1969-12-31 23:59:59.25'",
        "'0000-01-01T00:00:00+01:00'",
        "'9999-12-31T23:59:59Z'",
        "'+262142-12-31T23:59:59.999999999+00:00'",
        "'-0001-02-28 00:00:00'",
        "''",
        "!1777629600",
        "!-1",
        "!julianday('2026-05-01 10:00:00.123')",
        "!julianday('2026-05-01 12:00')",
        "!julianday('1960-05-01 10:00:00.7')",
        "!'2026-5-1 9:00:00'",
        "!'2026-05-01  10:00:00'",
        "!' 2026-05-01 10:00:00'",
        "!'2026-05-01_10:00:00Z'",
    ],
    &[
        "'2026-05-01 10:00:00+00'",
        "'2026-05-01 12:00:00+02'",
        "'2026-05-01 10:00:00.000001+00'",
        "'2026-03-08 02:30:00+00'",
        "'2026-11-01 05:30:00+00'",
        "'2026-11-01 06:30:00+00'",
        "'0001-01-01 00:00:00.000001+00 BC'",
        "'9999-12-31 23:59:58.999999+00'",
    ],
    &[
        "'2026-05-01 10:00:00'",
        "'2026-05-01 12:00:00'",
        "'2026-05-01 10:00:00.000001'",
        "'1000-01-01 00:00:00'",
        "'0000-00-00 00:00:00'",
    ],
];

fn instant(n: u16) -> DateTime<Utc> {
    DateTime::from_timestamp(i64::from(n) * 86_400, 0).unwrap()
}

fn offset_time(n: u16) -> OffsetDateTime {
    crate::shop::to_time(instant(n))
}

sample!(Instant: DateTime<Utc>, read as DateTime<Utc>, st::TimestamptzSqlite, Some; TIME_TYPES, TIMES, instant);
sample!(Naive: NaiveDateTime, read as NaiveDateTime, st::Timestamp, Some;
    TIME_TYPES, TIMES, |n| instant(n).naive_utc());
sample!(Offset: OffsetDateTime, read as OffsetDateTime, st::TimestamptzSqlite, Some; TIME_TYPES, TIMES, offset_time);
sample!(Primitive: PrimitiveDateTime, read as PrimitiveDateTime, st::Timestamp, Some;
    TIME_TYPES, TIMES, |n| PrimitiveDateTime::new(offset_time(n).date(), time::Time::MIDNIGHT));

const DATES: &[&str] = &[
    "'2026-05-01'",
    "'2026-05-02'",
    "'2026-12-31'",
    "'0001-01-01'",
    "'9999-12-31'",
    "'0000-00-00'",
    "'+10000-01-01'",
    "'-0001-12-31'",
    "!'2026-5-1'",
    "!'+2026-05-01'",
];

sample!(Day: NaiveDate, read as NaiveDate, st::Date, Some;
    [&["", "DATE", "TEXT"], &["date"], &["DATE"]], [DATES; 3], |n| instant(n).date_naive());
