use super::ModelName;
use crate::column::PlainId;
use crate::scope::filter::Filter;
use crate::scope::schema::TableName;
use crate::{FieldError, Invalid, KeyedTable, ObjectId, Scope};

pub struct FieldName {
    pub model: &'static ModelName,
    pub field: &'static str,
    pub message: Option<&'static str>,
}

/// The errors of one validation. It allocates nothing while there are none.
#[derive(Default)]
#[must_use]
pub struct Report {
    /// Each stands, unless it has a lookup that succeeds.
    errors: Vec<(FieldError, Option<Lookup>)>,
}

/// A query that must find exactly so many different ids.
pub struct Lookup {
    pub table: TableName,
    pub id: &'static str,
    pub filter: Filter,
    pub rows: usize,
}

impl Report {
    #[cold]
    pub fn not_included(&mut self, field: &FieldName) {
        self.add(field, "inclusion", "is not included in the list", None);
    }

    #[cold]
    pub fn forbidden(&mut self, field: &FieldName) {
        self.add(field, "forbidden", "may not be changed", None);
    }

    /// The field is not included, unless all these ids turn out to be in the scope.
    pub fn unless_in_scope<'a, T>(
        &mut self,
        field: &FieldName,
        scope: Option<Scope<T>>,
        ids: impl Iterator<Item = &'a T::Id>,
    ) where
        T: KeyedTable<Id: PlainId>,
    {
        let mut ids: Vec<_> = ids.map(ObjectId::as_id).collect();
        ids.sort_unstable();
        ids.dedup();
        if ids.is_empty() {
            return;
        }
        let lookup = scope.map(|scope| Lookup {
            table: T::TABLE,
            id: T::id_column().column,
            rows: ids.len(),
            filter: scope.with_ids(ids).filter().clone(),
        });
        let lookup = lookup.filter(|lookup| lookup.filter != Filter::FALSE);
        self.add(field, "inclusion", "is not included in the list", lookup);
    }

    fn add(
        &mut self,
        name: &FieldName,
        code: &'static str,
        default: &'static str,
        lookup: Option<Lookup>,
    ) {
        let error = FieldError {
            field: name.field,
            code,
            message: name.message.unwrap_or(default).into(),
            model: name.model,
            has_own_message: name.message.is_some(),
        };
        self.errors.push((error, lookup));
    }

    pub fn lookups(&self) -> impl Iterator<Item = &Lookup> {
        self.errors.iter().filter_map(|(_, lookup)| lookup.as_ref())
    }

    /// `found` has the answer to each of the lookups. One without an answer has failed.
    ///
    /// # Errors
    /// If a field is invalid.
    #[inline]
    pub fn finish(self, found: &[bool]) -> Result<(), Invalid> {
        if self.errors.is_empty() {
            return Ok(());
        }
        let mut found = found.iter();
        let standing = self
            .errors
            .into_iter()
            .filter(|(_, lookup)| lookup.is_none() || found.next() != Some(&true));
        let errors: Vec<_> = standing.map(|(error, _)| error).collect();
        if errors.is_empty() { Ok(()) } else { Err(Invalid { errors }) }
    }
}
