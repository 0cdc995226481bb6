//! The atoms of conditions, and the names that a proof may call them by.

use std::any::TypeId;
use std::collections::HashMap;

use super::circuit::{Circuit, Wire};
use super::{AnalysisError, Result, look_up};

/// An atom that names something from its surroundings is its policy's own, on one object.
pub type Key = (Option<(TypeId, String)>, String);

#[derive(Default)]
pub struct Conditions {
    inputs: HashMap<Key, Wire>,
    /// Each input as it was first written.
    pub written: Vec<(String, Wire)>,
    names: Vec<Name>,
}

pub struct Name {
    pub text: String,
    pub wire: Wire,
    /// It is in the first policy, and not behind a `can`.
    pub is_near: bool,
}

impl Conditions {
    pub fn has(&self, key: &Key) -> bool {
        self.inputs.contains_key(key)
    }

    pub fn atom(&mut self, circuit: &mut Circuit, key: Key, text: &str, is_negated: bool) -> Wire {
        let signed = |wire: Wire| if is_negated { !wire } else { wire };
        signed(*self.inputs.entry(key).or_insert_with(|| {
            let input = circuit.input();
            self.written.push((text.to_owned(), input));
            signed(input)
        }))
    }

    pub fn add_name(&mut self, name: Name) {
        self.names.push(name);
    }

    /// The first policy's own spelling wins.
    pub fn named(&self, name: &str) -> Result<Wire> {
        let among = |only_near: bool| {
            let names = self.names.iter().filter(move |name| name.is_near || !only_near);
            look_up("condition", name, names.map(|name| (&*name.text, name.wire)))
        };
        match among(true) {
            Err(AnalysisError::Unknown { .. }) => among(false),
            near => near,
        }
    }
}
