//! The HTML pages. maud escapes whatever users wrote.

pub mod articles;
pub mod editing;
pub mod layout;
pub mod roles;
pub mod sign_in;
