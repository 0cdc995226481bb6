//! Where a rule looks for a role, or asks `can`.

use crate::Object;
use crate::column::Presence;
use crate::relation::{BelongsTo, ForeignKey, Reached, Relation};
use crate::scope::schema::{FieldInfo, Hop};

#[must_use]
pub enum Place {
    Global,
    /// The object itself, or one of its parents.
    Object(ObjectPlace),
    /// The context, or the value at the end of these fields in it.
    Context(&'static [&'static str]),
    /// `of Article`
    Class(Class),
    /// `of any Article`
    Any(Class),
    Anywhere,
}

pub struct Class {
    /// The type as the rule spells it.
    pub name: &'static str,
    pub kind: &'static str,
}

pub struct ObjectPlace {
    /// The relations that lead there from the object.
    pub steps: Vec<RelationStep>,
    /// A policy's object has no kind if it is not an `Object`.
    pub kind: Option<&'static str>,
    /// In a scope, the parents whose rows are read. For a role the key of the last one is enough.
    pub hops: Vec<Hop>,
    /// In a scope, the column of the last of those rows that holds the id on which a role is held.
    pub id: Option<&'static FieldInfo>,
}

#[derive(Clone, Copy)]
pub struct RelationStep {
    pub name: &'static str,
    /// Whether its key is an `Option`.
    pub is_optional: bool,
}

impl Place {
    pub fn class(name: &'static str, kind: &'static str) -> Self {
        Self::Class(Class { name, kind })
    }

    pub fn any(name: &'static str, kind: &'static str) -> Self {
        Self::Any(Class { name, kind })
    }

    /// A place outside a scope, where the keys need not be columns.
    pub fn object(steps: &[RelationStep], kind: Option<&'static str>) -> Self {
        Self::Object(ObjectPlace { steps: steps.to_vec(), kind, hops: Vec::new(), id: None })
    }
}

impl<'a, T: ?Sized> Reached<'a, T> {
    /// Moves on to the parent's type alone, and describes the step.
    #[must_use]
    pub fn describe<const NAME: u128, P, K, const H: bool>(
        self,
        _: &Relation<NAME, T, P, K, H>,
    ) -> (Reached<'a, P>, RelationStep)
    where
        T: BelongsTo<NAME, P, K, H>,
        P: Object,
        K: ForeignKey<P::Id, Presence: Presence>,
    {
        (Reached::Absent, RelationStep { name: T::RELATION, is_optional: K::Presence::IS_OPTIONAL })
    }
}
