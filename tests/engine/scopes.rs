//! Scopes in memory. `tests/sql` holds them to the law on real databases.

use acl::{Id, ListGrants, Reason, RoleSet, Scope, Subject, Target, TargetRoles, scope};

use crate::magazine::{
    Article, DRAFT, LOCKED, Role, Section, User, articles, author, global, holder, stranger,
};

#[test]
fn a_scope_is_owned_and_reads_as_its_rules_do() {
    fn shareable<T: Clone + Send + Sync + 'static>(value: T) -> T {
        value
    }
    let mut editor = holder(Role::Editor, Target::id::<Section>(3));
    editor.roles.extend((0..12).map(|id| (Role::Reviewer, Target::id::<Article>(id))));
    assert_eq!(
        shareable(articles::Show.scope(&editor)).to_string(),
        "published or section_id == 3 or id in [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, and 2 more] or author_id == 99"
    );
    assert_eq!(
        articles::Update.scope(&editor).to_string(),
        "(section_id == 3 or author_id == 99) and not locked"
    );
    assert_eq!(format!("{:?}", articles::Show.scope(&global(Role::Admin))), "Scope(all)");
    assert_eq!(articles::Update.scope(None).to_string(), "nothing");
}

#[test]
fn scopes_combine() {
    let (mine, locked) =
        (articles::Show.scope(&author()), scope!(|article: Article| article.locked));
    let contents = |scope: Scope<Article>| [scope.contains(&DRAFT), scope.contains(&LOCKED)];
    assert_eq!(contents(mine.clone().and(locked.clone())), [false, true]);
    assert_eq!(contents(articles::Show.scope(None).or(locked)), [false, true]);
    assert_eq!(contents(mine.clone().and(Scope::nothing())), [false, false]);
    assert_eq!(contents(Scope::nothing().or(Scope::all())), [true, true]);
    assert_eq!(
        [contents(mine.with_id(DRAFT.id)), contents(mine.with_id(0))],
        [[true; 2], [false; 2]]
    );
}

#[test]
fn no_access_is_told_from_an_empty_list() {
    assert!(
        articles::Update.scope(&stranger()).require().is_ok(),
        "they might have written something"
    );

    let visitor = articles::Update.scope(None).require().unwrap_err();
    assert_eq!(
        (visitor.to_string().as_str(), visitor.is_visitor()),
        ("visitors are not allowed to update", true)
    );
    let banned =
        Scope::all().and(articles::Update.scope(&global(Role::Banned))).require().unwrap_err();
    assert_eq!((banned.action(), banned.reason()), ("update", Reason::Deny));
    assert_eq!(
        Scope::<Article>::nothing().require().unwrap_err().to_string(),
        "you are not allowed to list"
    );
}

#[test]
fn no_access_has_the_reason_that_a_single_check_gives() {
    macro_rules! check {
        ($($reason:ident $because:literal { $($rule:tt)* })*) => {$({
            acl::access_control! {
                policy rules(user: User, article: Article) {
                    actions on article: Show;
                    scopes: Show;
                    $($rule)*
                }
            }
            let listed = rules::Show.scope(&stranger()).require().unwrap_err();
            let single = rules::Show.authorize(&stranger(), &LOCKED).unwrap_err();
            let about = stringify!($($rule)*);
            assert_eq!([listed.reason(), single.reason()], [Reason::$reason; 2], "{about}");
            assert_eq!(listed.because().unwrap_or_default(), $because, "{about}");
        })*};
    }
    check! {
        DefaultDeny "" { allow Admin; }
        Deny "closed" { allow all; deny all because "closed"; }
        Deny "closed" { allow all; deny all because "closed"; require Admin; }
        Deny "" { allow all if article.locked; deny all if article.locked; }
        Require "staff" { allow all; require Admin because "staff"; }
        Require "" { allow all if article.locked; require Admin if article.locked; }
        Deny "closed" { default allow; deny all because "closed"; }
        Deny "" { default allow; deny all if article.locked; deny all unless article.locked; }
        Require "staff" {
            default allow; allow all; deny all because "closed"; require Admin because "staff";
        }
    }
}

#[test]
fn a_pattern_needs_no_partial_eq() {
    #[derive(acl::Column)]
    #[acl(stored_as = "snake_case")]
    enum Stage {
        Draft,
        Live,
    }
    #[derive(acl::Object)]
    struct Page {
        id: i64,
        stage: Stage,
    }
    let live = scope!(|page: Page| matches!(page.stage, Stage::Live));
    let listed = [Stage::Draft, Stage::Live].map(|stage| live.contains(&Page { id: 1, stage }));
    assert_eq!(listed, [false, true]);
}

#[test]
fn rules_that_cancel_out_leave_no_access() {
    acl::access_control! {
        policy desks(user: User, article: Article) {
            actions on article: Edit;
            scopes: Edit;
            allow Editor of article.section;
            allow Reviewer if article.locked;
            deny Banned of article.section;
            deny all if article.locked;
        }
    }
    let mut user = global(Role::Reviewer);
    user.roles.extend([Role::Editor, Role::Banned].map(|role| (role, Target::id::<Section>(3))));
    assert!(desks::Edit.scope(&user).is_nothing());
    user.roles.grant(Role::Editor, Target::id::<Section>(4));
    assert!(!desks::Edit.scope(&user).is_nothing());

    let between =
        |low, high| scope!(|article: Article| article.id >= low && article.id < high).is_nothing();
    assert_eq!([between(1, 2), between(2, 2), between(3, 2)], [false, true, true]);
}

