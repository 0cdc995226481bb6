use std::collections::HashMap;

use super::hash::IntegerHashing;
use crate::Id;
use crate::id::{Key, OwnedKey, Wide};

/// A map keyed by whole ids. Each form of id has its own table, so an integer costs eight bytes.
#[derive(Clone)]
pub(super) struct ById<V> {
    integers: HashMap<i64, V, IntegerHashing>,
    wide: HashMap<Wide, V, IntegerHashing>,
    texts: HashMap<Box<str>, V>,
}

impl<V> ById<V> {
    pub(super) fn new() -> Self {
        Self { integers: HashMap::default(), wide: HashMap::default(), texts: HashMap::default() }
    }

    #[inline]
    pub(super) fn get(&self, id: Id<'_>) -> Option<&V> {
        match id.0 {
            Key::Int(id) => self.integers.get(&id),
            Key::Wide(id) => self.wide.get(&id),
            Key::Text(id) => self.texts.get(id),
        }
    }

    pub(super) fn get_or_insert(&mut self, id: OwnedKey, value: V) -> &mut V {
        match id {
            Key::Int(id) => self.integers.entry(id).or_insert(value),
            Key::Wide(id) => self.wide.entry(id).or_insert(value),
            Key::Text(id) => self.texts.entry(id).or_insert(value),
        }
    }

    pub(super) fn remove(&mut self, id: Id<'_>) {
        match id.0 {
            Key::Int(id) => self.integers.remove(&id),
            Key::Wide(id) => self.wide.remove(&id),
            Key::Text(id) => self.texts.remove(id),
        };
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (Id<'_>, &V)> {
        let integers = self.integers.iter().map(|(id, value)| (Id(Key::Int(*id)), value));
        let wide = self.wide.iter().map(|(id, value)| (Id(Key::Wide(*id)), value));
        let texts = self.texts.iter().map(|(id, value)| (Id(Key::Text(id)), value));
        integers.chain(wide).chain(texts)
    }
}
