//! How long `cargo check` takes for a crate that holds one large policy.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use acl_benches::large_policy::{project, source};
use acl_benches::timing::{Entry, medians};

fn main() {
    let project = project(Path::new(env!("CARGO_TARGET_TMPDIR")).join("large-policy"), &[]);
    let entry = |rules| {
        let (project, source) = (&project, source(rules));
        Entry::new(1, move || {
            fs::write(project.join("src/lib.rs"), &source).unwrap();
            let mut check = Command::new(env!("CARGO"));
            check.args(["check", "--quiet"]).env("CARGO_INCREMENTAL", "0").current_dir(project);
            assert!(check.status().unwrap().success());
        })
    };
    let [small, large] = medians([entry(100), entry(1_000)]).map(|nanos| nanos / 1e9);
    println!("100 rules {small:.2} s, 1,000 rules {large:.2} s, ratio {:.1}", large / small);
}
