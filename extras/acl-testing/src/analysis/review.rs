//! Parts of a policy that do nothing.

use acl_core::__private::Described;

use super::circuit::{Circuit, Wire};
use super::encode::{Asked, Encoder};
use super::proof::RoleOf;
use super::{AnalysisError, Provable};
use crate::Rule;

fn encoder_of<A: Provable>() -> Result<(Encoder, Asked), AnalysisError> {
    let asked = Asked::first(A::Policy::tree());
    let mut encoder = Encoder::new::<RoleOf<A>>(&asked);
    encoder.add_all(&asked)?;
    encoder.finish()?;
    Ok((encoder, asked))
}

/// Those of these actions that nobody can take on any object. Pass `Action::ALL` for a whole policy.
///
/// # Errors
/// If the policy is too large.
pub fn impossible_actions<A: Provable>(actions: &[A]) -> Result<Vec<A>, AnalysisError> {
    let ((mut encoder, asked), mut impossible) = (encoder_of::<A>()?, Vec::new());
    for &action in actions {
        let allowed = encoder.decision(&asked, action.action_index())?;
        impossible.extend((!encoder.circuit.is_possible(&[allowed])?).then_some(action));
    }
    Ok(impossible)
}

/// The rules of these actions that could each be deleted without changing any decision of the policy,
/// and the rules that apply to no action at all.
///
/// Of two rules that say the same, both are listed, and only one may go.
///
/// # Errors
/// If the policy is too large.
pub fn dead_rules<A: Provable>(actions: &[A]) -> Result<Vec<Rule>, AnalysisError> {
    let ((mut encoder, asked), mut matters) =
        (encoder_of::<A>()?, vec![false; A::POLICY.rules.len()]);
    // One of the others may need the rule, or lend it to these through `can`.
    for action in 0..A::POLICY.actions.len() {
        let (decision, effects) =
            (encoder.decision(&asked, action)?, encoder.effects_on(&asked, action)?);
        let some = effects
            .each_ref()
            .map(|rules| encoder.circuit.any(rules.iter().map(|(_, wire)| *wire)));
        for (kind, rules) in effects.iter().enumerate() {
            for ((rule, _), others) in rules.iter().zip(any_but_each(&mut encoder.circuit, rules)) {
                if matters[*rule] {
                    continue;
                }
                let mut rest = some;
                rest[kind] = others;
                let without = encoder.decide(A::POLICY.mode, rest);
                // Only an `allow` can give access, and only the others can take it away.
                let differs = if kind == 0 { [decision, !without] } else { [!decision, without] };
                matters[*rule] = encoder.circuit.is_possible(&differs)?;
            }
        }
    }
    Ok(Rule::of(actions, |index| !matters[index]))
}

/// For each rule, whether any of the others has its effect, in gates that grow with their number alone.
fn any_but_each(circuit: &mut Circuit, rules: &[(usize, Wire)]) -> Vec<Wire> {
    let (mut others, mut so_far) = (Vec::new(), circuit.constant(false));
    for (_, wire) in rules {
        others.push(so_far);
        so_far = circuit.any([so_far, *wire]);
    }
    so_far = circuit.constant(false);
    for ((_, wire), before) in rules.iter().zip(&mut others).rev() {
        *before = circuit.any([*before, so_far]);
        so_far = circuit.any([so_far, *wire]);
    }
    others
}
