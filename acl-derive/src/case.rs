//! Letter-case conventions.

/// Splits a name into words as the ORMs do: `HTTPAdmin2` is `HTTP` and `Admin2`.
fn words(name: &str) -> Vec<String> {
    let mut words = Vec::new();
    for part in name.split('_').filter(|part| !part.is_empty()) {
        let mut word = String::new();
        let mut last_letter = None;
        let mut chars = part.chars().peekable();
        while let Some(c) = chars.next() {
            let starts_word = c.is_uppercase()
                && last_letter.is_some_and(|last: char| {
                    last.is_lowercase() || chars.peek().is_some_and(|next| next.is_lowercase())
                });
            if starts_word {
                words.push(std::mem::take(&mut word));
            }
            word.push(c);
            if c.is_lowercase() || c.is_uppercase() {
                last_letter = Some(c);
            }
        }
        words.push(word);
    }
    words
}

/// Default role names and kinds come from this, and users store them: it must never change.
pub fn snake_case(name: &str) -> String {
    words(name).join("_").to_lowercase()
}
