//! What the code generated from a policy runs on.
//!
//! A policy compiles to [`Rules`], which report each rule to a [`Judge`]. `allows` and `explain` run
//! that same code with different judges.

mod asker;
#[cfg(feature = "tracing")]
mod audit;
mod can;
mod decide;
mod findings;
pub mod logic;
mod policy;
mod probe;
mod relation;
mod scoping;
mod tally;

pub use asker::{Asker, implying};
pub use can::{Delegate, Lacks, Takes};
pub use decide::{allowed, authorize, explain};
pub use policy::{ActionInfo, ActionSet, Judge, Mode, PolicyInfo, RuleInfo, Rules, covers};
pub use probe::*;
pub use relation::{
    ForeignKey, HoldsParent, IsLoaded, KeyOnly, Loaded, Model, ParentField, Reached, Relation,
    Rest, Watch, name_key,
};
pub use scoping::{ScopeBuilder, ScopeRules, scope};
pub use tally::allows;

pub use crate::target::TargetRef;
