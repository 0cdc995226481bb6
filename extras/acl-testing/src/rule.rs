use std::fmt;

use acl_core::__private::RuleInfo;

/// A rule of a policy. It prints as its text, file and line.
#[derive(Clone, Copy)]
pub struct Rule(pub(crate) &'static RuleInfo);

impl Rule {
    /// As it was written, on one line.
    #[must_use]
    pub fn text(&self) -> &'static str {
        self.0.text
    }

    /// The file that it is in.
    #[must_use]
    pub fn file(&self) -> &'static str {
        self.0.file
    }

    /// The line that it starts on.
    #[must_use]
    pub fn line(&self) -> u32 {
        self.0.line
    }
}

impl PartialEq for Rule {
    fn eq(&self, other: &Self) -> bool {
        (self.file(), self.line(), self.text()) == (other.file(), other.line(), other.text())
    }
}

impl Eq for Rule {}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}  ({}:{})", self.text(), self.file(), self.line())
    }
}

impl fmt::Debug for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
