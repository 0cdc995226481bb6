//! Who gains and who loses access between two policies.

use std::fmt;

use acl_core::__private::Described;

use super::circuit::Wire;
use super::encode::{Asked, Encoder};
use super::proof::RoleOf;
use super::{AnalysisError, Case, Provable};

const MOST_CASES: usize = 20;

/// Compares two versions of a policy, given as their `Action::ALL`.
///
/// Actions are matched by name, and one that a version lacks is refused there. A condition or a place
/// with the same text is taken to mean the same in both, so a change inside a function is not seen.
/// That does not extend to the other policies that `can` reaches.
///
/// # Errors
/// If the policies are too large.
pub fn difference<Old, New>(old: &[Old], new: &[New]) -> Result<Difference, AnalysisError>
where
    Old: Provable,
    New: Provable<Subject = Old::Subject>,
{
    let (before, after) = (Asked::first(Old::Policy::tree()), Asked::first(New::Policy::tree()));
    let mut encoder = Encoder::new::<RoleOf<New>>(&after);
    encoder.versions = Some([before.tree.id, after.tree.id]);
    let mut decisions: Vec<(&str, [Wire; 2])> = Vec::new();
    let olds = old.iter().map(|action| (0, action.name(), &before, action.action_index()));
    for (version, name, asked, action) in
        new.iter().map(|action| (1, action.name(), &after, action.action_index())).chain(olds)
    {
        let position =
            decisions.iter().position(|(known, _)| *known == name).unwrap_or(decisions.len());
        if position == decisions.len() {
            decisions.push((name, [encoder.circuit.constant(false); 2]));
        }
        decisions[position].1[version] = encoder.decision(asked, action)?;
    }
    encoder.finish()?;

    let mut found = Vec::new();
    for (action, [was_allowed, is_allowed]) in decisions {
        for (is_gain, changed) in
            [(true, [!was_allowed, is_allowed]), (false, [was_allowed, !is_allowed])]
        {
            let changed = encoder.circuit.all(changed);
            let (mut remaining, mut cases) = (changed, Vec::new());
            while cases.len() < MOST_CASES
                && let Some((case, told)) = encoder.group(changed, remaining)?
            {
                remaining = encoder.circuit.all([remaining, !told]);
                cases.push(case);
            }
            cases.sort_by_cached_key(Case::to_string);
            let has_more = encoder.circuit.is_possible(&[remaining])?;
            found.extend((!cases.is_empty()).then_some(Change {
                action,
                is_gain,
                cases,
                has_more,
            }));
        }
    }
    Ok(Difference(found))
}

/// What [`difference`] found. It prints as a list, or as `no change`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Difference(Vec<Change>);

impl Difference {
    /// Whether the two decide alike.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// At most one gain and one loss for each action.
    #[must_use]
    pub fn changes(&self) -> &[Change] {
        &self.0
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let changes: Vec<_> = self.0.iter().map(Change::to_string).collect();
        f.write_str(&if self.is_empty() { "no change".to_owned() } else { changes.join("\n") })
    }
}

/// Those who gain one action, or those who lose it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    action: &'static str,
    is_gain: bool,
    cases: Vec<Case>,
    has_more: bool,
}

impl Change {
    /// The action's name in snake case.
    #[must_use]
    pub fn action(&self) -> &str {
        self.action
    }

    /// Whether the new policy allows what the old one refused.
    #[must_use]
    pub fn is_gain(&self) -> bool {
        self.is_gain
    }

    /// Up to 20 groups of requests, which may overlap.
    #[must_use]
    pub fn cases(&self) -> &[Case] {
        &self.cases
    }

    /// Whether the change also holds for requests outside of those.
    #[must_use]
    pub fn has_more(&self) -> bool {
        self.has_more
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} is {} by:", self.action, if self.is_gain { "gained" } else { "lost" })?;
        self.cases.iter().try_for_each(|case| write!(f, "\n- {case}"))?;
        if self.has_more { f.write_str("\n- and others") } else { Ok(()) }
    }
}
