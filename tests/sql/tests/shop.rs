//! Models with a column of every type, under names and collations that are meant to trip SQL up.

use acl::{Roles, Target};
use chrono::{DateTime, NaiveDate, NaiveDateTime, Utc};
use fastrand::Rng;
use time::{OffsetDateTime, PrimitiveDateTime};
use uuid::Uuid;

pub const SCHEMA: &str = r#"
{|CREATE COLLATION blind (provider = icu, locale = 'und-u-ks-level1', deterministic = false);|}
{|CREATE TYPE mood AS ENUM ('glad', 'angry', 'calm');|}
CREATE TABLE "group" (id BIGINT PRIMARY KEY, parent_id BIGINT, owner BIGINT, hidden BOOLEAN NOT NULL, label TEXT);
CREATE TABLE "user" (id VARCHAR(20) {COLLATE NOCASE|COLLATE blind|} PRIMARY KEY, "public" BOOLEAN NOT NULL);
CREATE TABLE "order" (
    id BIGINT PRIMARY KEY,
    "group" BIGINT NOT NULL,
    shelf_id VARCHAR(20) {COLLATE NOCASE|COLLATE blind|},
    "user" BIGINT,
    size INTEGER NOT NULL,
    weight INTEGER,
    "open" BOOLEAN NOT NULL,
    flag BOOLEAN,
    name VARCHAR(20) {COLLATE NOCASE|COLLATE blind|} NOT NULL,
    note TEXT {COLLATE RTRIM|COLLATE "en-x-icu"|COLLATE utf8mb4_unicode_ci},
    "blob" {BLOB|BYTEA|VARBINARY(9)},
    token {BLOB|UUID|BINARY(16)},
    due {DATETIME|TIMESTAMPTZ(0)|DATETIME},
    made {TEXT|TIMESTAMPTZ|TIMESTAMP(6)} NOT NULL,
    seen {DATETIME|TIMESTAMPTZ|DATETIME(6)},
    "local" {DATETIME|TIMESTAMP|DATETIME(6)},
    clock {DATETIME|TIMESTAMP(3)|DATETIME(3)},
    "day" DATE,
    "date" DATE,
    state {TEXT|TEXT|VARCHAR(9)} NOT NULL,
    "next" {TEXT|TEXT|ENUM('draft', 'alive', 'on-hold')},
    level INTEGER,
    mood {TEXT|mood|ENUM('glad', 'angry', 'calm')},
    code VARCHAR(20)
);
CREATE INDEX by_name ON "order" (name);
CREATE INDEX by_due ON "order" (due);
"#;

#[derive(Clone, Copy, Debug, acl::Role)]
pub enum Role {
    #[acl(superuser)]
    Root,
    #[acl(implies(Reviewer))]
    Editor,
    Reviewer,
    Banned,
}

#[derive(Debug, acl::Subject)]
pub struct User {
    pub id: i64,
    #[acl(roles)]
    pub roles: Roles<Role>,
}

/// Its order is neither that of its stored text nor that of its declaration.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, acl::Column, sqlx::Encode, sqlx::Decode,
)]
#[sqlx(type_name = "text", rename_all = "kebab-case")]
pub enum State {
    Draft = 2,
    #[sqlx(rename = "alive")]
    Live = 3,
    OnHold = 1,
}

#[derive(Clone, Copy, Debug, PartialEq, acl::Column, sqlx::Type)]
#[repr(i32)]
pub enum Level {
    Low = -1,
    High = 7,
    Odd,
}

/// A partial order, which SQL has nothing like. It even disagrees with `==`.
impl PartialOrd for Level {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        match (self, other) {
            (Self::Low, Self::Odd) | (Self::Odd, Self::Low) => None,
            _ => Some((*other == Self::Low).cmp(&(*self == Self::Low))),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, acl::Column, sqlx::Encode, sqlx::Decode)]
