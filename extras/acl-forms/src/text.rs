//! Turning values and labels into text, and text into HTML.

use std::fmt::{self, Display, Write};

use serde::Serialize;

/// Appends text that is safe between tags and in a quoted attribute.
pub fn escape(html: &mut String, text: &str) {
    let mut rest = text;
    // A parser would turn a bare carriage return into a line feed.
    while let Some(at) =
        rest.bytes().position(|byte| matches!(byte, b'&' | b'<' | b'>' | b'"' | b'\'' | b'\r'))
    {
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

struct Escaping<'a>(&'a mut String);

impl Write for Escaping<'_> {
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

/// A value as serde spells it, so that what is submitted deserializes. It is `None` for a list or a struct.
pub fn spelled(value: &(impl Serialize + ?Sized)) -> Option<String> {
    serde_plain::to_string(&value).ok()
}

/// Appends what [`spelled`] gives, if anything, and mostly without allocating.
pub fn escape_value(html: &mut String, value: &impl Serialize) -> bool {
    let text = fmt::from_fn(|f| {
        value.serialize(&mut *f).or_else(|_| f.write_str(&spelled(value).ok_or(fmt::Error)?))
    });
    write!(Escaping(html), "{text}").is_ok()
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
