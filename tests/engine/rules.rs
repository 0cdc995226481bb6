//! What rules mean. The random policies cover their combinations; these pin the plain cases.

use acl::{Id, ListGrants, Object, ObjectId, RoleSet, Roles, Subject, Target, TargetRoles};

use crate::magazine::{
    Article, DRAFT, LOCKED, Role, Section, User, articles, author, global, holder, stranger,
};

#[test]
fn global_class_and_object_grants_are_separate() {
    acl::access_control! {
        policy places(user: User, article: Article) {
            actions on article: Global, Class, Record, Parent, Any, Anywhere;
            allow Editor to Global;
            allow Editor of Article to Class;
            allow Editor of article to Record;
            allow Editor of article.section to Parent;
            allow Editor of any Article to Any;
            allow Editor anywhere to Anywhere;
        }
    }
    use places::Action::{Any, Anywhere, Class, Global, Parent, Record};
    let allowed = |target| places::Action::allowed(&holder(Role::Editor, target), &DRAFT);
    assert_eq!(allowed(Target::global()), [Global, Anywhere]);
    assert_eq!(allowed(Target::class::<Article>()), [Class, Anywhere]);
    assert_eq!(allowed(Target::from(&DRAFT)), [Record, Any, Anywhere]);
    assert_eq!(allowed(Target::id::<Article>(DRAFT.section_id)), [Any, Anywhere]);
    assert_eq!(allowed(Target::id::<Section>(DRAFT.section_id)), [Parent, Anywhere]);
    assert_eq!(allowed(Target::id::<Section>(DRAFT.id)), [Anywhere]);
}

#[test]
fn a_superuser_meets_roles_but_no_deny_and_skips_no_condition() {
    let root = global(Role::Root);
    assert!(articles::Destroy.allows(&root, &DRAFT), "it is not taken for `Banned`");
    assert!(!articles::Destroy.allows(&root, &LOCKED));
    assert!(!articles::Destroy.allows(&holder(Role::Root, &DRAFT), &DRAFT), "only when global");
}

#[test]
fn a_restriction_that_reads_the_subject_refuses_visitors() {
    acl::access_control! {
        policy tenants(user: User, article: Article) {
            actions on article: Denied, Excused, Required;
            allow all;
            deny all to Denied if article.author_id != user.id;
            deny all to Excused if article.locked unless user.id == 1;
            require Admin, anonymous to Required if user.id > 100;
        }
    }
    assert_eq!(tenants::Action::allowed(&author(), &DRAFT), tenants::Action::ALL);
    assert_eq!(tenants::Action::allowed(None, &DRAFT), []);
}

#[test]
fn under_default_allow_an_allow_overrides_a_deny_but_not_a_require() {
    acl::access_control! {
        policy site(user: User) {
            actions: Read, Write;
            default allow;
            deny Banned;
            allow Admin;
            require Editor to Write;
        }
    }
    let mut user = global(Role::Banned);
    assert_eq!(site::Action::allowed(None), [site::Action::Read]);
    assert_eq!(site::Action::allowed(&user), []);
    user.roles.grant(Role::Admin, Target::global());
    assert_eq!(site::Action::allowed(&user), [site::Action::Read]);
}

#[test]
fn empty_and_redundant_policies_are_legal() {
    acl::access_control! { policy nothing(user: User) {} }
    acl::access_control! { policy unused(user: User, article: Article, hour: u8) {} }
    acl::access_control! { policy no_rules(user: User) { actions: Look,; } }
    acl::access_control! {
        policy repeated(user: User) {
            actions: Look;
            allow Admin, Admin to Look, Look;
            allow Admin;
            deny all except Look;
            /// A doc comment.
            action Look {};
        }
    }
    assert_eq!((nothing::Action::ALL.len(), unused::Action::ALL.len()), (0, 0));
    assert!(!no_rules::Look.allows(&global(Role::Root)));
    assert!(repeated::Look.allows(&global(Role::Admin)));
}

