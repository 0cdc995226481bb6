use std::collections::HashMap;

use super::hash::IntegerHashing;
use crate::Id;
use crate::id::{Key, OwnedKey, Wide};

/// A map keyed by whole ids. Each form of id has its own table, so an integer costs eight bytes.
#[derive(Clone)]
pub(super) struct ById<V> {
    integers: HashMap<i64, V, IntegerHashing>,
    /// Boxed, so that a subject's kinds fit in few cache lines.
    others: Option<Box<Others<V>>>,
}

#[derive(Clone)]
struct Others<V> {
    wide: HashMap<Wide, V, IntegerHashing>,
    texts: HashMap<Box<str>, V>,
}

impl<V> ById<V> {
    pub(super) fn new() -> Self {
        Self { integers: HashMap::default(), others: None }
    }

    #[inline(always)]
    pub(super) fn get(&self, id: Id<'_>) -> Option<&V> {
        match id.0 {
            Key::Int(id) => self.integers.get(&id),
            Key::Wide(id) => self.others.as_ref()?.wide.get(&id),
            Key::Text(id) => self.others.as_ref()?.texts.get(id),
        }
    }

    pub(super) fn get_or_insert(&mut self, id: OwnedKey, value: V) -> &mut V {
        match id {
            Key::Int(id) => self.integers.entry(id).or_insert(value),
            Key::Wide(id) => self.others().wide.entry(id).or_insert(value),
            Key::Text(id) => self.others().texts.entry(id).or_insert(value),
        }
    }

    pub(super) fn remove(&mut self, id: Id<'_>) {
        match id.0 {
            Key::Int(id) => self.integers.remove(&id),
            Key::Wide(id) => self.others().wide.remove(&id),
            Key::Text(id) => self.others().texts.remove(id),
        };
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (Id<'_>, &V)> {
        let integers = self.integers.iter().map(|(id, value)| (Id(Key::Int(*id)), value));
        integers.chain(self.others.iter().flat_map(|others| {
            let wide = others.wide.iter().map(|(id, value)| (Id(Key::Wide(*id)), value));
            wide.chain(others.texts.iter().map(|(id, value)| (Id(Key::Text(id)), value)))
        }))
    }

    fn others(&mut self) -> &mut Others<V> {
        self.others.get_or_insert_with(|| {
            Box::new(Others { wide: HashMap::default(), texts: HashMap::new() })
        })
    }
}
