//! Random policies with scopes, over the models of the SQL tests. Their own predicate is the oracle.

use fastrand::Rng;

use crate::world::pick;

pub const SCOPED_POLICIES: u64 = 60;

const FIELDS: [&str; 20] = [
    "user", "size", "weight", "open", "flag", "name", "note", "blob", "token", "due", "made",
    "seen", "local", "clock", "day", "date", "state", "level", "mood", "code",
];

const FIELD_PAIRS: [(&str, &str); 9] = [
    ("order.note", "order.group.label"),
    ("order.weight", "Some(order.size)"),
    ("order.flag", "Some(order.open)"),
    ("order.note.as_deref()", "Some(order.name.as_str())"),
    ("order.due", "Some(order.made)"),
    ("order.next", "Some(order.state)"),
    ("order.note", "order.shelf_id"),
    ("order.user", "order.group.owner"),
    ("order.group.parent_id", "order.group.owner"),
];

const OTHER_TESTS: [&str; 21] = [
    "order.open",
    "order.group.hidden",
    "given.open",
    "small",
    "order.user.is_some()",
    "order.weight == None",
    "order.weight.is_some_and(|weight| weight > order.size)",
    "order.note.as_ref().is_none_or(|note| note.starts_with(&given.name))",
    "order.name.starts_with(given.name.as_str())",
    "given.weight.is_some_and(|weight| order.size < weight)",
    "given.user.is_some() && order.group_id == given.user.unwrap()",
    "[given.user, Some(1)].contains(&order.user)",
    "[given.name.as_str(), \"a\"].contains(&order.name.as_str())",
    "(given.size..2).contains(&order.size)",
    "matches!(order.state, State::Draft | State::OnHold)",
    "matches!(order.level, None | Some(Level::High))",
    "matches!(order.weight, Some(..=0 | 2))",
    "order.shelf.is_none()",
    "order.shelf.as_ref().is_some_and(|shelf| shelf.public)",
    "order.group.parent.as_ref().is_none_or(|parent| parent.owner == order.user)",
    "order.group.parent.as_deref().is_some_and(|up| up.parent.as_ref().is_some_and(|top| top.hidden))",
];

const PLACES: [&str; 10] = [
    "",
    "of order",
    "of order",
    "of order.group",
    "of order.group.parent",
    "of order.group.parent.parent",
    "of order.shelf",
    "of Order",
    "of any Group",
    "of given.group",
];

const OTHER_ACTIONS: [&str; 5] = [
    "can(groups::Enter) of order.group",
    "Editor, can(groups::Enter) of order.group.parent",
    "can(shelves::Browse) of order.shelf",
    "can(site::Use)",
    "can(base::Hold) of order",
];

/// The text of a policy named `p{seed}`, whose action `List` has a scope.
#[must_use]
pub fn scoped_policy(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let allows_by_default = seed % 4 == 3;
    let first = if allows_by_default { "deny" } else { "allow" };
    let mut rules = vec![format!("default {};", if allows_by_default { "allow" } else { "deny" })];
    rules.push(format!("{first} all if {};", condition(rng, 2, false)));
    for _ in 0..rng.u8(1..5) {
        let effect = pick(rng, &["allow", "allow", "deny", "deny", "require"]);
        rules.push(rule(rng, effect));
    }
    format!(
        "acl::access_control! {{ policy p{seed}(user: User, order: Order, given: Order) {{
            actions on order: List; scopes: List; let small = order.size < 1;\n{}\n}} }}\n",
        rules.join("\n")
    )
}

fn rule(rng: &mut Rng, effect: &str) -> String {
    let (who, may_read_user) = match rng.u8(..10) {
        0 | 1 if effect != "require" => ("all".to_owned(), effect == "deny"),
        2 => ("logged_in".to_owned(), effect != "require"),
        3..=5 if effect != "deny" => (pick(rng, &OTHER_ACTIONS).to_owned(), effect == "require"),
        _ => (
            format!("{} {}", pick(rng, &["Editor", "Reviewer", "Banned"]), pick(rng, &PLACES)),
            true,
        ),
    };
    let conditions = ["if", "unless"].map(|word| {
        // `all` on its own would settle every row.
        let is_there = rng.bool() || who == "all";
        if is_there {
            format!("{word} {}", condition(rng, 1, may_read_user))
        } else {
            String::new()
        }
    });
    format!("{effect} {who} {};", conditions.join(" "))
}

fn condition(rng: &mut Rng, depth: u8, may_read_user: bool) -> String {
    let op = pick(rng, &["==", "!=", "<", "<=", ">", ">="]);
    let (field, (left, right)) = (pick(rng, &FIELDS), pick(rng, &FIELD_PAIRS));
    let choice = rng.u8(..if depth == 0 { 9 } else { 16 });
    let mut inner = || condition(rng, depth - 1, may_read_user);
    match choice {
        0 | 1 => format!("order.{field} {op} given.{field}"),
        2 => format!("given.{field} {op} order.{field}"),
        3 => format!("{left} {op} {right}"),
        4 if may_read_user => format!("order.user {op} Some(user.id)"),
        9 | 10 => format!("!({})", inner()),
        11 | 12 => format!("({}) && ({})", inner(), inner()),
        13.. => format!("({}) || ({})", inner(), inner()),
        _ => pick(rng, &OTHER_TESTS).to_owned(),
    }
}
