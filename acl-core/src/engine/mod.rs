//! What the code generated from a policy runs on.
//!
//! A policy compiles to one function, [`Rules::judge`], that reports each rule to a [`Judge`].
//! `allows`, `authorize` and `explain` run that same function with different judges.

mod asker;
#[cfg(feature = "tracing")]
mod audit;
mod decide;
mod findings;
mod policy;
mod probe;
mod relation;
mod tally;

pub use asker::{Asker, implying};
pub use decide::{allowed, allows, authorize, explain};
pub use policy::{ActionInfo, Judge, Mode, PolicyInfo, RuleInfo, Rules, covers};
pub use probe::*;
pub use relation::{
    ForeignKey, HoldsParent, KeyOnly, Loaded, Model, ParentField, Reached, Relation, Rest, name_key,
};

pub use crate::target::Place;
