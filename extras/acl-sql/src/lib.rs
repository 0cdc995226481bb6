//! Scopes as SQL, and the role store. Depend on `acl`, which re-exports this as `acl::sql`.

#![forbid(unsafe_code)]

mod check;
#[cfg(any(feature = "sqlite", feature = "postgres", feature = "mysql", feature = "sea-orm"))]
mod render;
#[cfg(any(feature = "sqlite", feature = "postgres", feature = "mysql"))]
mod store;
#[cfg(feature = "diesel")]
mod with_diesel;
#[cfg(feature = "sea-orm")]
mod with_sea_orm;
#[cfg(any(feature = "sqlite", feature = "postgres", feature = "mysql"))]
mod with_sqlx;

pub use check::{CheckReport, Finding, FindingKind};
#[cfg(any(feature = "sqlite", feature = "postgres", feature = "mysql"))]
pub use store::{
    Acl9, Acl9Report, Db, Page, RoleStore, StoreError, StoredGrant, StoredTarget, Unmapped,
};
#[cfg(feature = "diesel")]
pub use with_diesel::{DieselFilter, DieselScope};
#[cfg(feature = "sea-orm")]
pub use with_sea_orm::SeaOrmScope;
#[cfg(any(feature = "sqlite", feature = "postgres", feature = "mysql"))]
pub use with_sqlx::{Backend, Listing, SqlxScope};

#[cfg(any(feature = "sqlite", feature = "postgres", feature = "mysql"))]
#[doc(hidden)]
pub use with_sqlx::association;

/// The extension traits of the enabled features.
#[doc(hidden)]
pub mod prelude {
    #[cfg(feature = "diesel")]
    pub use crate::DieselScope as _;
    #[cfg(feature = "sea-orm")]
    pub use crate::SeaOrmScope as _;
    #[cfg(any(feature = "sqlite", feature = "postgres", feature = "mysql"))]
    pub use crate::SqlxScope as _;
}

#[allow(dead_code, reason = "with no feature there is no trait to seal")]
mod sealed {
    pub trait Sealed {}

    impl<T> Sealed for acl_core::Scope<T> {}
}
