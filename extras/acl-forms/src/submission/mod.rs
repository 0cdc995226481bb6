//! Reading a submitted form.
//!
//! `serde_qs` reads these names too, but it takes the blank that marks a cleared list for one of its values.

mod submitted;
mod tree;
mod value;

use std::fmt;

use serde::de::DeserializeOwned;

pub use self::submitted::Submitted;

/// Reads a query string, or a body of the type `application/x-www-form-urlencoded`.
///
/// | submitted | reads as |
/// | --- | --- |
/// | `song[genre]=pop` | The field `genre` of the field `song`. Of several values, the last counts. |
/// | `genre=` | `None`, or an empty `String` |
/// | `tags[]=&tags[]=live` | A list, without its blanks. An `Option` of one is `None` only if it was not submitted. |
/// | `songs[0][genre]=pop` | A list in the order of the numbers, or a map |
/// | `public=on` | A `bool`, as are `true`, `false`, `1` and `0` |
///
/// # Errors
/// If it does not fit `T`, is not UTF-8, has more than 50,000 fields and groups, or has a name that
/// is malformed or more than 16 levels deep.
pub fn from_bytes<T: DeserializeOwned>(form: impl AsRef<[u8]>) -> Result<T, FormError> {
    T::deserialize(tree::parse(form.as_ref())?)
}

/// A submission that cannot be read. It prints as `song[year]: invalid digit found in string`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct FormError {
    /// From the innermost part of the name outwards.
    parts: Vec<String>,
    problem: String,
}

impl FormError {
    /// The name at fault, such as `song[year]`. It is empty if the whole form is.
    #[must_use]
    pub fn name(&self) -> String {
        self.parts.iter().rev().fold(String::new(), |prefix, part| crate::name::join(&prefix, part))
    }

    /// What is wrong with it, without the name.
    #[must_use]
    pub fn problem(&self) -> &str {
        &self.problem
    }

    fn within(mut self, part: &str) -> Self {
        self.parts.push(part.to_owned());
        self
    }
}

impl serde::de::Error for FormError {
    fn custom<T: fmt::Display>(problem: T) -> Self {
        Self { parts: Vec::new(), problem: problem.to_string() }
    }

    fn missing_field(field: &'static str) -> Self {
        Self::custom("it was not submitted").within(field)
    }
}

impl fmt::Display for FormError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let separator = if self.parts.is_empty() { "" } else { ": " };
        write!(f, "{}{separator}{}", self.name(), self.problem)
    }
}
