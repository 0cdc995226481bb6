//! Guards and routers for axum and actix-web. Depend on `acl`, which has this as `acl::web`.
//!
//! Both frameworks include the files in `shared/`, each with its own `Request` and its own meaning of
//! `MaybeSend`. Generics cannot do that: axum needs the futures of `Guard` and the loaders to be
//! `Send`, actix-web's request is not, and a trait cannot make that bound depend on a parameter. A
//! macro would also compile the code twice, and would hide it from rustfmt and from editors.

#![cfg(any(feature = "axum", feature = "actix"))]
#![forbid(unsafe_code)]
#![cfg_attr(
    all(feature = "axum", feature = "actix"),
    expect(
        clippy::duplicate_mod,
        reason = "each framework compiles `shared/` with its own request and bounds"
    )
)]

#[cfg(feature = "actix")]
pub mod actix;
#[cfg(feature = "axum")]
pub mod axum;
mod guards;
mod handler;
mod options;
mod path;
mod route;
#[doc(hidden)]
mod subject_guards;

pub use acl_core::web::Refusal;

pub use self::guards::{Authorized, Public, Scoped};
pub use self::handler::Handler;
pub use self::path::Parent;
pub use self::route::{Check, Route, RouteError};

/// What `#[authorize]` expands to. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::subject_guards::{Moved, Parts, SignedIn};
}
