//! From a policy's rules to a circuit. This mirrors what `access_control!` emits for `allows`.

use std::any::TypeId;
use std::collections::HashMap;
use std::rc::Rc;

use acl_core::__private::logic::{
    Atom, Formula, Logic, MARKERS, OBJECT, PathStep, RuleLogic, Where,
};
use acl_core::__private::{Mode, covers};
use acl_core::{Effect, Role};

use super::circuit::{Circuit, Wire};
use super::conditions::{Conditions, Key, Name};
use super::grants::{Grants, Place};
use super::{Result, within};

const MOST_RULES: usize = 5_000;

/// A policy, and the object that it is asked about.
#[derive(Clone)]
pub struct Asked {
    pub logic: Rc<Logic>,
    /// The object's tokens, from the first policy's own object or context.
    path: String,
    is_near: bool,
}

impl Asked {
    pub fn first(logic: Logic) -> Self {
        Self { logic: Rc::new(logic), path: OBJECT.to_owned(), is_near: true }
    }

    fn key(&self, index: usize) -> (TypeId, String, usize) {
        (self.logic.id, self.path.clone(), index)
    }
}

pub struct Model {
    pub circuit: Circuit,
    pub grants: Grants,
    pub conditions: Conditions,
    pub signed_in: Wire,
    /// Two versions of one policy, in which the same text means the same.
    pub versions: Option<[TypeId; 2]>,
    names: [&'static str; 3],
    absent: Vec<(String, Wire)>,
    policies: Vec<Rc<Logic>>,
    effects: HashMap<(TypeId, String, usize), Wire>,
    decisions: HashMap<(TypeId, String, usize), Wire>,
}

impl Model {
    /// `first` lends its parameters' names to the words.
    pub fn new<R: Role>(first: &Asked) -> Self {
        let mut circuit = Circuit::new();
        Self {
            signed_in: circuit.input(),
            circuit,
            grants: Grants::new::<R>(),
            conditions: Conditions::default(),
            versions: None,
            names: first.logic.names,
            absent: Vec::new(),
            policies: Vec::new(),
            effects: HashMap::new(),
            decisions: HashMap::new(),
        }
    }

    /// Encodes every rule and `let`, so that facts can name what is in them.
    pub fn add_all(&mut self, asked: &Asked) -> Result<()> {
        for index in 0..asked.logic.rules.len() {
            self.effect(asked, index)?;
        }
        for (name, formula) in asked.logic.lets {
            // A `let` that is no condition, such as a number, is no atom of any rule.
            if atoms(formula).iter().all(|atom| self.conditions.has(&self.key(asked, atom))) {
                let wire = self.formula(asked, formula);
                self.conditions.add_name(Name { text: (*name).to_owned(), wire, is_near: true });
            }
        }
        Ok(())
    }

    /// Call it once, after the last role test and before the first question.
    pub fn finish(&mut self) -> Result<()> {
        self.grants.connect(&mut self.circuit, self.signed_in, &self.absent)
    }

    pub fn decision(&mut self, asked: &Asked, action: usize) -> Result<Wire> {
        if let Some(&known) = self.decisions.get(&asked.key(action)) {
            return Ok(known);
        }
        let effects = self.effects_on(asked, action)?;
        let some = effects.map(|rules| self.circuit.any(rules.into_iter().map(|(_, wire)| wire)));
        let decision = self.decide(asked.logic.info.mode, some);
        self.decisions.insert(asked.key(action), decision);
        Ok(decision)
    }

    /// An action's `allow`, `deny` and `require` rules, each with whether it has its effect.
    pub fn effects_on(&mut self, asked: &Asked, action: usize) -> Result<[Vec<(usize, Wire)>; 3]> {
        let mut effects = [const { Vec::new() }; 3];
        for (index, rule) in asked
            .logic
            .info
            .rules
            .iter()
            .enumerate()
            .filter(|(_, rule)| covers(rule.actions, action))
        {
            let kind = usize::from(rule.effect != Effect::Allow)
                + usize::from(rule.effect == Effect::Require);
            effects[kind].push((index, self.effect(asked, index)?));
        }
        Ok(effects)
    }

    pub fn decide(&mut self, mode: Mode, [allow, deny, unmet]: [Wire; 3]) -> Wire {
        let passes = match mode {
            Mode::DefaultDeny => self.circuit.all([allow, !deny]),
            Mode::DefaultAllow => self.circuit.any([allow, !deny]),
        };
        self.circuit.all([passes, !unmet])
    }

    /// Whether a rule matches, or for `require` is unmet.
    fn effect(&mut self, asked: &Asked, index: usize) -> Result<Wire> {
        if let Some(&known) = self.effects.get(&asked.key(index)) {
            return Ok(known);
        }
        within(self.effects.len() + 1, MOST_RULES, "rules, counting those that `can` reaches")?;
        let (rule, effect) = (&asked.logic.rules[index], asked.logic.info.rules[index].effect);
        let (mut who, mut holds) =
            (self.who(asked, rule, effect)?, self.formula(asked, rule.condition));
        if rule.refuses_visitors {
            holds = self.circuit.any([!self.signed_in, holds]);
            if effect == Effect::Require {
                who = self.circuit.all([self.signed_in, who]);
            }
        }
        let wire = self.circuit.all([holds, if effect == Effect::Require { !who } else { who }]);
        self.effects.insert(asked.key(index), wire);
        Ok(wire)
    }

