//! The pages of the manual whose examples need a database, as doctests.

#[cfg(doctest)]
#[doc = include_str!("../../../docs/scopes.md")]
mod scopes {}
