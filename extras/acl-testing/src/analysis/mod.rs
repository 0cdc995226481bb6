//! Reasoning over all subjects and objects at once.
//!
//! A policy becomes a circuit whose inputs are grants and the atoms of its conditions, and a SAT solver
//! looks for inputs with a wanted result. Every real request is some input, so what no input does, no request
//! does. A BDD would list the results more easily, but grows exponentially on ordinary policies.

mod case;
mod circuit;
mod conditions;
mod difference;
mod encode;
mod fact;
mod grants;
mod proof;
mod review;
mod search;

use acl_core::__private::Described;
use acl_core::Action;

pub use self::case::Case;
pub use self::difference::{Change, Difference, difference};
pub use self::fact::{Fact, allowed, holds, role, role_at, signed_in, visitor};
pub use self::proof::{Proof, ProofError, prove};
pub use self::review::{dead_rules, impossible_actions};

/// An action that can be reasoned about. With the feature `testing`, every action is.
pub trait Provable: Action<Policy: Described> {}

impl<A: Action<Policy: Described>> Provable for A {}

/// A question that could not be answered. `Debug` prints the message, so that `unwrap` reads well.
#[derive(Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AnalysisError {
    /// A fact names a condition, a place or an action that the policy does not have.
    #[error("the policy has no {what} `{name}`; it has {known:?}")]
    #[non_exhaustive]
    Unknown {
        /// `condition`, `place` or `action`.
        what: &'static str,
        /// As it was given.
        name: String,
        /// The names that it does have.
        known: Vec<String>,
    },
    /// Several policies that `can` reaches spell a condition or a place the same way.
    #[error("`{name}` may mean different things in the policies that `can` reaches")]
    #[non_exhaustive]
    Ambiguous {
        /// As it was given.
        name: String,
    },
    /// No request is what the proof is about, so it would pass whatever the policy said.
    #[error(
        "the proof says nothing about the policy: its facts contradict each other, \
         or that of `only_if` is true of every request"
    )]
    Contradiction,
    /// It is past a limit.
    #[error("the policy is too large to analyse: it has more than {limit} {what}")]
    #[non_exhaustive]
    TooLarge {
        /// What was counted.
        what: &'static str,
        /// How many there may be.
        limit: usize,
    },
}

impl std::fmt::Debug for AnalysisError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Display::fmt(self, f)
    }
}

type Result<T, E = AnalysisError> = std::result::Result<T, E>;

fn within(count: usize, limit: usize, what: &'static str) -> Result<()> {
    if count <= limit { Ok(()) } else { Err(AnalysisError::TooLarge { what, limit }) }
}

/// The one thing that a name stands for. Spaces outside quotes do not matter.
fn look_up<'a, T: PartialEq>(
    what: &'static str,
    name: &str,
    entries: impl Iterator<Item = (&'a str, T)> + Clone,
) -> Result<T> {
    let wanted = squeezed(name);
    let mut found =
        entries.clone().filter(|(text, _)| squeezed(text) == wanted).map(|(_, meaning)| meaning);
    let Some(first) = found.next() else {
        let known: std::collections::BTreeSet<_> =
            entries.map(|(text, _)| text.to_owned()).collect();
        return Err(AnalysisError::Unknown {
            what,
            name: name.to_owned(),
            known: known.into_iter().collect(),
        });
    };
    if found.all(|other| other == first) {
        Ok(first)
    } else {
        Err(AnalysisError::Ambiguous { name: name.to_owned() })
    }
}

fn squeezed(text: &str) -> String {
    let parts = text.split('"').enumerate();
    let parts = parts.map(|(index, part)| {
        if index % 2 == 0 { part.replace(char::is_whitespace, "") } else { part.to_owned() }
    });
    parts.collect::<Vec<_>>().join("\"")
}
