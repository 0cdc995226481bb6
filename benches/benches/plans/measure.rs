//! One case: finding its baseline, and timing the scope against it.

use std::time::{Duration, Instant};

use acl::Scope;

use crate::Operation;
use crate::by_hand::{Statement, candidates};
use crate::database::{Database, Record};
use crate::report::{Measured, Miss};
use crate::rules::Person;
use crate::shapes::Shape;
use crate::with_diesel::Select;

/// Past this time the driver makes no difference, and neither does preparing the statement.
const LONG: Duration = Duration::from_millis(15);
/// PostgreSQL may switch to a generic plan at a statement's sixth run.
const WARM_UPS: usize = 6;
const TIME_FOR_A_CASE: Duration = Duration::from_millis(100);

pub struct Case<'a, T> {
    pub database: &'a Database,
    pub shape: &'a Shape<T>,
    pub person: &'a Person,
    pub operation: Operation,
    pub states_purpose: bool,
}

type Contestant<'a> = &'a dyn Fn() -> Vec<i64>;

impl<T: Record> Case<'_, T> {
    pub fn measure(&self) -> Measured {
        let (database, operation) = (self.database, self.operation);
        let own_call = || database.by_scope(&(self.shape.scope)(&self.person.user), operation);
        let (expected, scope_time) = timed(own_call);
        let (baseline, baseline_time) = self.fastest_by_hand(&expected, scope_time);

        let contestants: [Contestant; 7] = [
            &own_call,
            &|| database.by_push_to(&self.stated(), operation),
            &|| database.by_sea_orm(&self.stated(), operation),
            &|| database.diesel.by_scope(&self.stated(), operation),
            &|| database.by_hand::<T>(&baseline, operation).unwrap(),
            &|| database.by_hand_with_sea_orm(&baseline),
            &|| database.diesel.ids(Select::<T>::ByHand(&baseline)),
        ];
        let is_long = baseline_time > LONG;
        let (contestants, baselines) =
            if is_long { (&contestants[..5], [4; 4]) } else { (&contestants[..], [4, 4, 5, 6]) };
        let race = |least_rounds| {
            let times = self.medians(contestants, &expected, least_rounds);
            (
                times[4],
                std::array::from_fn(|way| times[way].div_duration_f64(times[baselines[way]])),
            )
        };
        let limit = if operation == Operation::Page { 10.0 } else { 3.0 };
        let worst = |ratios: [f64; 4]| ratios.into_iter().fold(0.0, f64::max);
        let (mut by_hand, mut ratios) = race(if is_long { 2 } else { 3 });
        // A few rounds are too noisy to call a near miss.
        if (limit..limit * 3.0).contains(&worst(ratios)) {
            (by_hand, ratios) = race(9);
        }

        let miss = (worst(ratios) > limit).then(|| {
            let (sql, plan) = database.explain(&self.stated(), operation);
            Miss { sql, plan, by_hand: baseline.sql(database.kind) }
        });
        let (kind, rows) = (database.kind, (operation == Operation::Count).then(|| expected[0]));
        Measured { kind, name: self.name(), operation, rows, by_hand, ratios, miss }
    }

    fn name(&self) -> String {
        format!("{} {} {}", self.shape.name, self.person.sees, self.operation.name())
    }

    /// Builds the scope, which is part of every time.
    fn stated(&self) -> Scope<T> {
        let scope = (self.shape.scope)(&self.person.user);
        match self.operation {
            _ if !self.states_purpose => scope,
            Operation::Page => scope.for_page(),
            Operation::Count => scope.for_list(),
            Operation::Find(_) => scope.for_one_row(),
        }
    }

    /// A candidate is stopped once it is plainly slower than one before it, or than the scope.
    fn fastest_by_hand(&self, expected: &[i64], scope_time: Duration) -> (Statement, Duration) {
        let (database, operation) = (self.database, self.operation);
        let all = candidates(database.kind, T::NAME, self.shape.by_hand, operation, self.person);
        let mut fastest: Option<(Statement, Duration)> = None;
        for bound in (1..8).map(|attempt| scope_time * 2_u32.pow(attempt)) {
            for candidate in &all {
                let bound = fastest.as_ref().map_or(bound, |(_, time)| *time);
                let time = self.time_within(candidate, expected, bound * 5 / 4 + LONG);
                if let Some(time) = time.filter(|time| fastest.is_none() || *time < bound) {
                    fastest = Some((candidate.clone(), time));
                }
            }
            if fastest.is_some() {
                break;
            }
        }
        database.limit_time(None);
        fastest.expect("some query by hand ends")
    }

    fn time_within(
        &self,
        candidate: &Statement,
        expected: &[i64],
        limit: Duration,
    ) -> Option<Duration> {
        let (mut times, start) = (Vec::new(), Instant::now());
        while times.len() < WARM_UPS + 5 && (times.len() < 2 || start.elapsed() < LONG * 2) {
            self.database.limit_time(Some(limit));
            let (ids, time) = timed(|| self.database.by_hand::<T>(candidate, self.operation));
            let sql = || candidate.sql(self.database.kind);
            match ids {
                Ok(ids) => assert_eq!(ids, expected, "{}: {}", self.name(), sql()),
                Err(error) if is_timeout(&error) => return None,
                Err(error) => panic!("{}: {error}", sql()),
            }
            times.push(time);
            if time > LONG * 2 {
                break;
            }
        }
        times.into_iter().rev().take(5).min()
    }

    /// Runs the contestants in turn. Each must give the expected answer, from its first run on.
    fn medians(
        &self,
        contestants: &[Contestant],
        expected: &[i64],
        least_rounds: usize,
    ) -> Vec<Duration> {
        let run = |contestant: &Contestant| {
            let (ids, time) = timed(contestant);
            assert_eq!(ids, expected, "{}", self.name());
            time
        };
        let mut samples = vec![Vec::new(); contestants.len()];
        for (contestant, samples) in contestants.iter().zip(&mut samples) {
            // A long run needs no warming up, so it counts.
            samples.extend((0..WARM_UPS).map(|_| run(contestant)).find(|time| *time > LONG * 2));
        }
        let (mut rounds, start) = (0, Instant::now());
        while rounds < least_rounds || start.elapsed() < TIME_FOR_A_CASE {
            for (contestant, samples) in contestants.iter().zip(&mut samples) {
                samples.push(run(contestant));
            }
            rounds += 1;
        }
        let median = |mut samples: Vec<Duration>| {
            samples.sort();
            samples[(samples.len() - 1) / 2]
        };
        samples.into_iter().map(median).collect()
    }
}

fn timed<R>(run: impl FnOnce() -> R) -> (R, Duration) {
    let start = Instant::now();
    (run(), start.elapsed())
}

fn is_timeout(error: &sqlx::Error) -> bool {
    ["interrupted", "statement timeout", "aborted"]
        .iter()
        .any(|text| error.to_string().contains(text))
}
