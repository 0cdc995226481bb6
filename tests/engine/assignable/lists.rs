//! `unordered` and `restrict_removal`.

use super::{codes, failing, texts};

#[derive(Clone, Default, acl::Assignable)]
#[assignable(power = bool)]
struct Song {
    #[assignable(changeable_if = *power, default = ["live", "remix"], multiple, unordered)]
    tags: Vec<String>,
    #[assignable(changeable_if = *power, default = None, multiple)]
    approvers: Option<Vec<u8>>,
    #[assignable(changeable_if = *power, default = None, multiple, unordered)]
    charts: Option<Vec<u8>>,
    #[assignable(values = [0], depends_on = tags)]
    mix: u8,
}

#[test]
fn order_alone_is_no_change_of_an_unordered_list() {
    let tagged = |tags: &[&str]| Song { tags: texts(tags), mix: 9, ..Song::default() };
    let saved = tagged(&["remix", "live", "live"]);
    let check = |tags| failing(tagged(tags).validate_assignable(Some(&saved), &false));
    assert!(check(&["live", "remix", "live"]).is_empty());
    for changed in [&["live", "remix"][..], &["live", "remix", "remix"], &["live"; 3], &[]] {
        assert_eq!(check(changed), ["tags", "mix"], "{changed:?}");
    }
    let new = Song { mix: 0, ..tagged(&["remix", "live"]) };
    assert_eq!(new.validate_assignable(None, &false), Ok(()));
}

#[test]
fn order_counts_by_default_and_a_missing_list_is_not_an_empty_one() {
    let song = |list: Option<&[u8]>| {
        let list = list.map(<[u8]>::to_vec);
        Song { approvers: list.clone(), charts: list, ..Song::default() }
    };
    let check = |old, new| failing(song(new).validate_assignable(Some(&song(old)), &false));
    assert_eq!(check(Some(&[1, 2]), Some(&[2, 1])), ["approvers"]);
    assert_eq!(check(None, Some(&[])), ["approvers", "charts"]);
}

/// Moderators of a forum may give every flag there.
struct Moderates(u8);

#[derive(Clone, acl::Assignable)]
#[assignable(power = Moderates)]
struct Account {
    forum: u8,
    #[assignable(values = self.flags_for(power), multiple, restrict_removal, allow_blank)]
    #[assignable(depends_on = forum)]
    flags: Vec<&'static str>,
}

impl Account {
    fn flags_for(&self, power: &Moderates) -> &'static [&'static str] {
        if power.0 == self.forum { &["away", "suspended"] } else { &["away"] }
    }
}

fn account(forum: u8, flags: &[&'static str]) -> Account {
    Account { forum, flags: flags.to_vec() }
}

#[test]
fn removing_needs_the_right_to_give() {
    let saved = account(1, &["suspended", "away"]);
    let check = |flags, power| codes(account(1, flags).validate_assignable(Some(&saved), &power));
    assert!(check(&["suspended"], Moderates(0)).is_empty());
    assert!(check(&[], Moderates(1)).is_empty());
    for flags in [&["away"][..], &[], &["unknown"]] {
        assert_eq!(check(flags, Moderates(0)), [("flags", "forbidden")], "{flags:?}");
    }
    let invalid = account(1, &[]).validate_assignable(Some(&saved), &Moderates(0)).unwrap_err();
    assert_eq!(invalid.to_string(), "flags has a value that may not be removed");
    assert_eq!(account(1, &[]).validate_assignable_without_power(Some(&saved)), Ok(()));
    assert_eq!(account(1, &[]).validate_assignable(None, &Moderates(0)), Ok(()));
}

#[test]
fn moving_the_record_does_not_earn_the_right_to_remove() {
    let (saved, moved) = (account(1, &["suspended"]), account(2, &[]));
    assert_eq!(failing(moved.validate_assignable(Some(&saved), &Moderates(2))), ["flags"]);
    assert_eq!(moved.validate_assignable(Some(&saved), &Moderates(1)), Ok(()));
}

#[tokio::test]
async fn every_sort_of_source_restricts_removal() {
    async fn levels(most: Option<u8>) -> Result<Option<std::ops::Range<u8>>, std::fmt::Error> {
        std::future::ready(()).await;
        if most == Some(0) { Err(std::fmt::Error) } else { Ok(most.map(|most| 0..most)) }
    }
    #[derive(acl::Assignable)]
    #[assignable(power = Option<u8>)]
    struct Badge {
        #[assignable(values = levels(*power).await?, multiple, restrict_removal, allow_blank)]
        levels: Option<Vec<u8>>,
    }
    let (saved, cleared) = (Badge { levels: Some(vec![1, 5]) }, Badge { levels: None });
    let check = async |most| cleared.validate_assignable(Some(&saved), &most).await;
    assert!(check(Some(6)).await.is_ok());
    assert!(matches!(check(Some(5)).await, Err(acl::ValidationError::Invalid(_))));
    assert!(matches!(check(None).await, Err(acl::ValidationError::Invalid(_))));
    assert!(matches!(check(Some(0)).await, Err(acl::ValidationError::Lookup(_))));
    assert_eq!(cleared.levels_for_form(Some(&saved), &(), &Some(5)).await.unwrap().locked(), [5]);
}
