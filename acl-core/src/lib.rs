//! The traits, roles and decisions behind `acl`. Depend on `acl`, which re-exports them.

#![forbid(unsafe_code)]
#![expect(clippy::inline_always, reason = "a lookup is fast only once its kind is a constant")]

mod action;
mod assignable;
mod column;
mod denied;
#[doc(hidden)]
mod engine;
mod explanation;
mod grants;
mod id;
mod name;
mod object;
mod power;
mod role;
mod scope;
mod subject;
mod target;
#[cfg(any(feature = "axum", feature = "actix"))]
#[doc(hidden)]
pub mod web;

pub use action::{Action, ScopedAction, UnknownAction};
pub use assignable::{ChoicesError, FieldError, FormField, Invalid, Labels, ValidationError};
pub use column::Column;
pub use denied::Denied;
pub use explanation::{Effect, Explanation, Outcome, Reason, RuleReport};
pub use grants::{Grants, Roles};
pub use id::{Id, ObjectId, ToId};
pub use object::{Object, StatedKind};
pub use power::{Memo, PowerError};
pub use role::{Role, RoleSet, UnknownRole};
pub use scope::Scope;
pub use scope::schema::{Field, KeyedTable, Table};
pub use subject::{ListGrants, Subject, TargetRoles};
pub use target::{AsTarget, StoredTarget, Target};

/// What generated code and the other `acl` crates call. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use serde;

    pub use crate::action::{Declared, deserialize_action, parse_action};
    pub use crate::assignable::runtime as assignable;
    pub use crate::column::{PlainId, Presence, Required, value};
    pub use crate::engine::*;
    pub use crate::power::runtime as power;
    pub use crate::role::{DerivedRole, RoleNames, RolePlaces, may_be_held_at};
    pub use crate::scope::schema::{
        ColumnPath, FieldInfo, HasColumn, Hop, KeyOf, Listed, Lists, MayBeListed, Named, TableName,
        TheId, Unlisted,
    };
    pub use crate::scope::{filter, translate};
    pub use crate::subject::{PlacesField, RoleField};
}
