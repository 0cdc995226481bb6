use std::fmt;

use acl_core::__private::Described;
use acl_core::{Action, Subject};

use super::encode::{Asked, Encoder};
use super::{AnalysisError, Case, Fact, Provable};

pub(super) type RoleOf<A> = <<A as Action>::Subject as Subject>::Role;

/// Starts a claim about an action, for every subject, object and context whose parents are loaded.
pub fn prove<A: Provable>(action: A) -> Proof<A> {
    Proof { action, assumed: Fact::always() }
}

/// A claim that is yet to be stated. See [`prove`].
#[must_use = "nothing is proved until `never_if`, `only_if` or `always_if` is called"]
pub struct Proof<A: Provable> {
    action: A,
    assumed: Fact<RoleOf<A>>,
}

impl<A: Provable> Proof<A> {
    /// Leaves out the requests of which `fact` is false, such as those that cannot happen.
    pub fn assuming(self, fact: Fact<RoleOf<A>>) -> Self {
        Self { assumed: self.assumed & fact, ..self }
    }

    /// Proves that it is refused wherever `fact` is true.
    ///
    /// # Errors
    /// With a smallest counterexample, or if the claim cannot be judged.
    pub fn never_if(self, fact: Fact<RoleOf<A>>) -> Result<(), ProofError> {
        self.assuming(fact).is_always(false)
    }

    /// Proves that it is refused wherever `fact` is false.
    ///
    /// # Errors
    /// With a smallest counterexample, or if the claim cannot be judged.
    pub fn only_if(self, fact: Fact<RoleOf<A>>) -> Result<(), ProofError> {
        self.never_if(!fact)
    }

    /// Proves that it is allowed wherever `fact` is true.
    ///
    /// # Errors
    /// With a smallest counterexample, or if the claim cannot be judged.
    pub fn always_if(self, fact: Fact<RoleOf<A>>) -> Result<(), ProofError> {
        self.assuming(fact).is_always(true)
    }

    fn is_always(&self, claimed: bool) -> Result<(), ProofError> {
        let asked = Asked::first(A::Policy::tree());
        let mut encoder = Encoder::new::<RoleOf<A>>(&asked);
        encoder.add_all(&asked)?;
        let (assumed, allowed) = (
            self.assumed.wire(&mut encoder, &asked)?,
            encoder.decision(&asked, self.action.action_index())?,
        );
        encoder.finish()?;
        if !encoder.circuit.is_possible(&[assumed])? {
            return Err(AnalysisError::Contradiction.into());
        }
        let broken = encoder.circuit.all([assumed, if claimed { !allowed } else { allowed }]);
        let action = format!("{}::{:?}", self.action.policy(), self.action);
        encoder.smallest(broken)?.map_or(Ok(()), |counterexample| {
            Err(ProofError::Refuted { action, is_allowed: !claimed, counterexample })
        })
    }
}

impl<A: Provable> fmt::Debug for Proof<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Proof").field(&self.action).finish_non_exhaustive()
    }
}

/// Why a claim was not proved. `Debug` prints the message, so that `unwrap` reads well.
#[derive(Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProofError {
    /// The claim is false, unless the counterexample is impossible because two conditions are related.
    #[error("{action} is {} for {counterexample}", if *is_allowed { "allowed" } else { "denied" })]
    #[non_exhaustive]
    Refuted {
        /// Such as `articles::Update`.
        action: String,
        /// The decision on the counterexample.
        is_allowed: bool,
        /// A request with the fewest grants and true conditions.
        counterexample: Case,
    },
    /// The claim could not be judged.
    #[error(transparent)]
    Analysis(#[from] AnalysisError),
}

impl fmt::Debug for ProofError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
