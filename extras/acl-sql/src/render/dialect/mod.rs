//! What makes each database compare a column as Rust compares the value that is read from it.
//!
//! A query is written without knowing its columns' types or collations, so each form here has to be
//! right for all of them. Most have two parts: a test that an index can serve, which may pass too many
//! rows, and an exact test of those rows. Where a stored value cannot be compared, the query fails.

pub mod mysql;
pub mod postgres;
pub mod sqlite;
pub mod sqlite_time;
