//! Keeps `snapshots/notes.expanded.rs` equal to what the macro writes for `snapshots/notes.policy`.
//! Run the test with `SNAPSHOT=overwrite` after a change, and review the difference.

use std::path::Path;
use std::{env, fs};

use proc_macro2::TokenStream;
use quote::quote;

const HEADING: &str =
    "// What `access_control!` writes for `notes.policy`, without the feature `testing`.\n\n";

#[test]
fn the_expansion_is_the_reviewed_one() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("snapshots");
    let policy: TokenStream =
        fs::read_to_string(folder.join("notes.policy")).unwrap().parse().unwrap();
    let items = syn::parse2(super::expand(quote!(acl #policy))).unwrap();
    let written = HEADING.to_owned() + &prettyplease::unparse(&items);

    let snapshot = folder.join("notes.expanded.rs");
    if env::var_os("SNAPSHOT").is_some_and(|mode| mode == "overwrite") {
        fs::write(&snapshot, &written).unwrap();
    }
    let reviewed = fs::read_to_string(snapshot).unwrap();
    let difference = written.lines().zip(reviewed.lines()).position(|(new, old)| new != old);
    assert!(
        written == reviewed,
        "the expansion changed, first at line {:?}",
        difference.map(|line| line + 1)
    );
}
