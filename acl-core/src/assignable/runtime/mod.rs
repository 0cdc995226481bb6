//! What the derived methods call. The rules about stored values are all in `change.rs`.

mod change;
mod report;
mod source;
mod value;

pub use self::change::{Change, labelled, only, value_first, with_stored_first};
pub use self::report::{FieldName, Lookup, Report};
pub use self::source::*;
pub use self::value::*;
pub use super::BoxError;
pub use super::labels::ModelName;
pub use crate::Scope;

/// A derived model.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no labels to fall back to",
    note = "it needs `#[derive(acl::Assignable)]`"
)]
pub trait Model {
    const NAME: &'static ModelName;
}
