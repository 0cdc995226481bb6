//! Proofs over a policy of 200 rules, in a release build and in the debug build that tests get.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use acl_benches::large_policy::{project, source};

const MAIN: &str = r#"
#[path = "TIMING"]
mod timing;

fn main() {
    use acl::testing::{dead_rules, prove, role, visitor};
    use timing::Entry;

    let times = timing::medians([
        Entry::new(1, || prove(articles::Do0).never_if(visitor()).unwrap()),
        Entry::new(1, || prove(articles::Do0).only_if(role(Role::Role0)).unwrap_err()),
        Entry::new(1, || dead_rules(articles::Action::ALL).unwrap()),
    ]);
    let [proved, refuted, dead] = times.map(|nanos| nanos / 1e6);
    println!("proved {proved:.1} ms, refuted {refuted:.1} ms, dead rules {dead:.1} ms");
}"#;

fn main() {
    let project = project(Path::new(env!("CARGO_TARGET_TMPDIR")).join("proofs"), &["testing"]);
    let main = MAIN.replace("TIMING", concat!(env!("CARGO_MANIFEST_DIR"), "/src/timing.rs"));
    fs::write(project.join("src/main.rs"), source(200) + &main).unwrap();
    for profile in ["release", "dev"] {
        println!("{profile}:");
        let mut run = Command::new(env!("CARGO"));
        assert!(
            run.args(["run", "--quiet", "--profile", profile])
                .current_dir(&project)
                .status()
                .unwrap()
                .success()
        );
    }
}
