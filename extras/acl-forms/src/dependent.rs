//! Selects whose options depend on another control. `forms.js` is the other half.

use std::collections::HashMap;
use std::fmt::Display;

use serde::Serialize;

use crate::value::spelled;
use crate::{Html, Select, attribute, name};

/// The control that a select depends on, with the value that the page shows it with.
///
/// It holds one value: it is a select, radio buttons or an input.
#[derive(Clone, Debug)]
pub struct Parent {
    found_by: FoundBy,
    value: String,
}

#[derive(Clone, Debug)]
enum FoundBy {
    Field(String),
    Name(String),
    Id(String),
}

impl Parent {
    /// The field beside the select. For `home[city]`, `province` is `home[province]`.
    pub fn field(field: impl Into<String>, value: impl Serialize) -> Self {
        Self::new(FoundBy::Field(field.into()), &value)
    }

    /// The control of the same form with this whole name.
    pub fn name(name: impl Into<String>, value: impl Serialize) -> Self {
        Self::new(FoundBy::Name(name.into()), &value)
    }

    /// The element with this id, anywhere on the page.
    pub fn id(id: impl Into<String>, value: impl Serialize) -> Self {
        Self::new(FoundBy::Id(id.into()), &value)
    }

    fn new(found_by: FoundBy, value: &impl Serialize) -> Self {
        Self { found_by, value: spelled(value).unwrap_or_default() }
    }
}

/// The options for every value of a parent. Render it once on the page, however many selects use it.
///
/// It is a block of JSON, which does not run and needs no exception from a Content-Security-Policy.
#[derive(Clone, Debug)]
#[must_use]
pub struct OptionList {
    name: String,
    /// Each is the parent's value, and then values and labels in turn.
    groups: Vec<Vec<String>>,
}

impl OptionList {
    /// From `(parent, value, label)` rows, which keep their order. The name is unique on the page.
    ///
    /// A row is left out if its parent or its value is a list or a struct.
    pub fn new<P: Serialize, V: Serialize, L: Display>(
        name: impl Into<String>,
        rows: impl IntoIterator<Item = (P, V, L)>,
    ) -> Self {
        let (mut groups, mut positions) = (Vec::new(), HashMap::new());
        for (parent, value, label) in rows {
            let (Some(parent), Some(value)) = (spelled(&parent), spelled(&value)) else { continue };
            let position = *positions.entry(parent).or_insert_with_key(|parent| {
                groups.push(vec![parent.clone()]);
                groups.len() - 1
            });
            groups[position].extend([value, label.to_string()]);
        }
        Self { name: name.into(), groups }
    }

    fn under(&self, parent: &str) -> impl Iterator<Item = (&str, &str)> {
        let groups = self.groups.iter().filter(move |group| group[0] == parent);
        groups.flat_map(|group| group[1..].as_chunks().0).map(|[value, label]| (&**value, &**label))
    }

    pub(crate) fn write(&self, html: &mut String) {
        html.push_str(r#"<script type="application/json""#);
        attribute::write(html, "data-acl-options", &self.name);
        // Only a `<` can end the block or open a comment in it.
        let json = serde_json::to_string(&self.groups).unwrap_or_default().replace('<', "\\u003c");
        html.extend([">", &json, "</script>"]);
    }
}

impl Select {
    /// Renders it to be refilled from `list` when its parent changes.
    ///
    /// If it was given no options of its own, it opens with those of the list for the parent's value.
    pub fn embedded(self, parent: &Parent, list: &OptionList) -> Html {
        let select =
            if self.was_given_options() { self } else { self.options(list.under(&parent.value)) };
        select.dependent(parent, "data-acl-list", &list.name)
    }

    /// Renders it to be refilled from `url` when its parent changes. It opens with its own options.
    ///
    /// The script adds `parent=` and the value to the query, and expects `[["value", "label"], ..]`.
    pub fn fetched(self, parent: &Parent, url: &str) -> Html {
        self.dependent(parent, "data-acl-url", url)
    }

    fn dependent(mut self, parent: &Parent, source: &str, location: &str) -> Html {
        match &parent.found_by {
            FoundBy::Field(field) => {
                self.attributes
                    .set("data-acl-parent", name::join(name::split(&self.name).0, field));
            }
            FoundBy::Name(name) => self.attributes.set("data-acl-parent", name),
            FoundBy::Id(id) => self.attributes.set("data-acl-parent-id", id),
        }
        self.attributes.set("data-acl-for", &parent.value);
        self.attributes.set(source, location);
        let select = self.with_a_prompt();

        let mut html = String::from(&select);
        // Browsers restore this after the Back button, and it has the choice whose option is not there yet.
        html.push_str("<textarea hidden data-acl-memory");
        select.attributes.write(&mut html, |name| name == "form");
        select.describe_empty_option(&mut html);
        let message = select.error_message.as_deref().unwrap_or("The options could not be loaded.");
        html.extend([
            r#"></textarea><span hidden role="alert" class="acl-error">"#,
            message,
            "</span>",
        ]);
        Html(html)
    }
}
