//! What a scope's condition is wanted for. It decides the form of the SQL, and never the rows.

use super::Scope;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Purpose {
    Page,
    List,
    OneRow,
    Unstated,
}

/// No form of SQL is the fastest for every query. When you put a scope in a query of your own,
/// these say what kind of query it is. The rows are the same whichever you choose.
///
/// The query must read the model's own table, since the condition may look rows up there.
impl<T> Scope<T> {
    /// The same scope, for a query that stops after a few rows in the order of an index.
    pub fn for_page(&self) -> Self {
        Self { purpose: Purpose::Page, ..self.clone() }
    }

    /// The same scope, for a query that reads, counts, sorts or changes all of its rows.
    pub fn for_list(&self) -> Self {
        Self { purpose: Purpose::List, ..self.clone() }
    }

    /// The same scope, for a query whose other conditions pick one row, or a handful.
    pub fn for_one_row(&self) -> Self {
        Self { purpose: Purpose::OneRow, ..self.clone() }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn purpose(&self) -> Purpose {
        self.purpose
    }
}
