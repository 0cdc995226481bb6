//! Random policies over a world that is small enough to go through whole.

use fastrand::Rng;

use crate::world::pick;

pub const PROVABLE_POLICIES: u64 = 24;

/// The action `Other` names every place and condition, so that any claim can too.
#[must_use]
pub fn provable_policy(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let default = if seed % 4 == 3 { "allow" } else { "deny" };
    let rules: String = (0..rng.usize(4..10)).map(|_| rule(rng)).collect();
    format!(
        "acl::access_control! {{ policy p{seed}(user: User, article: Article) {{
            actions on article: Show, Update, Other; default {default};
            let authored = article.author_id == user.id;
            allow Editor of article.section to Other if authored && article.published;
            allow Editor of any Section to Other;
            {rules}
        }} }}\n"
    )
}

fn rule(rng: &mut Rng) -> String {
    let effect = pick(rng, &["allow", "allow", "allow", "allow", "deny", "deny", "require"]);
    let role = pick(rng, &["Editor", "Reviewer", "Banned", "Reviewer, Banned"]);
    let place = pick(rng, &["", "", "of article.section", "of any Section", "anywhere"]);
    // Each comes with whether its conditions may read the subject.
    let (who, may_read_user) = match (effect, rng.u8(..9)) {
        ("allow" | "deny", 0) => ("all".into(), effect == "deny"),
        (_, 1) => ("logged_in".into(), effect != "require"),
        (_, 2) => (format!("anonymous, {role} {place}"), effect != "allow"),
        ("allow" | "require", 3) => {
            ("can(sections::Read) of article.section".into(), effect == "require")
        }
        _ => (format!("{role} {place}"), true),
    };
    let actions = pick(rng, &["Show", "Update", "Show, Update"]);
    let mut clause =
        |word| (rng.u8(..5) < 2).then(|| format!("{word} {}", condition(rng, may_read_user, 2)));
    let (when, unless) = (clause("if").unwrap_or_default(), clause("unless").unwrap_or_default());
    format!("{effect} {who} to {actions} {when} {unless};\n")
}

fn condition(rng: &mut Rng, may_read_user: bool, depth: u8) -> String {
    let choice = rng.u8(..if depth == 0 { 4 } else { 8 });
    let mut inner = || condition(rng, may_read_user, depth - 1);
    match choice {
        0 if may_read_user => "authored".into(),
        1 if may_read_user => "(user.id != article.author_id)".into(),
        0..4 => "article.published".into(),
        4 | 5 => format!("!{}", inner()),
        6 => format!("({} && {})", inner(), inner()),
        _ => format!("({} || {})", inner(), inner()),
    }
}
