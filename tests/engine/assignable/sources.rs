//! Where values come from, blanks and defaults.

use std::collections::{BTreeSet, HashSet};

use acl::{ChoicesError, ValidationError};

use super::{failing, texts};

#[derive(Clone, Copy, Debug, PartialEq, acl::Assignable)]
enum Mood {
    Calm,
    VeryLoud,
}

const KEYS: &[char] = &['c', 'g'];

#[derive(Clone, Debug, PartialEq, acl::Assignable)]
struct Song {
    #[assignable(values = ["pop", "rock"], default = "jazz", secondary_default = "rock")]
    genre: Option<String>,
    #[assignable(values = 1900..=2100)]
    year: i64,
    #[assignable(variants, default = Mood::Calm)]
    mood: Option<Mood>,
    #[assignable(values = KEYS)]
    key: char,
    #[assignable(values = ["live", "remix"], multiple, allow_blank, default = ["live"])]
    tags: Vec<String>,
    #[assignable(values = (1..=3).map(|step| self.year + step), default = self.year + 1)]
    reissue: Option<i64>,
    #[assignable(values = &self.members, default = "nobody")]
    singer: String,
    members: HashSet<String>,
}

fn song() -> Song {
    Song {
        genre: Some("pop".into()),
        year: 1900,
        mood: Some(Mood::VeryLoud),
        key: 'g',
        tags: texts(&["remix", "live"]),
        reissue: Some(1903),
        singer: "alto".into(),
        members: ["alto".into()].into(),
    }
}

#[test]
fn each_source_accepts_and_lists_its_values() {
    let song = song();
    assert_eq!(song.validate_assignable(None), Ok(()));
    assert_eq!(song.assignable_genre(None), ["pop", "rock"]);
    assert_eq!(song.assignable_year(None).unwrap(), (1900..=2100).collect::<Vec<_>>());
    assert_eq!(song.assignable_mood(None), [Mood::Calm, Mood::VeryLoud]);
    assert_eq!(song.assignable_key(None).unwrap(), KEYS);
    assert_eq!(song.assignable_reissue(None).unwrap(), [1901, 1902, 1903]);
    assert_eq!(song.assignable_singer(None).unwrap(), ["alto"]);
}

#[test]
fn every_failing_field_is_reported_in_order() {
    let (genre, tags) = (Some("Pop".into()), texts(&["live", "demo"]));
    let song =
        Song { genre, year: 2101, mood: None, key: 'd', tags, members: HashSet::new(), ..song() };
    let all = ["genre", "year", "mood", "key", "tags", "reissue", "singer"];
    assert_eq!(failing(song.validate_assignable(None)), all);
}

#[test]
fn a_valid_record_allocates_nothing() {
    let (song, saved) = (song(), Song { tags: texts(&["demo"]), ..song() });
    let allocations = allocation_counter::measure(|| {
        assert!(song.validate_assignable(None).is_ok());
        assert!(song.validate_assignable(Some(&saved)).is_ok());
    });
    assert_eq!(allocations.count_total, 0);
}

#[test]
fn defaults_fill_only_what_is_unset() {
    let mut full = song();
    full.apply_defaults();
    assert_eq!(full, song());

    let (tags, singer) = (Vec::new(), " ".into());
    let mut empty = Song { genre: None, mood: None, reissue: None, tags, singer, ..song() };
    empty.apply_defaults();
    assert_eq!((empty.genre.as_deref(), empty.mood), (Some("rock"), Some(Mood::Calm)));
    assert_eq!((empty.reissue, empty.singer.as_str()), (Some(1901), "nobody"));
    assert_eq!(empty.tags, ["live"]);
}

#[test]
fn huge_sources_are_tested_but_not_listed() {
    #[derive(acl::Assignable)]
    struct Reading {
        #[assignable(values = 0..u64::MAX)]
        huge: u64,
        #[assignable(values = 250..)]
        open: u8,
        #[assignable(values = 0.0..=1.0)]
        share: f64,
        #[assignable(values = std::iter::repeat(1))]
        endless: u8,
        #[assignable(values = 0..self.end)]
        edge: u32,
        end: u32,
    }

    let good =
        Reading { huge: u64::MAX - 1, open: 255, share: 0.5, endless: 1, edge: 0, end: 100_000 };
    assert_eq!(good.validate_assignable(None), Ok(()));
    assert_eq!(good.assignable_edge(None).unwrap().len(), 100_000);
    let bad =
        Reading { huge: u64::MAX, open: 0, share: f64::NAN, endless: 2, edge: 0, end: 100_001 };
    assert_eq!(failing(bad.validate_assignable(None)), ["huge", "open", "share", "endless"]);
    let errors = [
        bad.assignable_huge(None).err(),
        bad.assignable_open(None).err(),
        bad.assignable_share(None).err(),
        bad.assignable_endless(None).err(),
        bad.assignable_edge(None).err(),
    ];
    assert!(errors.iter().all(|error| matches!(error, Some(ChoicesError::TooMany))));
}