#[test]
fn the_context_is_any_type_and_comes_last() {
    struct Move<'a> {
        to: &'a Section,
        place: Target,
    }
    acl::access_control! {
        policy moves(user: User, article: Article, step: Move<'_>) {
            actions: Create;
            actions on article: Relocate;
            allow Editor of step.to;
            allow Admin of step.place;
        }
    }
    acl::access_control! {
        policy comments(user: User, article: Article) {
            actions: Create;
            allow Reviewer of article.section;
            allow Reviewer of article;
        }
    }
    acl::access_control! {
        policy hosts(user: &User, host: &str) { actions: Visit; allow all if host == "here"; }
    }
    acl::access_control! {
        policy clocks(user: User, now: dyn Fn() -> u8) { actions: Enter; allow all if now() > 8; }
    }
    let editor = holder(Role::Editor, Target::id::<Section>(3));
    let step = |to| Move { to, place: Target::class::<Section>() };
    assert!(moves::Create.allows(&editor, &step(&Section { id: 3 })));
    assert!(!moves::Relocate.allows(&editor, &DRAFT, &step(&Section { id: 4 })));
    assert!(
        moves::Create
            .allows(&holder(Role::Admin, Target::class::<Section>()), &step(&Section { id: 4 }))
    );
    assert!(comments::Create.allows(&editor, &DRAFT));
    assert!(comments::Create.allows(&holder(Role::Reviewer, &DRAFT), &DRAFT));
    assert!(!comments::Create.allows(&stranger(), &DRAFT));
    assert!(hosts::Visit.allows(None, "here") && !hosts::Visit.allows(None, "there"));
    let hour = 9;
    assert!(clocks::Enter.allows(None, &|| hour) && !clocks::Enter.allows(None, &|| 3));
}

#[test]
fn a_subject_may_hold_global_roles_alone() {
    #[derive(acl::Subject)]
    struct Holder<F>(#[acl(roles)] F);

    acl::access_control! { policy one(user: Holder<Role>) { actions: Review; allow Reviewer; } }
    acl::access_control! { policy maybe(user: Holder<Option<Role>>) { actions: Review; allow Reviewer; } }
    acl::access_control! { policy many(user: Holder<Vec<Role>>) { actions: Review; allow Reviewer; } }
    assert!(one::Review.allows(&Holder(Role::Editor)) && !one::Review.allows(&Holder(Role::Admin)));
    assert!(
        maybe::Review.allows(&Holder(Some(Role::Root))) && !maybe::Review.allows(&Holder(None))
    );
    assert!(many::Review.allows(&Holder(vec![Role::Admin, Role::Reviewer])));
    assert!(!many::Review.allows(&Holder(vec![Role::Admin])));
}

#[test]
fn a_subject_written_by_hand_reports_only_direct_grants() {
    struct Token {
        edits_section: i64,
    }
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
            let edits = kind == Section::KIND && id == self.edits_section.as_id();
            edits.then_some(Role::Editor).into_iter().collect()
        }
    }
    impl ListGrants for Token {
        fn grants(&self) -> impl Iterator<Item = (Role, Target)> {
            std::iter::once((Role::Editor, Target::id::<Section>(self.edits_section)))
        }
    }
    acl::access_control! {
        policy tokens(token: Token, article: Article) {
            actions on article: Here, Sections, Articles, Anywhere;
            allow Reviewer of article.section to Here;
            allow Reviewer of any Section to Sections;
            allow Reviewer of any Article to Articles;
            allow Reviewer anywhere to Anywhere;
        }
    }
    use tokens::Action::{Anywhere, Here, Sections};
    assert_eq!(
        tokens::Action::allowed(&Token { edits_section: 3 }, &DRAFT),
        [Here, Sections, Anywhere]
    );
    assert_eq!(tokens::Action::allowed(&Token { edits_section: 4 }, &DRAFT), [Sections, Anywhere]);
    assert!(Section { id: 3 }.accepts_role(Role::Reviewer, &Token { edits_section: 3 }));
}

#[test]
fn roles_alone_are_a_subject() {
    acl::access_control! { policy jobs(roles: Roles<Role>) { actions: Run; allow Admin; } }
    assert!(jobs::Run.allows(&global(Role::Admin).roles) && !jobs::Run.allows(&Roles::empty()));
}
