//! How `derive(Object)` learns a table's name from Diesel, which alone knows the schema.

/// Takes a `TableName`, whether the user stated its name, and the module that `table!` made.
///
/// Some of Diesel's derives ignore `table_name`, so a bare name may be one that is not in scope. The
/// outer glob import provides a stand-in for it, and the inner one hides that if there is a real one.
#[cfg(feature = "diesel")]
#[doc(hidden)]
#[macro_export]
macro_rules! __acl_diesel_table {
    ($table:expr, $name_is_stated:literal, $module:ident) => {
        $table.resolved_by(|table| {
            mod stand_in {
                pub(super) use $crate::__private::no_diesel_table as $module;
            }
            #[allow(unused_imports)]
            use stand_in::*;
            {
                #[allow(unused_imports)]
                use self::*;
                $crate::__private::DieselTable::rename(&$module::table, table, $name_is_stated)
            }
        })
    };
    ($table:expr, $name_is_stated:literal, ($($module:tt)*)) => {
        $table.resolved_by(|table| {
            $crate::__private::DieselTable::rename(&$($module)*::table, table, $name_is_stated)
        })
    };
}

#[cfg(not(feature = "diesel"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __acl_diesel_table {
    ($table:expr, $($unused:tt)*) => {
        $table
    };
}
