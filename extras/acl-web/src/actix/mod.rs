//! Guards and a router for actix-web 4. The application type `App` is kept in a `web::Data`.
//!
//! actix-web polls a handler's extractors together, so a guard is no extractor here. It runs through
//! this module's [`Router`], or in a [`Guarded`]. No future has to be `Send`.

mod endpoint;
mod extract;
#[path = "../shared/guard.rs"]
mod guard;
#[path = "../shared/load.rs"]
mod load;
mod native;
mod request;
#[path = "../shared/router.rs"]
mod router;

use self::any::{AnyType as MaybeSend, AnyType as MaybeSync};
pub use self::extract::Guarded;
pub use self::guard::Guard;
pub use self::load::{LoadContext, LoadObject, LoadSubject};
pub use self::request::Request;
pub use self::router::{Methods, Router, delete, get, patch, post, put};

mod any {
    /// Stands where axum needs `Send` or `Sync`.
    pub trait AnyType {}

    impl<T: ?Sized> AnyType for T {}
}
