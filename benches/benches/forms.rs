//! Building and rendering a select, against a maud loop; and the size of an embedded list.

use std::hint::black_box;
use std::io::Write;

use acl::forms::{OptionList, Select};
use acl_benches::timing::{Entry, medians};
use acl_benches::workload::SplitMix;
use flate2::Compression;
use flate2::write::GzEncoder;
use maud::html;

const PASSES: usize = 20;
const SELECTED: u64 = 4_000;

/// Ids and made-up names of two to five syllables.
fn cities(count: u64) -> Vec<(u64, String)> {
    let syllables: Vec<_> =
        "an ber ca del es fon gra ham is jo kil lun mar no o'r pol qui ros san té ur vil wes zu"
            .split(' ')
            .collect();
    let random = &mut SplitMix(7);
    let mut name =
        || (0..2 + random.below(4)).map(|_| syllables[random.below(24) as usize]).collect();
    (1..=count).map(|id| (id, name())).collect()
}

fn by_hand(cities: &[(u64, String)]) -> String {
    let markup = html! {
        select name="home[city]" id="home_city" {
            @for (id, name) in cities { option value=(id) selected[*id == SELECTED] { (name) } }
        }
    };
    markup.into_string()
}

fn with_acl(cities: &[(u64, String)]) -> String {
    html! { (Select::new("home[city]").options(cities).selected(SELECTED)) }.into_string()
}

fn sizes(text: &str) -> String {
    let mut gzip = GzEncoder::new(Vec::new(), Compression::default());
    gzip.write_all(text.as_bytes()).unwrap();
    format!("{} bytes, {} gzipped", text.len(), gzip.finish().unwrap().len())
}

fn main() {
    let (few, many) = (cities(8_000), cities(80_000));
    assert_eq!(with_acl(&few), by_hand(&few));
    let entry = |render: fn(&[(u64, String)]) -> String, cities| {
        Entry::new(PASSES, move || {
            (0..PASSES).map(|_| render(black_box(cities)).len()).sum::<usize>()
        })
    };
    let entries = [
        entry(by_hand, &few),
        entry(with_acl, &few),
        entry(by_hand, &many),
        entry(with_acl, &many),
    ];
    let [hand, acl, hand_tenfold, tenfold] = medians(entries).map(|nanos| nanos / 1e3);
    println!("8,000 options: maud {hand:.0} µs, acl {acl:.0} µs, ratio {:.2}", acl / hand);
    println!(
        "80,000 options: maud {:.1} times as long, acl {:.1}",
        hand_tenfold / hand,
        tenfold / acl
    );

    let list = OptionList::new("cities", few.iter().map(|(id, name)| (id / 80, id, name)));
    println!("embedded, in 101 provinces: {}", sizes(&list.to_string()));
    println!("as <option> tags: {}", sizes(&by_hand(&few)));
}
