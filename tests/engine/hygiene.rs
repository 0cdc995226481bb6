//! Expansions under strict lints, without the prelude, with `acl` renamed, and from another crate.

#[test]
fn a_policy_from_another_crate_decides() {
    use acl_tests::{Member, Note, Rank, notes, strict};

    let note = Note { id: 1, parent_id: None, parent: None, original_id: 1, secret: true };
    let member = Member { id: 1, roles: acl::Roles::from_iter([(Rank::Owner, &note)]) };
    assert!(notes::Read.allows(&member, &note, &9) && !notes::Read.allows(None, &note, &9));
    assert!(strict::decides_within_its_visibility());
}

/// A unit struct turns a variable of its name into a pattern, and Diesel makes one for each column.
#[test]
#[expect(non_camel_case_types, dead_code, reason = "they only have to be in scope")]
fn the_names_of_columns_do_not_disturb_a_policy() {
    use acl_tests::{Member, Note, notes};

    struct is_superuser;
    struct tree;
    struct owner;
    struct relation;
    struct record;
    struct named;
    acl::access_control! {
        policy drafts(member: Member, note: Note, hour: u8) {
            actions on note: Read;
            scopes: Read;
            allow Owner of note.parent.parent;
            allow can(notes::Read) of note.parent;
        }
    }
    assert!(!drafts::Read.scope(None, &9).is_nothing());
}

mod forbidding {
    #![forbid(dead_code, unused_imports, unused_mut)]

    #[derive(acl::Object)]
    #[repr(C, packed)]
    pub struct Packed {
        pub id: u8,
        #[acl(belongs_to = Self)]
        pub original_id: u8,
        #[acl(skip)]
        pub size: u64,
    }
}

#[test]
fn a_model_compiles_where_lints_are_forbidden_and_fields_are_packed() {
    let packed = forbidding::Packed { id: 1, original_id: 1, size: 8 };
    assert_eq!((acl::Target::from(&packed).to_string(), { packed.size }), ("packed/1".into(), 8));
}
