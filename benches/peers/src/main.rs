//! Times acl and three other engines on the magazine workload, in one run.

mod with_casbin;
mod with_cedar;
mod with_gatehouse;

use acl_benches::baseline::Baseline;
use acl_benches::compiled::Compiled;
use acl_benches::timing::{Entry, medians};
use acl_benches::workload::{Request, Workload};

fn main() {
    // Few requests would let the processor learn the fast engines' branches by heart.
    let (many, few) = (Workload::generate(1, 1_000_000), Workload::generate(1, 10_000));
    let (compiled, baseline) = (Compiled::new(&many), Baseline::new(&many));
    let names = ["acl", "by hand", "gatehouse", "casbin", "cedar-policy"];
    let times = medians([
        entry(names[0], &many, |request| compiled.allows(request)),
        entry(names[1], &many, |request| baseline.allows(request)),
        entry(names[2], &few, with_gatehouse::engine(&few)),
        entry(names[3], &few, with_casbin::engine(&few)),
        entry(names[4], &few, with_cedar::engine(&few)),
    ]);
    for (name, time) in names.iter().zip(times) {
        println!("{name:<14}{time:>10.1} ns{:>10.1}x", time / times[0]);
    }
}

fn entry<'a>(
    name: &str,
    workload: &'a Workload,
    mut allows: impl FnMut(Request) -> bool + 'a,
) -> Entry<'a> {
    workload.verify(name, &mut allows);
    Entry::new(workload.requests.len(), move || workload.run(&mut allows))
}