#[sqlx(type_name = "mood", rename_all = "lowercase")]
pub enum Mood {
    Calm,
    Glad,
    Angry,
}

/// sqlx's derived `Type` accepts none of MariaDB's columns, so these accept any.
macro_rules! sql_types {
    ($($enum:ty: $database:ident = $type:expr;)*) => {$(
        impl sqlx::Type<sqlx::$database> for $enum {
            fn type_info() -> <sqlx::$database as sqlx::Database>::TypeInfo {
                $type
            }

            fn compatible(_: &<sqlx::$database as sqlx::Database>::TypeInfo) -> bool {
                true
            }
        }
    )*};
}
sql_types! {
    State: Sqlite = <str as sqlx::Type<sqlx::Sqlite>>::type_info();
    State: Postgres = <str as sqlx::Type<sqlx::Postgres>>::type_info();
    State: MySql = <str as sqlx::Type<sqlx::MySql>>::type_info();
    Mood: Sqlite = <str as sqlx::Type<sqlx::Sqlite>>::type_info();
    Mood: Postgres = sqlx::postgres::PgTypeInfo::with_name("mood");
    Mood: MySql = <str as sqlx::Type<sqlx::MySql>>::type_info();
}

#[derive(Clone, Debug, PartialEq, PartialOrd, acl::Column, sqlx::Type)]
#[sqlx(transparent)]
pub struct Code(pub String);

#[derive(Clone, Debug, acl::Object, sqlx::FromRow)]
#[acl(table = "group")]
pub struct Group {
    pub id: i64,
    #[acl(belongs_to = Self)]
    pub parent_id: Option<i64>,
    #[sqlx(skip)]
    pub parent: Option<Box<Self>>,
    pub owner: Option<i64>,
    pub hidden: bool,
    pub label: Option<String>,
}

#[derive(Clone, Debug, acl::Object, sqlx::FromRow)]
#[acl(table = "user")]
pub struct Shelf {
    pub id: String,
    pub public: bool,
}

#[derive(Clone, Debug, acl::Object, sqlx::FromRow)]
#[acl(table = "order")]
pub struct Order {
    pub id: i64,
    #[acl(belongs_to = Group)]
    #[sqlx(rename = "group")]
    pub group_id: i64,
    #[sqlx(skip)]
    pub group: Option<Group>,
    #[acl(belongs_to = Shelf)]
    pub shelf_id: Option<String>,
    #[sqlx(skip)]
    pub shelf: Option<Shelf>,
    pub user: Option<i64>,
    pub size: i32,
    pub weight: Option<i32>,
    pub open: bool,
    pub flag: Option<bool>,
    pub name: String,
    pub note: Option<String>,
    pub blob: Option<Vec<u8>>,
    pub token: Option<Uuid>,
    pub due: Option<DateTime<Utc>>,
    pub made: DateTime<Utc>,
    pub seen: Option<OffsetDateTime>,
    pub local: Option<NaiveDateTime>,
    pub clock: Option<PrimitiveDateTime>,
    pub day: Option<NaiveDate>,
    pub date: Option<time::Date>,
    pub state: State,
    pub next: Option<State>,
    pub level: Option<Level>,
    pub mood: Option<Mood>,
    pub code: Option<Code>,
}

pub const TEXTS: [&str; 18] = [
    "",
    "a",
    "A",
    "a ",
    "á",
    "ab",
    "b",
    "B",
    "7",
    "007",
    "a%",
    "a_",
    "a\\",
    "'; --",
    "? $1 */",
    "\u{d7ff}",
    "😀",
    "\u{10ffff}",
];

pub const SHELVES: [&str; 5] = ["a", "A", "a ", "b", "gone"];

/// 2024-02-29 23:59:59 UTC.
pub const LEAP_DAY: i64 = 1_709_251_199;

fn pick<T: Clone>(rng: &mut Rng, items: &[T]) -> T {
    rng.choice(items).unwrap().clone()
}

