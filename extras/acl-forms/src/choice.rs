use std::fmt::Display;

use serde::Serialize;

use crate::InvalidAttribute;
use crate::attribute::Attributes;
use crate::tags::Tags;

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
    fn add_to(self, tags: &mut Tags);
}

impl<V: Serialize, L: Display> AddTo for Choice<V, L> {
    #[inline]
    fn add_to(self, tags: &mut Tags) {
        tags.push(&self.value, self.label, self.is_disabled, &self.attributes);
    }
}

impl<V: Serialize, L: Display> AddTo for (V, L) {
    #[inline]
    fn add_to(self, tags: &mut Tags) {
        Choice::new(self.0, self.1).add_to(tags);
    }
}

impl<V: Serialize, L: Display> AddTo for &(V, L) {
    #[inline]
    fn add_to(self, tags: &mut Tags) {
        Choice::new(&self.0, &self.1).add_to(tags);
    }
}
