//! The `<select>` tag, and what it shares with buttons.

use std::borrow::Cow;

use super::Select;
use crate::attribute;
use crate::choice::Parts;
use crate::text::with_spaces_kept;

impl Select {
    pub(crate) fn write(&self, html: &mut String) {
        html.reserve(
            256 + self.groups.iter().map(|(_, choices)| choices.rendered_size()).sum::<usize>(),
        );
        self.write_hidden(html, self.is_multiple);
        html.push_str("<select");
        attribute::write(html, "name", &self.submitted_name());
        attribute::write(html, "id", &self.element_id());
        flags(
            html,
            [
                (self.is_multiple, " multiple"),
                (self.is_required, " required"),
                (self.is_disabled, " disabled"),
            ],
        );
        self.attributes.write(html, |_| true);
        html.push('>');
        if let Some(label) = self.empty_option() {
            html.extend([r#"<option value="">"#, label, "</option>"]);
        }
        let mut is_selected = self.selection();
        for (label, choices) in &self.groups {
            if let Some(label) = label {
                html.extend([r#"<optgroup label=""#, &self.shown(label), r#"">"#]);
            }
            for option in choices.iter() {
                html.push_str(r#"<option value=""#);
                html.push_str(option.value);
                html.push('"');
                flags(
                    html,
                    [
                        (is_selected(option.value), " selected"),
                        (self.disables(&option), " disabled"),
                    ],
                );
                if !option.attributes.is_empty() {
                    html.push_str(option.attributes);
                }
                html.push('>');
                html.push_str(&self.shown(option.label));
                html.push_str("</option>");
            }
            flags(html, [(label.is_some(), "</optgroup>")]);
        }
        html.push_str("</select>");
    }

    /// Says how the script is to fill it again.
    pub(crate) fn describe_empty_option(&self, html: &mut String) {
        for (name, label) in [("blank", &self.blank), ("prompt", &self.prompt)] {
            html.extend(label.iter().flat_map(|label| [" data-acl-", name, "=\"", label, "\""]));
        }
        flags(html, [(self.keeps_spaces, " data-acl-keep-spaces")]);
    }

    /// Where the selected value is not offered, the browser must not pick another in its place.
    fn empty_option(&self) -> Option<&str> {
        let (blank, prompt) = (self.blank.as_deref(), self.prompt.as_deref());
        if self.is_multiple {
            None
        } else if self.all().any(|option| self.selected.contains(option.value)) {
            blank
        } else {
            prompt
                .filter(|prompt| !prompt.is_empty())
                .or(blank)
                .or(prompt)
                .or((!self.selected.is_empty()).then_some(""))
        }
    }

    /// A browser submits nothing for an empty choice, or for an option that is selected but disabled.
    pub(super) fn write_hidden(&self, html: &mut String, marks_empty: bool) {
        if self.is_disabled {
            return;
        }
        let kept = self
            .all()
            .filter(|option| self.disables(option) && self.selected.contains(option.value));
        for value in marks_empty.then_some("").into_iter().chain(kept.map(|option| option.value)) {
            html.push_str(r#"<input type="hidden""#);
            attribute::write(html, "name", &self.submitted_name());
            self.attributes.write(html, |name| name == "form");
            html.extend([r#" value=""#, value, r#"">"#]);
        }
    }

    /// Asked of each option in turn. Of a single choice only the first that matches is selected.
    pub(super) fn selection(&self) -> impl FnMut(&str) -> bool {
        let mut is_open = !self.selected.is_empty();
        move |value| {
            let is_selected = is_open && self.selected.contains(value);
            is_open &= self.is_multiple || !is_selected;
            is_selected
        }
    }

    #[inline]
    pub(super) fn disables(&self, option: &Parts<'_>) -> bool {
        option.is_disabled || self.disabled_values.contains(option.value)
    }

    #[inline]
    pub(super) fn shown<'a>(&self, label: &'a str) -> Cow<'a, str> {
        if self.keeps_spaces { with_spaces_kept(label).into() } else { label.into() }
    }

    pub(super) fn submitted_name(&self) -> String {
        let list = if self.is_multiple && !self.name.ends_with("[]") { "[]" } else { "" };
        format!("{}{list}", self.name)
    }

    fn all(&self) -> impl Iterator<Item = Parts<'_>> {
        self.groups.iter().flat_map(|(_, choices)| choices.iter())
    }
}

#[inline]
pub(super) fn flags<const N: usize>(html: &mut String, flags: [(bool, &str); N]) {
    for (is_set, text) in flags {
        if is_set {
            html.push_str(text);
        }
    }
}