fn maybe<T>(rng: &mut Rng, value: impl FnOnce(&mut Rng) -> T) -> Option<T> {
    (rng.u8(..4) > 0).then(|| value(rng))
}

fn text(rng: &mut Rng) -> String {
    pick(rng, &TEXTS).to_owned()
}

fn instant(rng: &mut Rng) -> DateTime<Utc> {
    let seconds = LEAP_DAY + pick(rng, &[0, 0, 0, 1, 1, -40_000, 50_000, -200_000, 300_000]);
    DateTime::from_timestamp(seconds, pick(rng, &[0, 0, 1, 1_000, 1_500, 500_000_000, 999_999_999]))
        .unwrap()
}

pub fn to_time(instant: DateTime<Utc>) -> OffsetDateTime {
    OffsetDateTime::from_unix_timestamp(instant.timestamp())
        .unwrap()
        .replace_nanosecond(instant.timestamp_subsec_nanos())
        .unwrap()
}

impl Order {
    /// Some keys name no row, or one that only a careless collation would take for theirs.
    pub fn random(rng: &mut Rng, id: i64) -> Self {
        let state = |rng: &mut Rng| pick(rng, &[State::Draft, State::Live, State::OnHold]);
        let offset = time::UtcOffset::from_hms(pick(rng, &[0, 14, -11]), 0, 0).unwrap();
        Self {
            id,
            group_id: rng.i64(1..=9),
            group: None,
            shelf_id: maybe(rng, |rng| pick(rng, &SHELVES).to_owned()),
            shelf: None,
            user: maybe(rng, |rng| rng.i64(1..=3)),
            size: rng.i32(-1..=2),
            weight: maybe(rng, |rng| rng.i32(-1..=2)),
            open: rng.bool(),
            flag: maybe(rng, Rng::bool),
            name: text(rng),
            note: maybe(rng, text),
            blob: maybe(rng, |rng| {
                pick(rng, &[&b""[..], b"\0", b"a", b"A", b"a\0", b"a ", b"\xff"]).to_vec()
            }),
            token: maybe(rng, |rng| {
                Uuid::from_u128(pick(rng, &[0, 1, 1 << 64, 0xab << 120, u128::MAX]))
            }),
            due: maybe(rng, instant),
            made: instant(rng),
            seen: maybe(rng, |rng| to_time(instant(rng)).to_offset(offset)),
            local: maybe(rng, |rng| instant(rng).naive_utc()),
            clock: maybe(rng, |rng| to_time(instant(rng)))
                .map(|at| PrimitiveDateTime::new(at.date(), at.time())),
            day: maybe(rng, |rng| instant(rng).date_naive()),
            date: maybe(rng, |rng| to_time(instant(rng)).date()),
            state: state(rng),
            next: maybe(rng, state),
            level: maybe(rng, |rng| pick(rng, &[Level::Low, Level::High, Level::Odd])),
            mood: maybe(rng, |rng| pick(rng, &[Mood::Calm, Mood::Glad, Mood::Angry])),
            code: maybe(rng, |rng| Code(text(rng))),
        }
    }
}

impl User {
    pub fn with(grants: impl IntoIterator<Item = (Role, Target)>) -> Self {
        Self { id: 1, roles: grants.into_iter().collect() }
    }

    pub fn random(rng: &mut Rng) -> Self {
        let mut roles = Roles::empty();
        for _ in 0..rng.u8(..40) {
            let target = match rng.u8(..20) {
                0 => Target::global(),
                1 => Target::class::<Order>(),
                2..=8 => Target::id::<Group>(rng.i64(1..=9)),
                9..=11 => Target::id::<Shelf>(pick(rng, &SHELVES)),
                _ => Target::id::<Order>(rng.i64(0..60)),
            };
            roles.grant(
                pick(rng, &[Role::Root, Role::Editor, Role::Reviewer, Role::Banned]),
                target,
            );
        }
        Self { id: rng.i64(1..=3), roles }
    }
}
