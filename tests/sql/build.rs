//! Writes the random policies.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let (mut source, mut list) = (String::new(), String::new());
    for seed in 0..acl_generator::SCOPED_POLICIES {
        source += &acl_generator::scoped_policy(seed);
        write!(
            list,
            "(|u, o, g| p{seed}::List.allows(u, o, g), |u, g| p{seed}::List.scope(u, g)),"
        )
        .unwrap();
    }
    write!(source, "const POLICIES: &[(Allows, Scoped)] = &[{list}];").unwrap();
    fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join("random.rs"), source).unwrap();
}
