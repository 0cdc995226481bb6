//! Writes the policies that are too many or too large to keep as source.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let out = env::var("OUT_DIR").unwrap();
    for (name, source) in [
        ("acl9.rs", acl_generator::acl9_policies()),
        ("random.rs", random()),
        ("provable.rs", provable()),
        ("pigeons.rs", pigeons()),
        ("large.rs", large() + &deep()),
    ] {
        fs::write(Path::new(&out).join(name), source).unwrap();
    }
}

/// Each policy comes twice, in different orders and spellings.
fn random() -> String {
    let (mut source, mut list) = (String::new(), String::new());
    for (index, policy) in (0..).zip(acl_generator::policies()) {
        for seed in [index * 2, index * 2 + 1] {
            source += &policy.source(&format!("p{seed}"), seed);
            write!(list, "ask!(p{seed}),").unwrap();
        }
    }
    source + &format!("const POLICIES: &[Ask] = &[{list}];")
}

/// Each policy is compared with the one before it.
fn provable() -> String {
    let (mut source, mut calls, count) =
        (String::new(), String::new(), acl_generator::PROVABLE_POLICIES);
    for seed in 0..count {
        source += &acl_generator::provable_policy(seed);
        let previous = (seed + count - 1) % count;
        write!(calls, "check({seed}, p{seed}::Action::ALL, p{previous}::Action::ALL, counts);")
            .unwrap();
    }
    source + &format!("fn check_all(counts: &mut [u32; 3]) {{ {calls} }}")
}

/// Eleven pigeons, each alone in one of ten holes. Showing that this cannot be takes a solver very long.
fn pigeons() -> String {
    let seat = |pigeon: usize, hole: usize| format!("seats[{}]", pigeon * 10 + hole);
    let mut rules = String::new();
    for pigeon in 0..11 {
        let holes: Vec<_> = (0..10).map(|hole| seat(pigeon, hole)).collect();
        write!(rules, "deny all unless {};", holes.join(" || ")).unwrap();
        for hole in (0..10).filter(|_| pigeon > 0) {
            let others: Vec<_> = (0..pigeon).map(|other| seat(other, hole)).collect();
            write!(rules, "deny all if {} && ({});", seat(pigeon, hole), others.join(" || "))
                .unwrap();
        }
    }
    format!(
        "acl::access_control! {{ #[allow(unused_parens, clippy::all, clippy::pedantic)]
            policy pigeons(user: User, seats: [bool]) {{ actions: Sit; allow all; {rules} }} }}"
    )
}

/// As many roles as an enum may have, each implying the next, and more actions than a word has bits.
fn large() -> String {
    let mut source = "#[derive(Clone, Copy, Debug, PartialEq, acl::Role)] enum Rank {".to_owned();
    for rank in 0..1023 {
        write!(source, "#[acl(implies(R{}))] R{rank},", rank + 1).unwrap();
    }
    let actions = (0..70).map(|action| format!("A{action}")).collect::<Vec<_>>().join(", ");
    source
        + &format!(
            "R1023 }}
            acl::access_control! {{ policy ranks(officer: Officer) {{
                actions: {actions}; allow R1000 to A1, A69; deny R64 to A69;
            }} }}"
        )
}

/// Conditions just inside the limits on nesting.
fn deep() -> String {
    let conditions = [
        format!("{}true{}", "(".repeat(32), ")".repeat(32)),
        format!("{}*on", "!".repeat(120)),
        format!("*on{}", " && *on".repeat(80)),
        format!("size_of::<{}u8{}>() > 0", "Vec<".repeat(55), ">".repeat(55)),
        format!("size_of::<{}u8>() > 0", "&".repeat(120)),
        format!("on{}", ".clone()".repeat(250)),
        format!("{}{{ true }}", "if !on { false } else ".repeat(80)),
    ];
    let rules = conditions.map(|condition| format!("deny all unless {condition};")).concat();
    format!(
        "acl::access_control! {{ #[allow(clippy::all, clippy::pedantic)]
            policy deep(officer: Officer, on: bool) {{ actions: Dive; allow all; {rules} }} }}"
    )
}
