//! The tables that one place in a condition can read, and their aliases.

use std::borrow::Cow;

use acl_core::__private::{FieldInfo, Hop};

use super::column::Column;

#[derive(Clone)]
pub struct Tables<'a> {
    /// What the query calls the scope's own table.
    root: &'a str,
    /// The parents whose subqueries are open. Each one's alias is made from its position.
    parents: Vec<&'a [Hop]>,
}

impl<'a> Tables<'a> {
    pub fn new(root: &'a str) -> Self {
        Self { root, parents: Vec::new() }
    }

    /// The tables inside this parent's subquery.
    pub fn with(&self, parent: &'a [Hop]) -> Self {
        Self { root: self.root, parents: [&self.parents[..], &[parent]].concat() }
    }

    pub fn is_open(&self, path: &[Hop]) -> bool {
        path.is_empty() || self.parents.contains(&path)
    }

    pub fn column(&self, path: &[Hop], field: &'static FieldInfo) -> Column<'a> {
        Column { table: self.alias(path), field }
    }

    /// The alias in the nearest `FROM`.
    pub fn innermost(&self) -> Cow<'a, str> {
        self.alias(self.parents.last().copied().unwrap_or_default())
    }

    fn alias(&self, path: &[Hop]) -> Cow<'a, str> {
        let position = self.parents.iter().position(|parent| *parent == path);
        position.map_or(self.root.into(), |position| format!("acl_parent_{position}").into())
    }
}