    fn who(&mut self, asked: &Asked, rule: &RuleLogic, effect: Effect) -> Result<Wire> {
        let mut ways = Vec::new();
        ways.extend(rule.names_visitors.then_some(!self.signed_in));
        ways.extend(rule.names_signed_in.then_some(self.signed_in));
        if rule.names_visitors && rule.names_signed_in {
            ways.push(self.circuit.constant(true));
        }
        let place = self.place(asked, &rule.place);
        ways.extend(
            rule.roles.iter().map(|&role| self.grants.test(&mut self.circuit, role, place)),
        );
        if !rule.roles.is_empty() && effect != Effect::Deny {
            ways.push(self.grants.is_superuser(&mut self.circuit));
        }
        for &(logic, action) in &rule.can {
            ways.push(self.can(asked, &rule.place, logic(), action)?);
        }
        Ok(self.circuit.any(ways))
    }

    fn can(&mut self, asked: &Asked, place: &Where, logic: Logic, action: usize) -> Result<Wire> {
        let known = self.policies.iter().find(|known| known.id == logic.id).cloned();
        let logic = known.unwrap_or_else(|| {
            self.policies.push(Rc::new(logic));
            Rc::clone(&self.policies[self.policies.len() - 1])
        });
        let (mut needed, is_own) = (Vec::new(), logic.id == asked.logic.id);
        let path = match place {
            Where::Path { root, steps, .. } => {
                for length in (1..=steps.len()).filter(|length| steps[length - 1].is_optional) {
                    needed.push(!self.is_absent(path(asked, root, &steps[..length])));
                }
                path(asked, root, steps)
            }
            _ if is_own => asked.path.clone(),
            _ => String::new(),
        };
        let is_near = asked.is_near && is_own && path == asked.path;
        needed.push(self.decision(&Asked { logic, path, is_near }, action)?);
        Ok(self.circuit.all(needed))
    }

    fn is_absent(&mut self, path: String) -> Wire {
        let text = format!("{} is None", self.words(&path.replace(' ', "")));
        let wire = self.conditions.atom(
            &mut self.circuit,
            (None, format!("{path} is None")),
            &text,
            false,
        );
        if self.absent.iter().all(|(_, known)| *known != wire) {
            self.conditions.add_name(Name { text, wire, is_near: false });
            self.absent.push((path, wire));
        }
        wire
    }

    fn place(&mut self, asked: &Asked, place: &Where) -> usize {
        let (place, text, kind) = match place {
            Where::Global => return Grants::GLOBAL,
            Where::Anywhere => (Place::Anywhere, String::new(), None),
            Where::Class { name, kind } => (Place::Class(kind), (*name).to_owned(), None),
            Where::Any { name, kind } => (Place::Any(kind), format!("any {name}"), None),
            Where::Path { root, steps, kind } => {
                let path = path(asked, root, steps);
                let text = self.words(&path.replace(' ', ""));
                (Place::Path(path), text, *kind)
            }
        };
        self.grants.place(place, text, kind)
    }

    fn formula(&mut self, asked: &Asked, formula: &Formula) -> Wire {
        let mut each = |parts: &[Formula]| {
            parts.iter().map(|part| self.formula(asked, part)).collect::<Vec<_>>()
        };
        match formula {
            Formula::All(parts) => {
                let parts = each(parts);
                self.circuit.all(parts)
            }
            Formula::Any(parts) => {
                let parts = each(parts);
                self.circuit.any(parts)
            }
            Formula::Constant(value) => self.circuit.constant(*value),
            Formula::Not(inner) => !self.formula(asked, inner),
            Formula::Atom(atom) => self.atom(asked, atom),
        }
    }

    fn atom(&mut self, asked: &Asked, atom: &Atom) -> Wire {
        let (key, path) = (self.key(asked, atom), asked.path.replace(' ', ""));
        // Behind a `can`, the name of a `let` would not say which object it is about.
        let written = if asked.is_near { atom.written } else { atom.text };
        let texts = [written, atom.text].map(|text| self.words(&text.replace(OBJECT, &path)));
        let mut wire = self.conditions.atom(&mut self.circuit, key, &texts[0], atom.is_negated);
        // No decision depends on its value for a visitor, but a fact may.
        if atom.reads_subject && atom.is_negated {
            wire = self.circuit.any([!self.signed_in, wire]);
        } else if atom.reads_subject {
            wire = self.circuit.all([self.signed_in, wire]);
        }
        for text in texts {
            self.conditions.add_name(Name { text, wire, is_near: asked.is_near });
        }
        wire
    }

    fn key(&self, asked: &Asked, atom: &Atom) -> Key {
        let versions = self.versions.filter(|versions| versions.contains(&asked.logic.id));
        let policy = versions.map_or(asked.logic.id, |[first, _]| first);
        (
            (!atom.is_portable).then(|| (policy, asked.path.clone())),
            atom.key.replace(OBJECT, &asked.path),
        )
    }

    fn words(&self, text: &str) -> String {
        MARKERS
            .iter()
            .zip(self.names)
            .fold(text.to_owned(), |text, (marker, name)| text.replace(marker, name))
    }
}

fn path(asked: &Asked, root: &str, steps: &[PathStep]) -> String {
    let root = if root == OBJECT { &asked.path } else { root };
    steps.iter().fold(root.to_owned(), |path, step| format!("{path} . {}", step.name))
}

fn atoms(formula: &Formula) -> Vec<&Atom> {
    match formula {
        Formula::Constant(_) => Vec::new(),
        Formula::Atom(atom) => vec![atom],
        Formula::Not(inner) => atoms(inner),
        Formula::All(parts) | Formula::Any(parts) => parts.iter().flat_map(atoms).collect(),
    }
}
