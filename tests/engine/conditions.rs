//! Conditions mean what they mean in Rust.

#![expect(clippy::manual_contains, clippy::useless_vec, reason = "these forms are under test")]

use crate::magazine::{Article, DRAFT, LOCKED, Role, User, author, global, stranger};

#[test]
fn names_resolve_where_the_macro_is_called() {
    const FIRST: i64 = 10;
    // The generated code has variables with these names.
    fn subject(id: i64) -> bool {
        id == FIRST
    }
    fn action() -> bool {
        true
    }
    acl::access_control! {
        policy local(user: User, article: Article) {
            actions on article: Show;
            allow all if subject(article.id) && action() && self::is_even(FIRST);
        }
    }
    assert!(local::Show.allows(None, &DRAFT));
    assert!(!local::Show.allows(None, &Article { id: 11, ..DRAFT }));
}

fn is_even(number: i64) -> bool {
    number % 2 == 0
}

#[test]
fn a_local_name_is_not_the_parameter_that_it_shadows() {
    acl::access_control! {
        policy shadows(user: User, article: Article) {
            actions on article: Closure, Arm, Block, IfLet, Guard, Loop, Captured;
            let authored = article.author_id == user.id;

            allow all to Closure if [1, 2].iter().any(|user| *user == article.author_id);
            allow all to Arm if match article.id { 0 => false, user => user == 10 };
            allow all to Block if { let user = article.id; user == 10 };
            allow all to IfLet if if let Some(user) = article.id.checked_abs() { user == 10 } else { false };
            allow all to Guard if matches!(article.id, user if user == 10);
            allow all to Loop if { let mut sum = 0; for user in 0..article.id { sum += user; } sum == 45 };
            allow logged_in to Captured if [7].iter().any(|user| *user == 7 && authored);
        }
    }
    let all = shadows::Action::ALL;
    assert_eq!(shadows::Action::allowed(None, &DRAFT), all[..6]);
    assert_eq!(shadows::Action::allowed(&stranger(), &DRAFT), all[..6]);
    assert_eq!(shadows::Action::allowed(&author(), &DRAFT), all);
}

#[test]
fn a_mention_inside_a_macro_or_a_struct_counts() {
    #[derive(Debug)]
    struct Pair<'a> {
        id: i64,
        user: &'a i64,
    }
    acl::access_control! {
        policy hidden(user: Numbered, article: Article) {
            actions on article: Listed, Formatted, Built;
            let id = article.id;

            allow all;
            deny all to Listed unless vec![user.0, id].ends_with(&[1, 10]);
            deny all to Formatted unless format!("{user:?}").contains('1');
            deny all to Built unless { let pair = Pair { id, user: &user.0 }; pair.id + pair.user == 11 };
        }
    }
    #[derive(Debug, acl::Subject)]
    struct Numbered(i64, #[acl(roles)] Option<Role>);

    assert_eq!(hidden::Action::allowed(&Numbered(1, None), &DRAFT), hidden::Action::ALL);
    assert_eq!(hidden::Action::allowed(&Numbered(2, None), &DRAFT), []);
    assert_eq!(hidden::Action::allowed(None, &DRAFT), []);
}

#[test]
fn lets_come_in_any_order_and_keep_their_precedence() {
    acl::access_control! {
        policy lets(user: User, article: Article) {
            actions on article: Show;
            allow all if !hidden && sum * 2 == 26;
            let hidden = blocked || article.published;
            let blocked = article.locked;
            let sum = article.id + article.section_id;
            let never_used = user.id;
        }
    }
    assert!(lets::Show.allows(None, &DRAFT));
    assert!(!lets::Show.allows(None, &LOCKED));
    assert!(!lets::Show.allows(None, &Article { published: true, ..DRAFT }));
}

#[test]
fn a_condition_waits_for_its_who_and_its_action() {
    acl::access_control! {
        policy lazy(user: User, quota: Option<u8>) {
            actions: Look, Spend;
            let left = quota.unwrap();

            allow all to Look;
            allow Admin if left > 0;
            deny Banned if left == 0;
            deny all to Spend if left > 100;
        }
    }
    assert!(lazy::Action::Look.allows(&stranger(), &None));
    assert!(lazy::Look.explain(None, &None).is_allowed());
    assert!(lazy::Spend.allows(&global(Role::Admin), &Some(1)));
}

#[test]
fn a_return_gives_the_value_of_its_own_condition() {
    acl::access_control! {
        policy early(user: User, article: Article) {
            actions on article: Show;
            allow all unless { if article.locked { return true; } false };
        }
    }
    assert!(early::Show.allows(None, &DRAFT) && !early::Show.allows(None, &LOCKED));
}

#[test]
fn another_macro_may_write_the_policy() {
    macro_rules! owned_by {
        ($policy:ident, $object:ident: $type:ty, $owner:expr, $($role:ident),*) => {
            acl::access_control! {
                policy $policy(user: User, $object: $type) {
                    actions on $object: Edit;
                    allow $($role),*;
                    allow logged_in if user.id * 1 == $owner * 1;
                }
            }
        };
    }
    owned_by!(generated, article: Article, article.id - 9, Admin, Editor);
    assert!(generated::Edit.allows(&author(), &DRAFT));
    assert!(generated::Edit.allows(&global(Role::Editor), &DRAFT));
    assert!(!generated::Edit.allows(&stranger(), &DRAFT));
}

#[test]
fn an_expression_from_another_macro_keeps_its_precedence() {
    macro_rules! guarded {
        ($flags:ident, $either:expr, $both:expr) => {
            acl::access_control! {
                policy grouped(user: User, $flags: [bool; 3]) {
                    actions: And, Not;
                    allow all to And if $flags[0] && $either;
                    allow all to Not;
                    deny all to Not if !$both;
                }
            }
        };
    }
    guarded!(flags, flags[1] || flags[2], flags[2] && flags[1]);
    assert_eq!(grouped::Action::allowed(None, &[false, false, true]), []);
    assert_eq!(grouped::Action::allowed(None, &[true, true, true]), grouped::Action::ALL);
    let explanation = grouped::And.explain(None, &[true; 3]);
    assert!(explanation.rules()[0].text().ends_with("&& (flags[1] || flags[2])"), "{explanation}");
}

#[test]
fn a_condition_may_be_a_let_chain() {
    acl::access_control! {
        policy chained(user: User, span: Option<std::ops::Range<u8>>) {
            actions: Look;
            allow all if let Some(span) = span && let Some(last) = span.end.checked_sub(1) && last > span.start;
        }
    }
    let allows = |span| chained::Look.allows(None, &span);
    assert_eq!([allows(Some(1..3)), allows(Some(1..2)), allows(None)], [true, false, false]);
}

#[test]
fn a_condition_may_move_and_change_its_own_values() {
    struct Tally {
        names: Vec<i64>,
        last: Option<String>,
    }
    fn tally() -> Tally {
        Tally { names: vec![], last: Some("x".into()) }
    }
    acl::access_control! {
        policy owned(user: User, article: Article) {
            actions on article: Show;
            allow all if tally().last.is_some_and(|last| last == "x") && {
                let mut own = tally();
                own.names.push(article.id);
                own.names == [10] && Some(own).and_then(|own| own.last).is_some()
            };
        }
    }
    assert!(
        owned::Show.allows(None, &DRAFT) && !owned::Show.allows(None, &Article { id: 1, ..DRAFT })
    );
}
