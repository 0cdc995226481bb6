//! How long `cargo check` takes for a crate that holds one large policy.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use acl_benches::timing::{Entry, medians};
use acl_benches::workload::SplitMix;

const ROLES: u32 = 40;
const ACTIONS: u32 = 20;

fn main() {
    let project = Path::new(env!("CARGO_TARGET_TMPDIR")).join("large-policy");
    let acl = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    fs::create_dir_all(project.join("src")).unwrap();
    fs::copy(acl.join("Cargo.lock"), project.join("Cargo.lock")).unwrap();
    let manifest = format!(
        "[package]\nname = 'large-policy'\nedition = '2024'\n\
         [dependencies]\nacl.path = '{}'\n[workspace]\n",
        acl.display()
    );
    fs::write(project.join("Cargo.toml"), manifest).unwrap();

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

fn source(rules: u32) -> String {
    let list =
        |prefix, count| (0..count).map(|n| format!("{prefix}{n}, ")).collect::<Vec<_>>().concat();
    let (variants, actions) = (list("Role", ROLES), list("Do", ACTIONS));
    let mut source = format!(
        "#[derive(Clone, Copy, acl::Role)] pub enum Role {{ {variants} }}
        #[derive(acl::Subject)] pub struct User {{ pub id: i64, #[acl(roles)] pub roles: acl::Roles<Role> }}
        #[derive(acl::Object)] pub struct Section {{ pub id: i64 }}
        #[derive(acl::Object)] pub struct Article {{
            pub id: i64, #[acl(belongs_to = Section)] pub section_id: i64,
            pub author_id: i64, pub words: u32, pub locked: bool,
        }}
        acl::access_control! {{ pub policy articles(user: User, article: Article) {{
            actions on article: {actions};\n"
    );
    let mut random = SplitMix(1);
    for rule in 0..rules {
        let effect = if random.percent(75) { "allow" } else { "deny" };
        let place =
            ["", "of article", "of article.section", "of Article"][random.below(4) as usize];
        let (role, first, second) =
            (random.below(ROLES), random.below(ACTIONS), random.below(ACTIONS));
        let actions = if random.percent(75) { "to" } else { "except" };
        let condition = match random.below(3) {
            0 => String::new(),
            1 => format!("if article.words > {rule} && !article.locked"),
            _ => "unless article.author_id == user.id".to_owned(),
        };
        writeln!(
            source,
            "{effect} Role{role} {place} {actions} Do{first}, Do{second} {condition};"
        )
        .unwrap();
    }
    source + "} }"
}
