//! Printing each case, then the misses and the summary.

use std::time::{Duration, Instant};

use crate::{Kind, OPERATIONS, Operation};

const WAYS: [&str; 4] = ["scope", "push_to", "SeaORM", "Diesel"];

pub struct Measured {
    pub kind: Kind,
    pub name: String,
    pub operation: Operation,
    /// The answer, if it is a count.
    pub rows: Option<i64>,
    pub by_hand: Duration,
    /// For each of the [`WAYS`].
    pub ratios: [f64; 4],
    pub miss: Option<Miss>,
}

pub struct Miss {
    pub sql: String,
    pub plan: Vec<String>,
    pub by_hand: String,
}

pub struct Report {
    cases: Vec<Measured>,
    start: Instant,
}

impl Report {
    pub fn start() -> Self {
        println!("{:45}{:>12}{}", "", "by hand", WAYS.map(|way| format!("{way:>9}")).concat());
        Self { cases: Vec::new(), start: Instant::now() }
    }

    pub fn add(&mut self, case: Measured) {
        println!("{}", case.line());
        self.cases.push(case);
    }

    pub fn finish(self) {
        for (case, miss) in self.cases.iter().filter_map(|case| Some((case, case.miss.as_ref()?))) {
            println!("\n{}", case.line());
            println!(
                "  by hand: {}\n  scope:   {}",
                shortened(&miss.by_hand),
                shortened(&miss.sql)
            );
            miss.plan.iter().for_each(|step| println!("    {}", shortened(step)));
        }

        println!("\nThe median ratio, the worst that is no miss, and the misses:");
        for kind in [Kind::Sqlite, Kind::Postgres, Kind::MariaDb] {
            for operation in OPERATIONS {
                let title = format!("{kind:?} {operation}");
                self.summarize(&title, |case| {
                    case.kind == kind && case.operation.name() == operation
                });
            }
        }
        self.summarize("all", |_| true);
        println!("\nThe run took {:.0?}.", self.start.elapsed());
    }

    fn summarize(&self, title: &str, is_included: impl Fn(&Measured) -> bool) {
        let cases: Vec<_> = self.cases.iter().filter(|case| is_included(case)).collect();
        if cases.is_empty() {
            return;
        }
        let medians = (0..WAYS.len()).map(|way| {
            let mut ratios: Vec<_> = cases.iter().map(|case| case.ratios[way]).collect();
            ratios.sort_by(f64::total_cmp);
            format!("{} {:.2}", WAYS[way], ratios[ratios.len() / 2])
        });
        let (met, missed): (Vec<&Measured>, Vec<_>) =
            cases.iter().partition(|case| case.miss.is_none());
        let worst = met.iter().flat_map(|case| case.ratios).fold(0.0, f64::max);
        let medians = medians.collect::<Vec<_>>().join(", ");
        println!("{title:16}{medians}; worst {worst:.1}; {} of {} miss", missed.len(), cases.len());
    }
}

impl Measured {
    fn line(&self) -> String {
        let (name, millis) =
            (format!("{:?} {}", self.kind, self.name), self.by_hand.as_secs_f64() * 1e3);
        let ratios = self.ratios.map(|ratio| format!("{ratio:9.2}")).concat();
        let rows = self.rows.map(|rows| format!("  {rows} rows")).unwrap_or_default();
        let verdict = if self.miss.is_some() { "  MISS" } else { "" };
        format!("{name:45}{millis:9.3} ms{ratios}{rows}{verdict}")
    }
}

/// Cuts each long run of numbers or placeholders.
fn shortened(text: &str) -> String {
    let mut run = 0;
    let kept = text.chars().filter_map(|letter| {
        run = if letter.is_ascii_digit() || "?$, \"".contains(letter) { run + 1 } else { 0 };
        match run {
            ..24 => Some(letter),
            24 => Some('…'),
            _ => None,
        }
    });
    kept.collect()
}
