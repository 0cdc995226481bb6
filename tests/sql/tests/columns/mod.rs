//! Real schemas: the types, collations and spellings that a column can have.

mod cases;
mod indexes;
mod listing;
mod random;
mod samples;
mod table_check;
