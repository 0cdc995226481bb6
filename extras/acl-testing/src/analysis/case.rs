use std::fmt;

/// Some requests, told by who asks and which conditions hold. It prints in words:
///
/// ```text
/// a signed-in user whose only role is editor of article.section, where `article.locked` is false
/// ```
///
/// Where several are equally small, another release may choose another.
#[derive(Clone, PartialEq, Eq)]
pub struct Case {
    pub(super) is_signed_in: Option<bool>,
    pub(super) roles: Vec<((&'static str, String), bool)>,
    pub(super) conditions: Vec<(String, bool)>,
    pub(super) has_no_other_role: bool,
}

impl Case {
    /// Whether the subject is signed in, or `None` if it makes no difference.
    #[must_use]
    pub fn is_signed_in(&self) -> Option<bool> {
        self.is_signed_in.or(self.roles.iter().any(|(_, is_held)| *is_held).then_some(true))
    }

    /// Each role's name, its place as a rule spells it, and whether it is held. A global role has no place.
    ///
    /// In a counterexample these are all of the subject's grants.
    pub fn roles(&self) -> impl Iterator<Item = (&str, Option<&str>, bool)> {
        self.roles.iter().map(|((role, place), is_held)| {
            (*role, Some(&**place).filter(|place| !place.is_empty()), *is_held)
        })
    }

    /// The conditions that matter, each with its value. In a counterexample the others are false.
    pub fn conditions(&self) -> impl Iterator<Item = (&str, bool)> {
        self.conditions.iter().map(|(text, value)| (&**text, *value))
    }

    fn role_words(&self, are_held: bool) -> Vec<String> {
        let roles = self.roles().filter(|(.., is_held)| *is_held == are_held);
        let words = roles.map(|(role, place, _)| match place {
            None => role.to_owned(),
            Some("anywhere") => format!("{role} somewhere"),
            Some(place) => format!("{role} of {}", place.replacen("any ", "some ", 1)),
        });
        words.collect()
    }
}

fn list(items: &[String], last_word: &str) -> String {
    match items {
        [before @ .., last] if !before.is_empty() => {
            format!("{} {last_word} {last}", before.join(", "))
        }
        _ => items.concat(),
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.is_signed_in() {
            Some(true) => "a signed-in user",
            Some(false) => "a visitor",
            None => "anyone",
        })?;
        let (held, lacked) = (self.role_words(true), self.role_words(false));
        let (all_held, any_lacked) = (list(&held, "and"), list(&lacked, "or"));
        match (held.len(), lacked.len()) {
            (0, 0) if self.has_no_other_role && self.is_signed_in() == Some(true) => {
                f.write_str(" with no role")?;
            }
            (0, 0) => {}
            (1, _) if self.has_no_other_role => write!(f, " whose only role is {all_held}")?,
            _ if self.has_no_other_role => write!(f, " whose only roles are {all_held}")?,
            (_, 0) => write!(f, " who is {all_held}")?,
            (0, _) => write!(f, " who is not {any_lacked}")?,
            _ => write!(f, " who is {all_held} but not {any_lacked}")?,
        }
        let conditions: Vec<_> =
            self.conditions().map(|(text, value)| format!("`{text}` is {value}")).collect();
        if conditions.is_empty() {
            Ok(())
        } else {
            write!(f, ", where {}", list(&conditions, "and"))
        }
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
