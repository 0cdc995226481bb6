//! The policies that were recorded from acl9, as source.

use std::fmt::Write;

/// The policies `p0`, `p1` and so on, and the list `POLICIES` that asks each.
#[must_use]
#[expect(clippy::missing_panics_doc, reason = "the file is fixed")]
pub fn acl9_policies() -> String {
    let recorded = include_str!("../acl9-decisions.json");
    let recorded: serde_json::Value = serde_json::from_str(recorded).unwrap();
    let (mut source, mut list) = (String::new(), String::new());
    for (index, policy) in recorded["policies"].as_array().unwrap().iter().enumerate() {
        let rules = policy["rules"].as_str().unwrap();
        writeln!(
            source,
            "acl::access_control! {{ policy p{index}(user: User, article: Article) {{
                actions on article: Show, Update, Destroy, Publish, Archive; {rules} }} }}"
        )
        .unwrap();
        write!(list, "|u, a, name| name.parse::<p{index}::Action>().unwrap().allows(u, a),")
            .unwrap();
    }
    source + &format!("const POLICIES: &[Decide] = &[{list}];")
}