#[test]
fn a_subject_written_by_hand_lists_its_grants() {
    struct Token;
    impl Subject for Token {
        type Role = Role;

        fn global_roles(&self) -> RoleSet<Role> {
            RoleSet::empty()
        }
    }
    impl TargetRoles for Token {
        fn class_roles(&self, _kind: &str) -> RoleSet<Role> {
            RoleSet::empty()
        }

        fn object_roles(&self, kind: &str, id: Id<'_>) -> RoleSet<Role> {
            let here = self
                .grants()
                .filter(|(_, on)| on.kind() == Some(kind) && on.object_id() == Some(id));
            here.map(|(role, _)| role).collect()
        }
    }
    impl ListGrants for Token {
        fn grants(&self) -> impl Iterator<Item = (Role, Target)> {
            let others =
                [(Role::Admin, Target::id::<Section>(4)), (Role::Editor, Target::id::<Article>(5))];
            [(Role::Editor, Target::id::<Section>(3))].into_iter().chain(others)
        }
    }
    acl::access_control! {
        policy tokens(token: Token, article: Article) {
            actions on article: Show;
            scopes: Show;
            allow Reviewer of article.section;
        }
    }
    assert_eq!(tokens::Show.scope(&Token).to_string(), "section_id == 3");
}

#[test]
fn only_what_a_scope_reads_needs_an_sql_form() {
    #[derive(acl::Object)]
    struct Reading {
        id: u128,
        value: f64,
        valid: bool,
    }
    acl::access_control! {
        policy readings(user: User, reading: Reading) {
            actions on reading: Show, Erase;
            scopes: Show;
            allow all to Show if reading.valid;
            allow all to Erase if reading.value.is_nan();
        }
    }
    let reading = Reading { id: 1, value: f64::NAN, valid: true };
    assert!(
        readings::Show.scope(None).contains(&reading) && readings::Erase.allows(None, &reading)
    );
}

#[test]
fn a_role_enum_may_be_a_column_too() {
    #[derive(Clone, Copy, PartialEq, acl::Role, acl::Column)]
    #[acl(stored_as = "snake_case")]
    enum Rank {
        #[acl(stored = "boss", alias = "chief")]
        Owner,
        Guest,
    }
    #[derive(acl::Object)]
    struct Member {
        id: i64,
        rank: Option<Rank>,
    }
    let scope = scope!(|member: Member| member.rank != Some(Rank::Guest));
    assert_eq!(scope.to_string(), "rank is none or rank == Owner");
    assert!(scope.contains(&Member { id: 1, rank: Some(Rank::Owner) }));
}

/// The tree is a `static`, which must not ask anything of the policy's own types.
#[test]
fn the_types_of_a_policy_need_not_be_send() {
    use std::cell::Cell;
    use std::rc::Rc;

    #[derive(acl::Object)]
    struct Shelf {
        id: i64,
        label: Rc<str>,
    }
    #[derive(acl::Object)]
    struct Book {
        id: i64,
        #[acl(belongs_to = Shelf)]
        shelf_id: i64,
        shelf: Rc<Shelf>,
    }
    /// Its two lifetimes cannot be made one.
    struct Search<'a, 'b> {
        label: Cell<&'a str>,
        except: Cell<&'b i64>,
    }
    acl::access_control! {
        policy shelves(user: User, shelf: Shelf, search: Search<'_, '_>) {
            actions on shelf: Show;
            scopes: Show;
            allow all if &*shelf.label == search.label.get();
        }
    }
    acl::access_control! {
        policy books(user: User, book: Book, search: Search<'_, '_>) {
            actions on book: Show;
            scopes: Show;
            allow can(shelves::Show) of book.shelf unless book.id == *search.except.get();
        }
    }
    let label = String::from("new");
    let search = Search { label: Cell::new(&label), except: Cell::new(&2) };
    let book = |id, label: &str| Book {
        id,
        shelf_id: 1,
        shelf: Rc::new(Shelf { id: 1, label: label.into() }),
    };
    let scope = books::Show.scope(None, &search);
    let listed = [book(1, "new"), book(2, "new"), book(1, "old")].map(|book| scope.contains(&book));
    assert_eq!(listed, [true, false, false]);
}

#[test]
fn values_are_evaluated_in_order_and_may_be_moved() {
    #[derive(acl::Object)]
    struct Page {
        id: i64,
        title: String,
    }
    let (name, other) = (String::from("a"), Some(String::from("b")));
    let scope = scope!(|page: Page| page.title == name
        || page.title == name.into_boxed_str().repeat(2)
        || other.is_some_and(|other| page.title == other || page.title == other + "c"));
    assert_eq!(scope.to_string(), r#"title in ["a", "aa", "b", "bc"]"#);
}
