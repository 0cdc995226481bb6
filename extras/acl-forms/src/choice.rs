//! One option, and how a control keeps many.

use std::fmt::Display;

use serde::Serialize;

use crate::InvalidAttribute;
use crate::attribute::Attributes;
use crate::text::{escape_label, escape_value};

/// An option that needs more than a value and a label.
#[derive(Clone, Debug)]
#[must_use]
pub struct Choice<V, L> {
    value: V,
    label: L,
    is_disabled: bool,
    attributes: Attributes,
}

impl<V: Serialize, L: Display> Choice<V, L> {
    /// The same as the pair `(value, label)`.
    pub fn new(value: V, label: L) -> Self {
        Self { value, label, is_disabled: false, attributes: Attributes::default() }
    }

    /// Whether it is shown but cannot be chosen.
    pub fn disabled(self, is_disabled: bool) -> Self {
        Self { is_disabled, ..self }
    }

    /// Sets an attribute, such as `data-price`.
    ///
    /// # Errors
    /// As [`Select::attribute`](crate::Select::attribute).
    pub fn attribute(mut self, name: &str, value: impl Display) -> Result<Self, InvalidAttribute> {
        self.attributes.try_set(name, value)?;
        Ok(self)
    }
}

/// A `(value, label)` pair, a reference to one, or a [`Choice`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an option",
    label = "expected `(value, label)` pairs or `Choice`s",
    note = "a value is `Serialize` and a label is `Display`; for values alone, use `values`"
)]
pub trait IntoChoice: AddTo {}

impl<T: AddTo> IntoChoice for T {}

#[diagnostic::on_unimplemented(message = "`{Self}` is not a `(value, label)` pair or a `Choice`")]
pub trait AddTo {
    fn add_to(self, choices: &mut Choices);
}

impl<V: Serialize, L: Display> AddTo for Choice<V, L> {
    fn add_to(self, choices: &mut Choices) {
        let is_plain = escape_value(&mut choices.html, &self.value);
        let value_end = choices.html.len();
        escape_label(&mut choices.html, self.label);
        let label_end = choices.html.len();
        self.attributes.write(&mut choices.html, |_| true);
        let (end, is_disabled) = (choices.html.len(), self.is_disabled || !is_plain);
        choices.marks.push(Marks { value_end, label_end, end, is_disabled });
    }
}

impl<V: Serialize, L: Display> AddTo for (V, L) {
    fn add_to(self, choices: &mut Choices) {
        Choice::new(self.0, self.1).add_to(choices);
    }
}

impl<V: Serialize, L: Display> AddTo for &(V, L) {
    fn add_to(self, choices: &mut Choices) {
        Choice::new(&self.0, &self.1).add_to(choices);
    }
}

/// Options as escaped text in one buffer, since an allocation for each would cost more than rendering it.
#[derive(Clone, Debug, Default)]
pub struct Choices {
    html: String,
    marks: Vec<Marks>,
}

#[derive(Clone, Copy, Debug)]
struct Marks {
    value_end: usize,
    label_end: usize,
    end: usize,
    is_disabled: bool,
}

/// The escaped parts of one option.
pub struct Parts<'a> {
    pub value: &'a str,
    pub label: &'a str,
    pub attributes: &'a str,
    pub is_disabled: bool,
}

impl Choices {
    pub fn extend(&mut self, options: impl IntoIterator<Item: AddTo>) {
        let options = options.into_iter();
        self.marks.reserve(options.size_hint().0.min(100_000));
        options.for_each(|option| option.add_to(self));
    }

    pub fn is_empty(&self) -> bool {
        self.marks.is_empty()
    }

    /// About how long they are as `<option>` tags.
    pub fn rendered_size(&self) -> usize {
        self.html.len() + self.marks.len() * r#"<option value=""></option>"#.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = Parts<'_>> {
        self.marks.iter().scan(0, |start, &Marks { value_end, label_end, end, is_disabled }| {
            let value = &self.html[std::mem::replace(start, end)..value_end];
            let (label, attributes) =
                (&self.html[value_end..label_end], &self.html[label_end..end]);
            Some(Parts { value, label, attributes, is_disabled })
        })
    }
}
