//! Start-up checks, which compare what the code expects with the real database.

mod model;
mod report;
#[cfg(feature = "diesel")]
mod with_diesel;
#[cfg(feature = "sqlx")]
mod with_sqlx;

pub use self::report::{CheckReport, Finding, FindingKind};
#[cfg(feature = "diesel")]
pub use self::with_diesel::check_table_with_diesel;
#[cfg(feature = "sqlx")]
pub use self::with_sqlx::check_table;
