//! The types and methods that a policy declares.

use acl::{Reason, Target};

use crate::magazine::articles::{self, Action};
use crate::magazine::{DRAFT, LOCKED, Role, Section, author, global, holder, stranger};

#[test]
fn the_subject_is_a_reference_or_either_option() {
    let user = author();
    assert!(articles::Update.allows(&user, &DRAFT));
    assert!(articles::Update.allows(Some(&user), &DRAFT));
    assert!(articles::Update.allows(&Some(user), &DRAFT));
    assert!(!articles::Update.allows(None, &DRAFT));
    assert!(articles::Index.allows(None));
}

#[test]
fn the_enum_refuses_an_action_whose_object_is_missing() {
    let admin = global(Role::Admin);
    assert!(Action::Index.allows(&admin, None));
    assert!(!Action::Show.allows(&admin, None));
    assert_eq!(Action::Show.authorize(&admin, None).unwrap_err().reason(), Reason::MissingObject);
    assert_eq!(Action::allowed(&admin, None), [Action::Index]);

    acl::access_control! {
        policy open(user: crate::magazine::User, section: Section) {
            actions on section: Show;
            default allow;
        }
    }
    assert!(open::Action::Show.allows(None, &Section { id: 1 }));
    assert!(!open::Action::Show.allows(None, None));
}

#[test]
fn the_enum_lists_what_a_subject_may_do() {
    use Action::{Destroy, Index, SendToPrint, Show, Update};

    assert_eq!(Action::ALL, [Index, Show, Update, Destroy, SendToPrint]);
    assert_eq!(Action::allowed(&author(), &DRAFT), [Index, Show, Update]);
    let editor = holder(Role::Editor, Target::id::<Section>(3));
    assert_eq!(Action::allowed(&editor, &LOCKED), [Index, Show, SendToPrint]);
    assert_eq!((Index.needs_object(), Show.needs_object()), (false, true));
    assert_eq!(Action::from(articles::Update), Update);
}

#[test]
fn actions_print_parse_and_serialize_by_name() {
    assert_eq!(Action::SendToPrint.to_string(), "send_to_print");
    for spelling in ["send_to_print", "SendToPrint", " SEND-TO-PRINT "] {
        assert_eq!(spelling.parse(), Ok(Action::SendToPrint));
    }
    let unknown = "shows".parse::<Action>().unwrap_err();
    assert_eq!(unknown.to_string(), r#"the policy `articles` has no action named "shows""#);

    let json = serde_json::to_string(Action::ALL).unwrap();
    assert_eq!(json, r#"["index","show","update","destroy","send_to_print"]"#);
    assert_eq!(serde_json::from_str::<Vec<Action>>(&json).unwrap(), Action::ALL);
    assert!(serde_json::from_str::<Action>(r#""fly""#).unwrap_err().to_string().contains("fly"));
}

#[test]
fn actions_and_roles_break_words_alike() {
    #[derive(Clone, Copy, acl::Role)]
    enum Named {
        ExportCSVFile,
        Level2Admin,
        V2Beta,
        A1B,
    }
    acl::access_control! {
        policy named(user: acl::Roles<Named>) { actions: ExportCSVFile, Level2Admin, V2Beta, A1B; }
    }
    let expected = ["export_csv_file", "level2_admin", "v2_beta", "a1b"];
    assert_eq!(named::Action::ALL.iter().map(ToString::to_string).collect::<Vec<_>>(), expected);
    assert_eq!(
        <Named as acl::Role>::ALL.iter().map(ToString::to_string).collect::<Vec<_>>(),
        expected
    );
}

#[test]
fn generic_code_takes_any_action() {
    fn ask<A: acl::Action<Context = ()>>(
        action: A,
        user: &A::Subject,
        object: &A::Object,
    ) -> String {
        let allowed = action.allows(Some(user), object, &());
        assert_eq!(allowed, action.authorize(Some(user), object, &()).is_ok());
        assert_eq!(allowed, action.explain(Some(user), object, &()).is_allowed());
        format!("{} {} {allowed}", action.policy(), action.name())
    }
    assert_eq!(ask(articles::Index, &stranger(), &()), "articles index true");
    assert_eq!(ask(articles::Update, &stranger(), &DRAFT), "articles update false");
    assert_eq!(ask(Action::Update, &author(), &DRAFT), "articles update true");
}

#[test]
fn deciding_allocates_nothing() {
    let editor = holder(Role::Editor, Target::id::<Section>(3));
    let used = allocation_counter::measure(|| {
        assert!(articles::Update.allows(&editor, &DRAFT));
        assert!(!Action::Destroy.allows(&editor, &LOCKED));
        assert!(!articles::Show.allows(None, &DRAFT));
    });
    assert_eq!(used.count_total, 0);
}

mod large {
    use acl::prelude::*;

    #[derive(acl::Subject)]
    struct Officer(#[acl(roles)] Rank);

    include!(concat!(env!("OUT_DIR"), "/large.rs"));

    #[test]
    fn conditions_just_inside_the_limits_work() {
        assert!(deep::Dive.allows(None, &true) && !deep::Dive.allows(None, &false));
    }

    #[test]
    fn a_policy_may_have_1024_roles_and_more_than_64_actions() {
        use ranks::Action::{self, A1, A69};

        assert_eq!((Rank::ALL.len(), Action::ALL.len()), (1024, 70));
        assert_eq!(Action::allowed(&Officer(Rank::R0)), [A1]);
        assert_eq!(Action::allowed(&Officer(Rank::R65)), [A1, A69]);
        assert_eq!(Action::allowed(&Officer(Rank::R1001)), []);
    }

    #[test]
    fn roles_64_apart_do_not_cancel_out() {
        let roles =
            acl::Roles::from_iter([Rank::R0, Rank::R64].map(|rank| (rank, acl::Target::global())));
        assert!(roles.has(Rank::R100, acl::Target::global()));
    }
}
