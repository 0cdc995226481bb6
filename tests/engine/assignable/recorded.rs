//! The answers recorded from `assignable_values`, and the law that they follow.

use serde::Deserialize;

#[derive(Deserialize)]
struct Recorded {
    values: Vec<String>,
    single: Vec<Case<String>>,
    multiple: Vec<Case<Vec<String>>>,
    defaults: Vec<Defaults>,
}

#[derive(Debug, Deserialize)]
struct Case<V> {
    allow_blank: bool,
    new_record: bool,
    saved: Option<V>,
    value: Option<V>,
    valid: bool,
    listed: Vec<String>,
    listed_without_saved: Vec<String>,
}

#[derive(Debug, Deserialize)]
struct Defaults {
    default: String,
    secondary_default: Option<String>,
    given: Option<String>,
    result: String,
}

fn recorded() -> Recorded {
    let recorded: Recorded =
        serde_json::from_str(include_str!("../../data/assignable-values.json")).unwrap();
    assert_eq!(recorded.values, ["pop", "rock"]);
    recorded
}

macro_rules! agrees {
    ($cases:expr, $value:ty $(, $option:ident)?) => {
        #[derive(acl::Assignable)]
        struct Song {
            #[assignable(values = ["pop", "rock"], allow_blank = self.allow_blank $(, $option)?)]
            genre: Option<$value>,
            allow_blank: bool,
        }

        assert_eq!($cases.len(), 90);
        for case in $cases {
            let song = |genre: &Option<$value>| Song { genre: genre.clone(), allow_blank: case.allow_blank };
            let (song, saved) = (song(&case.value), (!case.new_record).then(|| song(&case.saved)));
            assert_eq!(song.validate_assignable(saved.as_ref()).is_ok(), case.valid, "{case:?}");
            assert_eq!(song.assignable_genre(saved.as_ref()), case.listed, "{case:?}");
            assert_eq!(song.assignable_genre(None), case.listed_without_saved, "{case:?}");
        }
    };
}

#[test]
fn single_values_agree() {
    agrees!(recorded().single, String);
}

#[test]
fn multiple_values_agree() {
    agrees!(recorded().multiple, Vec<String>, multiple);
}

#[test]
fn defaults_agree() {
    #[derive(acl::Assignable)]
    struct Song<'a> {
        #[assignable(values = ["pop", "rock"], default = &self.case.default)]
        one: Option<String>,
        #[assignable(values = ["pop", "rock"], default = &self.case.default)]
        #[assignable(secondary_default = self.case.secondary_default.as_deref())]
        two: Option<String>,
        case: &'a Defaults,
    }

    let cases = recorded().defaults;
    assert_eq!(cases.len(), 18);
    for case in &cases {
        let mut song = Song { one: case.given.clone(), two: case.given.clone(), case };
        song.apply_defaults();
        let result = if case.secondary_default.is_some() { song.two } else { song.one };
        assert_eq!(result.as_ref(), Some(&case.result), "{case:?}");
    }
}

#[test]
fn a_value_is_listed_exactly_when_it_validates() {
    const WORDS: [&str; 7] = ["", " ", "a", "b", "c", "A", "a "];

    struct Power {
        offered: Option<Vec<&'static str>>,
        is_editor: bool,
    }

    #[derive(Clone, Debug, acl::Assignable)]
    #[assignable(power = Power)]
    struct Record {
        #[assignable(values = power.offered.as_ref(), allow_blank = self.is_draft, depends_on = group)]
        free: Option<String>,
        #[assignable(values = power.offered.as_ref(), depends_on = group)]
        #[assignable(changeable_if = power.is_editor || self.is_draft, default = "a")]
        held: Option<String>,
        group: bool,
        is_draft: bool,
    }

    let mut random = fastrand::Rng::with_seed(5);
    let (mut valid, mut invalid) = (0, 0);
    for _ in 0..3000 {
        let mut record = || {
            let mut word = || WORDS.get(random.usize(..8)).map(|&word| word.to_owned());
            Record { free: word(), held: word(), group: random.bool(), is_draft: random.bool() }
        };
        let (record, saved) = (record(), record());
        let saved = (random.u8(..4) > 0).then_some(&saved);
        let offered = WORDS[2..].iter().copied().filter(|_| random.bool()).collect();
        let power =
            Power { offered: (random.u8(..6) > 0).then_some(offered), is_editor: random.bool() };
        let free = record.assignable_free(saved, &power).unwrap();
        let held = record.assignable_held(saved, &power).unwrap();
        for word in WORDS.map(String::from) {
            let changed = Record { free: Some(word.clone()), held: Some(word.clone()), ..record };
            let failing = super::failing(changed.validate_assignable(saved, &power));
            for (field, listed) in [("free", &free), ("held", &held)] {
                let is_choice = !failing.contains(&field) && !word.trim().is_empty();
                let times = listed.iter().filter(|choice| **choice == word).count();
                assert_eq!(times, usize::from(is_choice), "{field}: {saved:?} to {changed:?}");
                *(if is_choice { &mut valid } else { &mut invalid }) += 1;
            }
        }
    }
    assert!(valid > 5000 && invalid > 5000);
}