#[test]
fn zero_and_false_are_not_blank() {
    #[derive(acl::Assignable)]
    struct Form {
        #[assignable(values = [1], allow_blank)]
        number: Option<i32>,
        #[assignable(values = [true], allow_blank)]
        agreed: bool,
        #[assignable(values = ["a"], allow_blank)]
        text: Box<str>,
        #[assignable(values = 1..3, multiple, allow_blank)]
        set: BTreeSet<u8>,
    }

    let blank = Form { number: None, agreed: true, text: "\t\u{3000}".into(), set: [].into() };
    assert_eq!(blank.validate_assignable(None), Ok(()));
    let zero = Form { number: Some(0), agreed: false, text: "0".into(), set: [0].into() };
    assert_eq!(failing(zero.validate_assignable(None)), ["number", "agreed", "text", "set"]);
}

#[test]
fn a_long_list_is_checked_whole() {
    #[derive(acl::Assignable)]
    struct Picks {
        #[assignable(values = (0..100).rev(), multiple)]
        numbers: Vec<u8>,
    }

    let picks = |numbers: std::ops::Range<u8>| Picks { numbers: numbers.chain([7]).collect() };
    assert!(picks(0..100).validate_assignable(None).is_ok());
    assert!(picks(0..101).validate_assignable(None).is_err());
}

struct Power {
    is_editor: bool,
    is_down: bool,
}

#[acl::powers]
impl Power {
    #[power]
    fn states(&self, story: &Story) -> Option<&'static [&'static str]> {
        let own = story.is_own.then_some(&["draft"][..]);
        if self.is_editor { Some(&["draft", "accepted"]) } else { own }
    }

    #[power]
    async fn desks(&self) -> std::io::Result<Vec<u8>> {
        std::future::ready(()).await;
        if self.is_down { Err(std::io::Error::other("it is down")) } else { Ok(vec![1]) }
    }
}

const EDITOR: Power = Power { is_editor: true, is_down: false };
const WRITER: Power = Power { is_editor: false, is_down: false };

#[derive(Default, acl::Assignable)]
#[assignable(power = Power)]
struct Story {
    #[assignable(through = states(self), default = "accepted", secondary_default = "draft")]
    state: String,
    #[assignable(values = 0..3)]
    stars: u8,
    is_own: bool,
}

#[test]
fn the_power_decides_delegated_values() {
    let story = Story { state: "accepted".into(), stars: 0, is_own: true };
    assert_eq!(story.validate_assignable(None, &EDITOR), Ok(()));
    assert_eq!(failing(story.validate_assignable(None, &WRITER)), ["state"]);
    assert_eq!(story.assignable_state(None, &WRITER).unwrap(), ["draft"]);

    let foreign = Story { state: "draft".into(), ..Story::default() };
    assert_eq!(failing(foreign.validate_assignable(None, &WRITER)), ["state"]);
    assert!(foreign.assignable_state(None, &WRITER).unwrap().is_empty());

    for (power, state) in [(EDITOR, "accepted"), (WRITER, "draft")] {
        let mut new = Story { is_own: true, ..Story::default() };
        new.apply_defaults(&power);
        assert_eq!(new.state, state);
    }
}

#[test]
fn a_batch_job_skips_only_the_delegated_checks() {
    let mut story = Story { stars: 9, ..Story::default() };
    assert_eq!(failing(story.validate_assignable(None, &EDITOR)), ["state", "stars"]);
    assert_eq!(failing(story.validate_assignable_without_power(None)), ["stars"]);
    story.apply_defaults_without_power();
    assert_eq!(story.state, "accepted");
}

#[tokio::test]
async fn a_failed_power_is_not_an_invalid_value() {
    #[derive(acl::Assignable)]
    #[assignable(power = Power)]
    struct Shift {
        #[assignable(through = desks.await?)]
        desk: u8,
    }

    let (shift, down) = (Shift { desk: 1 }, Power { is_down: true, ..EDITOR });
    assert!(shift.validate_assignable(None, &EDITOR).await.is_ok());
    assert_eq!(shift.desk_choices(None, &(), &EDITOR).await.unwrap(), [(1, "1".into())]);
    let invalid = Shift { desk: 2 }.validate_assignable(None, &EDITOR).await;
    assert!(matches!(invalid, Err(ValidationError::Invalid(_))));
    let failed = shift.validate_assignable(None, &down).await.unwrap_err();
    assert!(matches!(&failed, ValidationError::Lookup(cause) if cause.is::<std::io::Error>()));
    assert!(matches!(shift.assignable_desk(None, &down).await, Err(ChoicesError::Lookup(_))));
}
