//! Every comparison of every column type gives Rust's answer, NULLs included.

#![allow(
    clippy::bool_comparison,
    clippy::redundant_pattern_matching,
    clippy::unneeded_wildcard_pattern,
    clippy::nonminimal_bool,
    clippy::neg_cmp_op_on_partial_ord,
    clippy::partialeq_to_none
)]

use std::collections::{BTreeSet, HashSet, VecDeque};
use std::sync::Arc;

use chrono::{DateTime, NaiveDate, TimeDelta, Utc};
use fastrand::Rng;

use crate::database::{Database, Kind};
use crate::shop::{Code, LEAP_DAY, Level, Mood, Order, State, TEXTS, to_time};
use crate::world::{World, agree};

/// All six operators between a field and each value.
macro_rules! compare {
    ($world:expr, $field:ident, $values:expr) => {
        for value in $values {
            let value = &value;
            let cases: [(_, &dyn Fn(&Order) -> bool); 8] = [
                (acl::scope!(|o: Order| o.$field == *value), &|o| o.$field == *value),
                (acl::scope!(|o: Order| *value != o.$field), &|o| *value != o.$field),
                (acl::scope!(|o: Order| o.$field < *value), &|o| o.$field < *value),
                (acl::scope!(|o: Order| *value >= o.$field), &|o| *value >= o.$field),
                (acl::scope!(|o: Order| *value < o.$field), &|o| *value < o.$field),
                (acl::scope!(|o: Order| &o.$field >= value), &|o| &o.$field >= value),
                (acl::scope!(|o: Order| !(o.$field > *value)), &|o| !(o.$field > *value)),
                (acl::scope!(|o: Order| !(o.$field <= *value)), &|o| !(o.$field <= *value)),
            ];
            for (scope, allows) in cases {
                $world
                    .agree(&scope, allows, &format!("{} and {value:?}", stringify!($field)))
                    .await;
            }
        }
    };
}

/// Some values of a field, `None` among them if it can be.
fn samples<T: PartialEq>(field: fn(Order) -> T) -> Vec<T> {
    let mut rng = Rng::with_seed(5);
    let mut values = Vec::new();
    for _ in 0..24 {
        let value = field(Order::random(&mut rng, 0));
        values.extend((!values.contains(&value)).then_some(value));
    }
    values
}

async fn numbers_flags_and_enums(database: Database) {
    let mut world = World::new(database).await;
    compare!(world, size, [i32::MIN, 0, i32::MAX]);
    compare!(world, weight, samples(|order| order.weight));
    compare!(world, open, [false, true]);
    compare!(world, flag, [None, Some(false), Some(true)]);
    compare!(world, state, [State::Draft, State::Live, State::OnHold]);
    compare!(world, level, [None, Some(Level::Low), Some(Level::High), Some(Level::Odd)]);
    compare!(world, mood, [None, Some(Mood::Calm), Some(Mood::Glad), Some(Mood::Angry)]);
    assert_eq!(
        agree!(world, |order| order.weight == None),
        agree!(world, |order| order.weight < Some(-1))
    );
    assert_eq!(agree!(world, |order| order.id < 5_000_000_000), 150);
}

async fn text_and_bytes_whatever_the_collation(database: Database) {
    let mut world = World::new(database).await;
    let texts = || TEXTS.into_iter().chain(["a\0", "\0"]).map(String::from);
    compare!(world, name, texts());
    compare!(world, note, texts().map(Some).chain([None]));
    compare!(world, code, [None, Some(Code("a".into())), Some(Code("B".into()))]);
    compare!(world, blob, samples(|order| order.blob));
    compare!(world, token, samples(|order| order.token));
    assert!(agree!(world, |order| order.name == "a") > 0);
    assert!(agree!(world, |order| order.note.as_deref() != Some("a ")) > 0);
}

async fn a_stored_text_may_hold_a_nul(database: Database) {
    let mut world = World::new(database).await;
    // PostgreSQL cannot store one.
    let update =
        r#"UPDATE "order" SET name = {CAST(x'610062' AS TEXT)|'a'|x'610062'} WHERE id < 5"#;
    world.database.run(update).await;
    world.reload().await;
    compare!(world, name, ["a", "a\0", "a\0b", "a\0c"].map(String::from));
    let stored = if world.database.kind == Kind::Postgres { 0 } else { 5 };
    assert_eq!(agree!(world, |order| order.name == "a\0b"), stored);
}

