//! A table's schema and SQL name, as Diesel's `table!` declares them.

use acl_core::__private::TableName;
use diesel::query_source::NamedTable;

#[doc(hidden)]
pub trait DieselTable {
    fn rename(&'static self, table: TableName, name_is_stated: bool) -> TableName;
}

impl<T: NamedTable> DieselTable for T {
    /// A model that states another table, such as a view, has nothing to learn from this one.
    fn rename(&'static self, table: TableName, name_is_stated: bool) -> TableName {
        if name_is_stated && table.name != self.table() {
            return table;
        }
        let named = TableName::new(self.table());
        self.schema().map_or(named, |schema| named.in_schema(schema))
    }
}

/// Stands in for the module of a table that is not in scope.
#[doc(hidden)]
pub mod no_diesel_table {
    #[expect(non_camel_case_types, reason = "that is Diesel's name for it")]
    pub struct table;

    impl super::DieselTable for table {
        fn rename(&'static self, stated: super::TableName, _: bool) -> super::TableName {
            stated
        }
    }
}
