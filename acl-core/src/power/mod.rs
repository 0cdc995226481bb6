//! What `#[powers]` runs on.

mod memo;
#[doc(hidden)]
pub mod runtime;

pub use self::memo::Memo;
use crate::Denied;
use crate::assignable::BoxError;

/// Why a power that can fail, or that was asked for by name, was not given.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PowerError<E = BoxError> {
    /// The answer is no.
    #[error("{0}")]
    Denied(#[from] Denied),
    /// The power's method failed, so the answer is not known.
    #[error("{0}")]
    Failed(E),
    /// No power without arguments has the name that was asked for.
    #[error("there is no power named {name:?} that takes no arguments")]
    #[non_exhaustive]
    Unknown {
        /// As it was given.
        name: String,
    },
}
