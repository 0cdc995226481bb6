use std::collections::{BTreeMap, HashMap};

use fluent_bundle::{FluentBundle, FluentResource};
use serde_json::json;

use super::texts;

#[derive(Clone, Copy, Debug, PartialEq, acl::Assignable)]
enum Speed {
    VeryFast,
}

#[derive(acl::Assignable)]
struct Song {
    #[assignable(values = ["hip_hop", "pop"])]
    genre: Option<String>,
    #[assignable(variants, multiple, message = "is too fast")]
    speeds: Vec<Speed>,
}

#[derive(acl::Assignable)]
#[assignable(model = "cover", labels_from = Song)]
struct CoverSong {
    #[assignable(values = ["hip_hop", "pop", "été"])]
    genre: String,
}

const WRONG: Song = Song { genre: None, speeds: Vec::new() };

#[test]
fn labels_come_from_the_source_or_are_humanized() {
    let labels = HashMap::from([("song.genre.pop", "Pop music")]);
    let song = Song { genre: Some("hip_hop".into()), speeds: vec![Speed::VeryFast] };
    assert_eq!(song.genre_label(&labels).as_deref(), Some("Hip hop"));
    assert_eq!(WRONG.genre_label(&labels), None);
    assert_eq!(song.speeds_labels(&()), ["Very fast"]);
    assert_eq!(Song::genre_label_for(&"pop".into(), &labels), "Pop music");
    let (values, labels): (Vec<_>, Vec<_>) = song.genre_choices(None, &labels).into_iter().unzip();
    assert_eq!((values, labels), (texts(&["hip_hop", "pop"]), texts(&["Hip hop", "Pop music"])));
    let echo = |model: &str, field: &str, value: &str| Some(format!("{model}/{field}/{value}"));
    assert_eq!(song.speeds_labels(&echo), ["song/speeds/very_fast"]);
}

#[test]
fn labels_fall_back_to_the_named_model() {
    let labels = [("song.genre.pop", "a"), ("song.genre.hip_hop", "b"), ("cover.genre.pop", "c")];
    let choices = CoverSong { genre: String::new() }.genre_choices(None, &BTreeMap::from(labels));
    assert_eq!(choices.into_iter().map(|(_, label)| label).collect::<Vec<_>>(), ["b", "c", "Été"]);
}

#[test]
fn errors_serialize_for_a_reply() {
    let errors = json!({ "errors": [
        { "field": "genre", "code": "inclusion", "message": "is not included in the list" },
        { "field": "speeds", "code": "inclusion", "message": "is too fast" },
    ]});
    assert_eq!(json!(WRONG.validate_assignable(None).unwrap_err()), errors);
}

#[test]
fn a_general_translation_keeps_a_fields_own_message() {
    let mut labels = HashMap::from([("errors.messages.inclusion", "ist ungültig")]);
    let invalid = WRONG.validate_assignable(None).unwrap_err().translate(&labels);
    assert_eq!(invalid.to_string(), "genre ist ungültig; speeds is too fast");
    labels.insert("song.speeds.errors.inclusion", "ist zu schnell");
    assert_eq!(invalid.translate(&labels).get("speeds").unwrap().message(), "ist zu schnell");
}

#[test]
fn fluent_is_a_source() {
    let messages = "song-genre-hip_hop = Rap\nsong-genre-pop = { $missing }\nsong-genre-errors-inclusion = fehlt";
    let mut bundle = FluentBundle::new(vec!["de".parse().unwrap()]);
    bundle.add_resource(FluentResource::try_new(messages.into()).unwrap()).unwrap();
    let labels = WRONG.genre_choices(None, &bundle).into_iter().map(|(_, label)| label);
    assert_eq!(labels.collect::<Vec<_>>(), ["Rap", "Pop"]);
    let invalid = WRONG.validate_assignable(None).unwrap_err().translate(&bundle);
    assert_eq!(invalid.get("genre").unwrap().message(), "fehlt");

    bundle
        .add_resource(FluentResource::try_new("song-genre-_6771_4eac = Tokio".into()).unwrap())
        .unwrap();
    let labels = ["東京", "大阪"].map(|genre| Song::genre_label_for(&genre.into(), &bundle));
    assert_eq!(labels, ["Tokio", "大阪"]);
}