async fn a_prefix_is_literal(database: Database) {
    let mut world = World::new(database).await;
    for prefix in TEXTS.into_iter().chain(["%", "_", "\\", "a\0", "\u{10ffff}\u{10ffff}"]) {
        agree!(world, |order| order.name.starts_with(prefix));
        agree!(world, |order| order.note.as_deref().is_some_and(|note| note.starts_with(prefix)));
    }
    assert_eq!(agree!(world, |order| order.name.starts_with('%')), 0);
    assert!(agree!(world, |order| order.name.starts_with('a')) > 0);
    assert!(agree!(world, |order| order.name.starts_with("a%")) > 0);
}

async fn times_compare_as_instants(database: Database) {
    let mut world = World::new(database).await;
    compare!(world, due, samples(|order| order.due));
    compare!(world, made, samples(|order| order.made));
    compare!(world, seen, samples(|order| order.seen));
    compare!(world, local, samples(|order| order.local));
    compare!(world, clock, samples(|order| order.clock));
    compare!(world, day, samples(|order| order.day));
    compare!(world, date, samples(|order| order.date));
}

async fn times_beyond_a_databases_range(database: Database) {
    let mut world = World::new(database).await;
    let leap_second = DateTime::from_timestamp(LEAP_DAY, 1_500_000_000).unwrap();
    let years = [-4714, -4712, -1, 0, 1, 9999, 10_000]
        .map(|year| NaiveDate::from_ymd_opt(year, 12, 31).unwrap());
    let midnights = years.map(|day| day.and_time(chrono::NaiveTime::MIN).and_utc());
    compare!(
        world,
        made,
        midnights.into_iter().chain([
            DateTime::<Utc>::MIN_UTC,
            DateTime::<Utc>::MAX_UTC,
            leap_second
        ])
    );
    compare!(world, day, years.into_iter().chain([NaiveDate::MIN, NaiveDate::MAX]).map(Some));
    compare!(world, date, [Some(time::Date::MIN), Some(time::Date::MAX)]);
}

