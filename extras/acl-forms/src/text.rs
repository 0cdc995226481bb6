//! Turning text into HTML.

use std::fmt::{self, Display, Write};

/// A parser would turn a bare carriage return into a line feed.
const fn is_special(byte: u8) -> bool {
    const SPECIAL: u64 = 1 << b'&' | 1 << b'<' | 1 << b'>' | 1 << b'"' | 1 << b'\'' | 1 << b'\r';
    byte < 64 && SPECIAL >> byte & 1 != 0
}

/// Appends text that is safe between tags and in a quoted attribute.
#[inline]
pub fn escape(html: &mut String, text: &str) {
    let mut rest = text;
    while let Some(at) = rest.bytes().position(is_special) {
        html.push_str(&rest[..at]);
        html.push_str(match rest.as_bytes()[at] {
            b'&' => "&amp;",
            b'<' => "&lt;",
            b'>' => "&gt;",
            b'"' => "&quot;",
            b'\'' => "&#39;",
            _ => "&#13;",
        });
        rest = &rest[at + 1..];
    }
    html.push_str(rest);
}

pub struct Escaping<'a>(pub &'a mut String);

impl Write for Escaping<'_> {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        escape(self.0, text);
        Ok(())
    }
}

pub fn escape_label(html: &mut String, label: impl Display) {
    // A `Display` that fails leaves what it wrote.
    let _ = write!(Escaping(html), "{label}");
}

pub fn escaped(label: impl Display) -> String {
    let mut html = String::new();
    escape_label(&mut html, label);
    html
}

/// A browser collapses spaces, except those that do not break.
pub fn with_spaces_kept(label: &str) -> String {
    let letters: Vec<_> = label.chars().collect();
    let is_between_words = |at: usize| {
        at > 0 && letters[at - 1] != ' ' && letters.get(at + 1).is_some_and(|next| *next != ' ')
    };
    let kept = |(at, &letter): (usize, &char)| {
        if letter == ' ' && !is_between_words(at) { '\u{a0}' } else { letter }
    };
    letters.iter().enumerate().map(kept).collect()
}
