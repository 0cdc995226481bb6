//! Guards and a router for axum 0.8. The application type `App` is the router's state.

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

use std::marker::{Send as MaybeSend, Sync as MaybeSync};

pub use self::guard::Guard;
pub use self::load::{LoadContext, LoadObject, LoadSubject};
pub use self::request::Request;
pub use self::router::{Methods, Router, delete, get, patch, post, put};
