//! Selects of assignable fields.

use acl::forms::{Select, from_bytes};
use serde::{Deserialize, Serialize};

use super::markup::inside;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, acl::Assignable)]
#[serde(rename_all = "UPPERCASE")]
enum Speed {
    VeryFast,
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize, acl::Assignable)]
#[assignable(power = bool)]
#[serde(default)]
struct Song {
    #[assignable(values = ["pop", "hip_hop"])]
    genre: Option<String>,
    #[assignable(variants, multiple, allow_blank)]
    speeds: Vec<Speed>,
    #[assignable(values = 1..=2, allow_blank, changeable_if = *power, default = None)]
    rank: Option<u8>,
}

#[test]
fn a_field_supplies_the_name_the_labels_and_the_value() {
    let (new, saved) = (Song::default(), Song { genre: Some("jazz".into()), ..Song::default() });
    let select = Select::from(saved.genre_for_form(Some(&saved), &(), &true));
    assert_eq!(select.element_id(), "song_genre");
    assert_eq!(inside(select), "<jazz selected>Jazz<pop>Pop<hip_hop>Hip hop");
    assert_eq!(
        inside(Select::from(new.genre_for_form(None, &(), &true))),
        "<><pop>Pop<hip_hop>Hip hop"
    );
}

#[test]
fn a_blank_is_offered_only_to_those_who_may_clear_the_field() {
    let song = Song { rank: Some(2), ..Song::default() };
    let options = |may_change| {
        inside(Select::from(song.rank_for_form(Some(&song), &(), &may_change).unwrap()))
    };
    assert_eq!([true, false].map(options), ["<><1>1<2 selected>2", "<2 selected>2"]);
}

#[test]
fn values_are_spelled_so_that_they_come_back() {
    let song = Song { speeds: vec![Speed::VeryFast], ..Song::default() };
    let select = Select::from(song.speeds_for_form(None, &(), &true)).within("");
    assert!(select.to_string().contains(r#"<select name="speeds[]""#));
    assert_eq!(inside(select), "<VERYFAST selected>Very fast");
    assert_eq!(from_bytes("speeds[]=&speeds[]=VERYFAST"), Ok(song));
}

#[test]
fn a_stored_blank_is_not_replaced_by_the_first_option() {
    let none = None::<u8>;
    let own = Select::new("a").options([(Some(1), "One"), (none, "Nobody")]);
    assert_eq!(inside(own.selected(none)), "<1>One< selected>Nobody");
}

#[test]
fn a_field_that_offers_nothing_takes_nothing_from_a_list() {
    let (song, list) =
        (Song::default(), acl::forms::OptionList::new("ranks", [("pop", 7, "Seventh")]));
    let select = Select::from(song.rank_for_form(Some(&song), &(), &false).unwrap());
    let html = select.embedded(&acl::forms::Parent::field("genre", "pop"), &list).to_string();
    assert!(!html.contains("Seventh"), "{html}");
}

#[tokio::test]
async fn a_refill_comes_from_a_field_or_a_listing() {
    use acl::forms::axum::Options;
    use axum::response::IntoResponse;

    let field = Options::from(Song::default().genre_for_form(None, &(), &true));
    for options in [field, Options::listing([("Pop", "pop"), ("Hip hop", "hip_hop")])] {
        let body = axum::body::to_bytes(options.into_response().into_body(), 99).await.unwrap();
        assert_eq!(body, r#"[["pop","Pop"],["hip_hop","Hip hop"]]"#);
    }
}

#[test]
fn a_value_that_may_not_be_removed_is_submitted_whatever_the_user_does() {
    #[derive(acl::Assignable)]
    struct Account {
        #[assignable(values = ["away"], multiple, restrict_removal, allow_blank)]
        flags: Vec<&'static str>,
    }
    // The form is shown again after a submission that left the value out.
    let (saved, refused) =
        (Account { flags: vec!["away", "suspended"] }, Account { flags: vec![] });
    let select = Select::from(refused.flags_for_form(Some(&saved), &()));
    let hidden = r#"<input type="hidden" name="account[flags][]" value="suspended">"#;
    assert!(select.to_string().contains(hidden));
    assert!(select.clone().check_boxes().to_string().contains(hidden));
    assert_eq!(inside(select), "<away>Away<suspended selected disabled>Suspended");
}
