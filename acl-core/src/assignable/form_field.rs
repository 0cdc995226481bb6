/// What a form needs to know of an assignable field. The derived `<field>_for_form` gives one, and
/// `acl::forms::Select` is made from it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FormField<V> {
    model: &'static str,
    field: &'static str,
    choices: Vec<(V, String)>,
    current: Vec<V>,
    locked: Vec<V>,
    is_multiple: bool,
    allows_blank: bool,
}

impl<V> FormField<V> {
    #[doc(hidden)]
    #[must_use]
    pub fn new(
        (model, field): (&'static str, &'static str),
        choices: Vec<(V, String)>,
        current: Vec<V>,
        locked: Vec<V>,
        is_multiple: bool,
        allows_blank: bool,
    ) -> Self {
        Self { model, field, choices, current, locked, is_multiple, allows_blank }
    }

    /// The control's name, such as `song[genre]`.
    #[must_use]
    pub fn name(&self) -> String {
        format!("{}[{}]", self.model, self.field)
    }

    /// The values that may be assigned, with their labels.
    #[must_use]
    pub fn choices(&self) -> &[(V, String)] {
        &self.choices
    }

    /// What the record holds: none, one, or with `multiple` any number.
    #[must_use]
    pub fn current(&self) -> &[V] {
        &self.current
    }

    /// The stored values that this user may not remove, under `restrict_removal`.
    ///
    /// A form must submit them, so show them as selected and disabled, with a hidden input for each.
    #[must_use]
    pub fn locked(&self) -> &[V] {
        &self.locked
    }

    /// Whether it holds several values.
    #[must_use]
    pub fn is_multiple(&self) -> bool {
        self.is_multiple
    }

    /// Whether it may be cleared.
    #[must_use]
    pub fn allows_blank(&self) -> bool {
        self.allows_blank
    }
}
