mod changes;
mod labels;
mod lists;
mod neighbours;
mod recorded;
mod sources;

/// Each failing field with its code.
fn codes(result: Result<(), acl::Invalid>) -> Vec<(&'static str, &'static str)> {
    let Err(invalid) = result else { return Vec::new() };
    invalid.errors().iter().map(|error| (error.field(), error.code())).collect()
}

/// The failing fields.
fn failing(result: Result<(), acl::Invalid>) -> Vec<&'static str> {
    codes(result).into_iter().map(|(field, _)| field).collect()
}

fn texts(words: &[&str]) -> Vec<String> {
    words.iter().map(|&word| word.to_owned()).collect()
}