async fn times_at_the_ends_of_a_databases_range(database: Database) {
    let mut world = World::new(database).await;
    for stored in [
        "{'0000-01-01 00:00:00.000001'|'4714-11-24 00:00:00.000001 BC'|'0001-01-01 00:00:00.000001'}",
        // Just past 2^53 microseconds, where floating point stops being exact.
        "'2255-06-05 23:47:34.999999'",
        "'9999-12-31 23:59:59.999999'",
    ] {
        world.database.run(&format!(r#"UPDATE "order" SET "local" = {stored} WHERE id = 0"#)).await;
        world.reload().await;
        let time = world.orders[0].local.unwrap();
        compare!(world, local, [-1, 0, 1].map(|off| Some(time + TimeDelta::microseconds(off))));
        assert_eq!(agree!(world, |order| order.local == Some(time)), 1, "{stored}");
    }
}

async fn an_embargoed_row_is_never_listed_early(database: Database) {
    let mut world = World::new(database).await;
    let spellings = match world.database.kind {
        Kind::Sqlite => &[
            "datetime('2024-03-01')",
            "strftime('%Y-%m-%dT%H:%M:%fZ', '2024-03-01')",
            "'2024-03-01T00:00:00+00:00'",
            "'2024-03-01 05:30:00.000000000+05:30'",
            "'2024-02-29T12:00-12:00'",
        ][..],
        Kind::Postgres => &["'2024-03-01 02:00:00+02'"],
        Kind::MySql => &["'2024-03-01 00:00:00'"],
    };
    let release = DateTime::from_timestamp(LEAP_DAY + 1, 0).unwrap();
    for spelling in spellings {
        world.database.run(&format!(r#"UPDATE "order" SET due = {spelling}"#)).await;
        world.reload().await;
        for (nanos, listed) in [(-1, 0), (-499, 0), (-400_000, 0), (0, 150), (1, 150)] {
            let now = release + TimeDelta::nanoseconds(nanos);
            assert_eq!(
                agree!(world, |order| order.due.is_some_and(|due| due <= now)),
                listed,
                "{spelling}"
            );
        }
        let in_tokyo = release.with_timezone(&chrono::FixedOffset::east_opt(9 * 3600).unwrap());
        assert_eq!(agree!(world, |order| order.due.is_some_and(|due| due == in_tokyo)), 150);
    }
}

async fn two_fields(database: Database) {
    let mut world = World::new(database).await;
    macro_rules! each_operator {
        (|$order:ident| $left:expr, $right:expr) => {
            agree!(world, |$order| $left == $right);
            agree!(world, |$order| $left != $right);
            agree!(world, |$order| $left < $right);
            agree!(world, |$order| $left <= $right);
            agree!(world, |$order| $left > $right);
            agree!(world, |$order| $left >= $right);
        };
    }
    each_operator!(|order| order.note, order.shelf_id);
    each_operator!(|order| order.due, Some(order.made));
    each_operator!(|order| Some(order.state), order.next);
    each_operator!(|order| order.flag, Some(order.open));
}

async fn collections_and_patterns(database: Database) {
    const HEAVY: Option<i32> = Some(2);
    let mut world = World::new(database).await;
    let names: HashSet<String> = ["a".into(), "B".into()].into();
    let shared: Arc<[Option<State>]> = Arc::new([None, Some(State::Live)]);
    let (sizes, users) = (BTreeSet::from([0, 2]), VecDeque::from([Some(1), Some(3)]));
    let span = std::hint::black_box(Some((-1, 2)));
    let counts = [
        agree!(world, |order| names.contains(&order.name)),
        agree!(world, |order| names.contains(order.name.as_str())),
        agree!(world, |order| shared.contains(&order.next)),
        agree!(world, |order| sizes.contains(&order.size)),
        agree!(world, |order| users.contains(&order.user)),
        agree!(world, |order| (0..2).contains(&order.size)),
        agree!(world, |order| (..=Some(0)).contains(&order.weight)),
        agree!(world, |order| (State::Draft..).contains(&order.state)),
        agree!(world, |order| matches!(order.name.as_str(), "a" | "b")),
        agree!(world, |order| matches!(order.note.as_deref(), None | Some("A"))),
        agree!(world, |order| matches!(&order.weight, Some(-1 | 1..5))),
        agree!(world, |order| matches!(order.weight, HEAVY)),
        agree!(world, |order| matches!(order.user, Some(..))),
        agree!(world, |order| order.weight.as_ref().is_some_and(|&weight| weight > 0)),
        agree!(world, |order| span.is_none_or(|(low, high)| order.size > low && order.size < high)),
        agree!(world, |order| matches!(order.flag, Some(false))),
        agree!(world, |order| matches!(order.mood, Some(Mood::Calm | Mood::Angry))),
    ];
    assert!(counts.iter().all(|count| (1..150).contains(count)), "{counts:?}");
}

/// These lists are too long for placeholders, so each type goes through JSON.
async fn long_lists_of_every_type(database: Database) {
    let mut world = World::new(database).await;
    let rows = world.orders[..3].to_vec();
    let filler = || (0..1_500_i64).map(|n| DateTime::from_timestamp(n * 86_400, 0).unwrap());
    macro_rules! listed {
        ($field:ident, $filler:expr) => {
            let list: Vec<_> = rows.iter().map(|row| row.$field.clone()).chain($filler).collect();
            let count = agree!(world, |order| list.contains(&order.$field));
            assert!((1..150).contains(&count), "{}: {count}", stringify!($field));
        };
    }
    listed!(weight, (10..1_510).map(Some));
    listed!(
        name,
        filler().map(|at| at.to_string()).chain(["a\0".into(), "\"\\\n".into(), "😀".into()])
    );
    listed!(note, filler().map(|at| Some(at.to_string())).chain([Some("x".repeat(20_000))]));
    listed!(blob, filler().map(|at| Some(at.to_string().into_bytes())));
    listed!(token, (9..1_509).map(|n| Some(uuid::Uuid::from_u128(n))));
    listed!(made, filler());
    listed!(seen, filler().map(|at| Some(to_time(at))));
    listed!(local, filler().map(|at| Some(at.naive_utc())));
    listed!(day, filler().map(|at| Some(at.date_naive())));
}

on_each_database!(
    numbers_flags_and_enums,
    text_and_bytes_whatever_the_collation,
    a_stored_text_may_hold_a_nul,
    a_prefix_is_literal,
    times_compare_as_instants,
    times_beyond_a_databases_range,
    times_at_the_ends_of_a_databases_range,
    an_embargoed_row_is_never_listed_early,
    two_fields,
    collections_and_patterns,
    long_lists_of_every_type,
);
