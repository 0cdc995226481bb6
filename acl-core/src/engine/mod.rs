//! The ways to ask a policy.
//!
//! A policy compiles to [`Rules`], which report each rule to a [`Judge`]. `allows` and `explain` run
//! that same code with different judges. A scope is made from the policy's rule tree instead.

mod asker;
#[cfg(feature = "tracing")]
mod audit;
mod can;
mod findings;
mod judge;
mod question;
mod scoping;
mod tally;
mod to_filter;
mod watch;

pub use asker::Asker;
pub use can::{Delegate, Takes};
pub use judge::{Judge, Rules};
pub use question::Question;
pub use scoping::ScopeRules;
pub use watch::Watch;
