//! The derives' options, on the kinds of struct that applications have.

use std::fmt;

use acl::prelude::*;
use acl::{Roles, Target};
use serde::{Deserialize, Serialize};

use crate::magazine::{Role, User, holder};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, acl::Role)]
#[serde(rename_all = "UPPERCASE")]
#[repr(i16)]
enum Staff {
    #[acl(implies(ChiefEditor, r#Press), superuser)]
    Owner = 30,
    #[acl(implies(Editor), alias = "boss", alias = "head of desk")]
    ChiefEditor = -2,
    #[acl(rename = "Rédacteur")]
    Editor = 7,
    r#Press,
}

#[test]
fn a_role_name_is_forgiving_of_spelling_but_not_of_grammar() {
    for typed in [
        "chief_editor",
        "Chief Editor",
        "CHIEF-EDITOR",
        "\tChiefEditor\r\n",
        "Boss",
        "head_of_desk",
    ] {
        assert_eq!(typed.parse(), Ok(Staff::ChiefEditor), "{typed:?}");
    }
    assert_eq!("RÉDACTEUR".parse(), Ok(Staff::Editor));
    assert_eq!("press".parse(), Ok(Staff::Press));
    for typed in [
        "chief_editors",
        "pres",
        "editor",
        "",
        "chief__editor",
        "chi_ef_editor",
        "_press",
        "press_",
    ] {
        assert_eq!(Staff::from_name(typed).unwrap_err().name(), typed);
    }
}

#[test]
fn role_options_take_effect_beside_serde() {
    let names: Vec<_> = Staff::ALL.iter().map(ToString::to_string).collect();
    assert_eq!(names, ["owner", "chief_editor", "Rédacteur", "press"]);
    assert_eq!(serde_json::to_string(&Staff::Owner).unwrap(), r#""OWNER""#);
    assert!(Staff::Owner.implies(Staff::Editor) && !Staff::Editor.implies(Staff::Owner));
    assert!(Staff::Owner.is_superuser() && !Staff::ChiefEditor.is_superuser());
}

#[test]
fn a_role_may_bring_its_own_text_traits() {
    #[derive(Clone, Copy, acl::Role)]
    #[acl(no_display, no_from_str)]
    enum Own {
        Admin,
    }
    impl fmt::Display for Own {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("Administrator")
        }
    }
    impl std::str::FromStr for Own {
        type Err = ();

        fn from_str(_: &str) -> Result<Self, ()> {
            Err(())
        }
    }
    assert_eq!((Own::Admin.to_string().as_str(), Own::Admin.name()), ("Administrator", "admin"));
}

mod models {
    use super::{Deserialize, Role, Roles, Serialize};

    #[derive(Serialize, Deserialize, acl::ObjectId)]
    pub struct Slug<T>(pub T);

    #[derive(acl::Object)]
    pub struct HTTPSite {
        pub id: i64,
    }

    #[derive(acl::Object)]
    #[acl(table = "pages", kind = "page")]
    pub struct Page<'a, T: ?Sized, const N: usize>
    where
        T: Send,
    {
        #[acl(id)]
        slug: Slug<String>,
        #[acl(belongs_to = HTTPSite)]
        type_id: i32,
        pub r#ref: &'a T,
        pub id: [u8; N],
    }

    impl<'a> Page<'a, str, 0> {
        pub fn new(slug: &str, type_id: i32, r#ref: &'a str) -> Self {
            Self { slug: Slug(slug.into()), type_id, r#ref, id: [] }
        }
    }

    #[derive(acl::Object)]
    #[acl(schema = "billing", table = "accounts")]
    pub struct Account(#[acl(id)] pub uuid::Uuid, #[acl(belongs_to = Hidden, name = owner)] u8);

    #[derive(acl::Object)]
    struct Hidden {
        id: u8,
    }

    #[derive(Serialize, Deserialize, acl::Subject, acl::Object)]
    #[acl(table = "people")]
    #[serde(rename_all = "camelCase")]
    pub struct Person {
        #[acl(id)]
        pub person_id: u64,
        #[acl(roles)]
        pub roles: Roles<Role>,
    }
}

use models::{Account, HTTPSite, Page, Person, Slug};

#[test]
fn the_kind_is_stated_or_the_table_or_the_name() {
    assert_eq!(
        [HTTPSite::KIND, Person::KIND, Account::KIND],
        ["http_site", "people", "billing.accounts"]
    );
    assert_eq!(Target::from(&Page::new("home", 1, "")).to_string(), r#"page/"home""#);
}

#[test]
fn generics_raw_names_and_private_keys_work_in_rules() {
    acl::access_control! {
        policy r#mod(r#in: User, r#page: Page<'_, str, 0>) {
            actions on page: r#Edit;
            allow Editor of page.r#type to Edit if r#page.r#ref == "x" && page.id.is_empty();
            allow Reviewer of page if r#in.id > 0;
        }
    }
    let text = String::from("x");
    let page = Page::new("home", 5, &text);
    assert!(r#mod::Edit.allows(&holder(Role::Editor, Target::id::<HTTPSite>(5)), &page));
    assert!(!r#mod::Edit.allows(&holder(Role::Editor, Target::id::<HTTPSite>(6)), &page));
    assert!(r#mod::Edit.allows(
        &holder(Role::Reviewer, Target::id::<Page<str, 0>>(Slug("home".to_owned()))),
        &page
    ));
    assert_eq!(r#mod::Edit.policy(), "mod");
}

#[test]
fn one_struct_may_be_subject_object_and_serializable() {
    acl::access_control! {
        policy people(viewer: Person, person: Person) { actions on person: Manage; allow Admin of person; }
    }
    let junior = Person { person_id: 2, roles: Roles::empty() };
    let senior = Person { person_id: 1, roles: Roles::from_iter([(Role::Admin, &junior)]) };
    let senior: Person = serde_json::from_value(serde_json::to_value(senior).unwrap()).unwrap();
    assert!(people::Manage.allows(&senior, &junior) && !people::Manage.allows(&junior, &senior));
}
