//! Guards and routers for axum and actix-web. Depend on `acl`, which has this as `acl::web`.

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
#[doc(hidden)]
mod handed;
mod handler;
mod options;
mod path;
mod route;

pub use acl_core::web::Refusal;

pub use self::guards::{Authorized, Public, Scoped};
pub use self::handler::Handler;
pub use self::path::Parent;
pub use self::route::{Check, Route, RouteError};

/// What `#[authorize]` expands to. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use std::sync::Arc;

    pub use crate::handed::{Moved, Parts, SignedIn};
}
