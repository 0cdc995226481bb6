//! Expansions under strict lints, without the prelude, with `acl` renamed, and from another crate.

#[test]
fn a_policy_from_another_crate_decides() {
    use acl_tests::{Member, Note, Rank, notes, strict};

    let note = Note { id: 1, parent_id: None, parent: None, original_id: 1, secret: true };
    let member = Member { id: 1, roles: acl::Roles::from_iter([(Rank::Owner, &note)]) };
    assert!(notes::Read.allows(&member, &note, &9) && !notes::Read.allows(None, &note, &9));
    assert!(strict::decides_within_its_visibility());
}
