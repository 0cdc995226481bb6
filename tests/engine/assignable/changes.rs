//! What the stored record changes: kept values, `depends_on` and `changeable_if`.

use super::{codes, failing};

#[derive(acl::Assignable)]
struct Address {
    #[assignable(values = ["de", "fr"])]
    country: &'static str,
    #[assignable(values = self.cities(), depends_on = country)]
    city: &'static str,
}

impl Address {
    fn cities(&self) -> Vec<&'static str> {
        if self.country == "de" { vec!["berlin", "bonn"] } else { vec!["paris"] }
    }
}

#[test]
fn a_stored_value_is_gone_once_it_is_replaced() {
    let [old, new] = ["prussia", "bonn"].map(|city| Address { country: "de", city });
    assert_eq!(old.validate_assignable(Some(&old)), Ok(()));
    assert_eq!(new.assignable_city(Some(&old)).unwrap(), ["prussia", "berlin", "bonn"]);
    assert_eq!(new.assignable_city(Some(&new)).unwrap(), ["berlin", "bonn"]);
    assert_eq!(failing(old.validate_assignable(Some(&new))), ["city"]);
}

#[test]
fn a_new_country_checks_the_city_again() {
    let [saved, moved] = ["de", "fr"].map(|country| Address { country, city: "bonn" });
    assert_eq!(failing(moved.validate_assignable(Some(&saved))), ["city"]);
    assert_eq!(moved.assignable_city(Some(&saved)).unwrap(), ["paris"]);
}

#[derive(Clone, Copy, acl::Role)]
enum Role {
    Editor,
}

#[derive(acl::Subject)]
struct User {
    id: i64,
    #[acl(roles)]
    role: Option<Role>,
}

#[derive(Clone, Default, acl::Object, acl::Assignable)]
#[assignable(power = User)]
struct Post {
    id: i64,
    owner_id: i64,
    #[assignable(changeable_if = posts::Publish.allows(power, self), default = false)]
    published: bool,
    #[assignable(changeable_if = posts::Publish.allows(power, self), default = false)]
    vetted: bool,
    #[assignable(values = 0..3, changeable_if = power.role.is_some(), default = 0)]
    rank: u8,
}

acl::access_control! {
    policy posts(user: User, post: Post) {
        actions on post: Publish;

        allow Editor;
        allow logged_in if post.vetted || post.owner_id == user.id;
    }
}

const EDITOR: User = User { id: 1, role: Some(Role::Editor) };
const WRITER: User = User { id: 2, role: None };

#[test]
fn only_some_may_change_a_field() {
    let (saved, post) = (Post::default(), Post { published: true, ..Post::default() });
    assert_eq!(post.validate_assignable(Some(&saved), &EDITOR), Ok(()));
    let invalid = post.validate_assignable(Some(&saved), &WRITER).unwrap_err();
    assert_eq!(invalid.to_string(), "published may not be changed");
    assert_eq!(
        codes(saved.validate_assignable(Some(&post), &WRITER)),
        [("published", "forbidden")]
    );
    assert_eq!(post.validate_assignable(Some(&post), &WRITER), Ok(()));
    assert_eq!(post.validate_assignable_without_power(Some(&saved)), Ok(()));
    assert!(post.may_change_published(Some(&saved), &EDITOR));
    assert!(!post.may_change_published(Some(&saved), &WRITER));
}

#[test]
fn another_change_cannot_earn_the_right() {
    let grab = Post { owner_id: WRITER.id, published: true, ..Post::default() };
    assert_eq!(failing(grab.validate_assignable(Some(&Post::default()), &WRITER)), ["published"]);
    assert_eq!(grab.validate_assignable(None, &WRITER), Ok(()));

    let new = Post { vetted: true, published: true, ..Post::default() };
    assert_eq!(failing(new.validate_assignable(None, &WRITER)), ["published", "vetted"]);
    assert!(!new.may_change_published(None, &WRITER));
    assert_eq!(Post::default().validate_assignable(None, &WRITER), Ok(()));
}

#[test]
fn the_right_to_change_does_not_widen_the_values() {
    let [saved, post] = [1, 9].map(|rank| Post { rank, ..Post::default() });
    assert_eq!(codes(post.validate_assignable(Some(&saved), &EDITOR)), [("rank", "inclusion")]);
    assert_eq!(codes(post.validate_assignable(Some(&saved), &WRITER)), [("rank", "forbidden")]);
    assert_eq!(post.assignable_rank(Some(&saved), &EDITOR).unwrap(), [0, 1, 2]);
    assert_eq!(post.assignable_rank(Some(&saved), &WRITER).unwrap(), [1]);
    assert_eq!(post.assignable_rank(None, &WRITER).unwrap(), [0]);
}
