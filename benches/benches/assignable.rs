//! Validating five fields against constant lists, derived and by hand.

use std::hint::black_box;

use acl_benches::timing::{Entry, medians};
use acl_benches::workload::SplitMix;

const RECORDS: usize = 10_000;
const PASSES: usize = 50;

const GENRES: [&str; 6] = ["pop", "rock", "jazz", "folk", "hip_hop", "classical"];
const STATES: [&str; 3] = ["draft", "review", "released"];
const TAGS: [&str; 4] = ["live", "remix", "demo", "cover"];
const RATES: [u32; 4] = [96, 128, 256, 320];
const KEYS: [char; 5] = ['c', 'd', 'e', 'g', 'a'];

#[derive(acl::Assignable)]
struct Song {
    #[assignable(values = GENRES)]
    genre: Option<String>,
    #[assignable(values = STATES)]
    state: String,
    #[assignable(values = TAGS, multiple, allow_blank)]
    tags: Vec<String>,
    #[assignable(values = RATES)]
    rate: u32,
    #[assignable(values = KEYS)]
    key: char,
}

fn by_hand(song: &Song, saved: Option<&Song>) -> Result<(), Vec<&'static str>> {
    let mut errors = Vec::new();
    if saved.is_none_or(|saved| saved.genre != song.genre)
        && !song.genre.as_deref().is_some_and(|genre| GENRES.contains(&genre))
    {
        errors.push("genre");
    }
    if saved.is_none_or(|saved| saved.state != song.state) && !STATES.contains(&&*song.state) {
        errors.push("state");
    }
    let is_stored = |tag| saved.is_some_and(|saved| saved.tags.contains(tag));
    if !song.tags.iter().all(|tag| TAGS.contains(&&**tag) || is_stored(tag)) {
        errors.push("tags");
    }
    if saved.is_none_or(|saved| saved.rate != song.rate) && !RATES.contains(&song.rate) {
        errors.push("rate");
    }
    if saved.is_none_or(|saved| saved.key != song.key) && !KEYS.contains(&song.key) {
        errors.push("key");
    }
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

fn pick<T: Copy>(random: &mut SplitMix, values: &[T]) -> T {
    values[random.below(values.len().try_into().unwrap()) as usize]
}

fn main() {
    let random = &mut SplitMix(7);
    let mut song = || Song {
        genre: Some(pick(random, &GENRES).into()),
        state: pick(random, &STATES).into(),
        tags: (0..random.below(3)).map(|_| pick(random, &TAGS).into()).collect(),
        rate: pick(random, &RATES),
        key: pick(random, &KEYS),
    };
    let pairs: Vec<_> = (0..RECORDS).map(|_| (song(), song())).collect();
    for (name, is_stored) in [("new", false), ("stored", true)] {
        let run = |is_valid: fn(&Song, Option<&Song>) -> bool| {
            for (song, saved) in pairs.iter().cycle().take(RECORDS * PASSES) {
                assert!(is_valid(black_box(song), black_box(is_stored.then_some(saved))));
            }
        };
        let derived = || run(|song, saved| song.validate_assignable(saved).is_ok());
        let allocations = allocation_counter::measure(derived).count_total;
        let [by_hand, derived] = medians([
            Entry::new(RECORDS * PASSES, || run(|song, saved| by_hand(song, saved).is_ok())),
            Entry::new(RECORDS * PASSES, derived),
        ]);
        println!(
            "{name} record: by hand {by_hand:.1} ns, acl {derived:.1} ns, ratio {:.2}, {allocations} allocations",
            derived / by_hand,
        );
    }
}
