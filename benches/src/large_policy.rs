//! A large random policy, in a crate of its own.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use crate::workload::SplitMix;

const ROLES: u32 = 40;
const ACTIONS: u32 = 20;

/// Makes a crate with no source yet, that depends on `acl` with these features.
///
/// # Panics
/// If it cannot be written.
#[must_use]
pub fn project(folder: PathBuf, features: &[&str]) -> PathBuf {
    let acl = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::copy(acl.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    let manifest = format!(
        "[package]\nname = 'large-policy'\nedition = '2024'\n\
         [dependencies]\nacl = {{ path = '{}', features = {features:?} }}\n[workspace]\n",
        acl.display()
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    folder
}

/// The models, and the policy `articles`.
#[must_use]
pub fn source(rules: u32) -> String {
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
        let _ = writeln!(
            source,
            "{effect} Role{role} {place} {actions} Do{first}, Do{second} {condition};"
        );
    }
    source + "} }"
}
