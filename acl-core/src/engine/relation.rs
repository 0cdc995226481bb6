//! `belongs_to` relations, and walking up them.

use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::TargetRef;
use crate::column::{Optional, Presence, Required};
use crate::{Id, Object, ObjectId};

/// A derived object.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no relations",
    note = "add `#[derive(acl::Object)]`, and `#[acl(belongs_to = Parent)]` on the parent's key"
)]
pub trait Model {
    /// A struct with a [`Relation`] field for each relation, so that the compiler checks their
    /// names. It dereferences to `Rest`, which lets a name fall back to a plain field.
    type Relations<Rest>;

    fn relations<Rest>(rest: Rest) -> Self::Relations<Rest>;
}

/// What a model's `Relations` dereferences to. It also uses the model's generic parameters.
pub struct Rest<T, Of: ?Sized>(T, PhantomData<fn(&Of)>);

impl<T, Of: ?Sized> Rest<T, Of> {
    #[inline]
    pub fn new(rest: T) -> Self {
        Self(rest, PhantomData)
    }

    #[inline]
    pub fn get(&self) -> &T {
        &self.0
    }
}

/// Marks a relation that has a field for its loaded parent.
pub enum Loaded {}

/// Marks a relation that has only its key.
pub enum KeyOnly {}

#[diagnostic::on_unimplemented(
    message = "this relation has no field for its parent, so a rule cannot reach through it",
    label = "only the key is at hand",
    note = "add a field with the relation's name beside the key, such as `article: Option<Article>`"
)]
pub trait IsLoaded {}

impl IsLoaded for Loaded {}

/// `NAME` is the relation's [`name_key`].
pub struct Relation<const NAME: u128, Child: ?Sized, Parent, Key, Holding> {
    key: fn(&Child) -> Option<Id<'_>>,
    parent: fn(&Child) -> Option<&Parent>,
    types: PhantomData<fn() -> (Key, Holding)>,
}

impl<const NAME: u128, Child: ?Sized, Parent, K, H> Relation<NAME, Child, Parent, K, H> {
    #[inline]
    pub fn new(key: fn(&Child) -> Option<Id<'_>>, parent: fn(&Child) -> Option<&Parent>) -> Self {
        Self { key, parent, types: PhantomData }
    }
}

impl<const NAME: u128, Child: ?Sized, Parent: Object, K, H> Relation<NAME, Child, Parent, K, H> {
    #[inline]
    pub(crate) fn place<'a>(&self, child: &'a Child) -> Option<TargetRef<'a>> {
        (self.key)(child).map(|id| TargetRef::Object(Parent::KIND, id))
    }

    /// A parent counts as loaded only if it is the one that the key names.
    #[inline]
    pub fn reach<'a>(&self, child: &'a Child) -> Reached<'a, Parent> {
        match ((self.key)(child), (self.parent)(child)) {
            (None, None) => Reached::Absent,
            (Some(key), Some(parent)) if key == parent.object_id().as_id() => {
                Reached::Found(parent)
            }
            _ => Reached::Unloaded,
        }
    }
}

/// The end of a walk up relations.
pub enum Reached<'a, T: ?Sized> {
    Found(&'a T),
    /// A key on the way is `None`.
    Absent,
    Unloaded,
}

impl<T: ?Sized> Clone for Reached<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Reached<'_, T> {}

impl<'a, T: ?Sized> Reached<'a, T> {
    #[inline]
    #[must_use]
    pub fn new(start: Option<&'a T>) -> Self {
        start.map_or(Self::Absent, Self::Found)
    }

    #[inline]
    #[must_use]
    pub fn found(self) -> Option<&'a T> {
        match self {
            Self::Found(found) => Some(found),
            Self::Absent | Self::Unloaded => None,
        }
    }

    #[inline]
    #[must_use]
    pub fn is_loaded(self) -> bool {
        !matches!(self, Self::Unloaded)
    }

    #[inline]
    pub(crate) fn and_then<U: ?Sized>(
        self,
        step: impl FnOnce(&'a T) -> Reached<'a, U>,
    ) -> Reached<'a, U> {
        match self {
            Self::Found(found) => step(found),
            Self::Absent => Reached::Absent,
            Self::Unloaded => Reached::Unloaded,
        }
    }

    #[inline]
    #[must_use]
    pub fn relations(&self) -> T::Relations<()>
    where
        T: Model,
    {
        T::relations(())
    }

    /// Moves on to the loaded parent.
    #[inline]
    #[must_use]
    pub fn through<const NAME: u128, P: Object, K, H: IsLoaded>(
        self,
        relation: &Relation<NAME, T, P, K, H>,
    ) -> Reached<'a, P> {
        self.and_then(|child| relation.reach(child))
    }

    /// Moves on to the parent's type alone, and tells whether its key is optional.
    #[must_use]
    pub fn step_to<const NAME: u128, P: Object, K: ForeignKey<P::Id, Presence: Presence>, H>(
        self,
        _: &Relation<NAME, T, P, K, H>,
    ) -> (Reached<'a, P>, bool) {
        (Reached::Absent, K::Presence::IS_OPTIONAL)
    }

    /// The parent as a place for roles. Its key is enough for that.
    #[inline]
    #[must_use]
    pub fn place_of<const NAME: u128, P: Object, K, H>(
        self,
        relation: &Relation<NAME, T, P, K, H>,
    ) -> Option<TargetRef<'a>> {
        relation.place(self.found()?)
    }

    #[inline]
    #[must_use]
    pub fn place(self) -> Option<TargetRef<'a>>
    where
        T: Object,
    {
        self.found().map(TargetRef::of)
    }
}

/// Notes whether a condition read a parent that is not loaded. Closures in it may need `Sync`.
#[derive(Default)]
pub struct Watch(AtomicBool);

impl Watch {
    #[inline]
    pub fn note<T: ?Sized>(&self, reached: Reached<'_, T>) {
        if !reached.is_loaded() {
            self.0.store(true, Relaxed);
        }
    }

    #[inline]
    pub fn saw_unloaded(&self) -> bool {
        self.0.load(Relaxed)
    }
}

/// Says that the field with this [`name_key`] holds a loaded parent, whose key has the type `Key`.
pub trait HoldsParent<const FIELD: u128, Parent, Key> {
    const RELATION: &'static str;

    fn held_parent(&self) -> Reached<'_, Parent>;
}

/// Names a field in a type. Names are only compared within one struct, so a hash will do.
#[must_use]
pub const fn name_key(name: &str) -> u128 {
    // FNV-1a
    let mut hash: u128 = 0x6c62_272e_07bb_0142_62b8_2175_6295_c58d;
    let mut bytes =
        if let [b'r', b'#', unraw @ ..] = name.as_bytes() { unraw } else { name.as_bytes() };
    while let [byte, rest @ ..] = bytes {
        hash = (hash ^ *byte as u128).wrapping_mul(1 << 88 | 0x13b);
        bytes = rest;
    }
    hash
}

/// The type of a `belongs_to` key whose parent's id is an `I`.
///
/// A key of another type would never equal a grant's id, and so switch every `deny` on it off.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` cannot be the key of a parent whose id is a `{I}`",
    label = "expected `{I}` or `Option<{I}>`"
)]
pub trait ForeignKey<I: ?Sized> {
    /// [`Required`] or [`Optional`].
    type Presence;

    fn parent_id(&self) -> Option<Id<'_>>;
}

macro_rules! foreign_keys {
    ($([$($generics:tt)*] $key:ty => $($id:ty),+;)*) => {$(
        foreign_keys!(@each [$($generics)*] $key => $($id),+);
    )*};
    (@each $generics:tt $key:ty => $($id:ty),+) => {$(
        foreign_keys!(@one $generics $key => $id);
    )+};
    (@one [$($generics:tt)*] $key:ty => $id:ty) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> ForeignKey<$id> for $key {
            type Presence = Required;

            #[inline]
            fn parent_id(&self) -> Option<Id<'_>> {
                Some(self.as_id())
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$($generics)*> ForeignKey<$id> for Option<$key> {
            type Presence = Optional;

            #[inline]
            fn parent_id(&self) -> Option<Id<'_>> {
                self.as_ref().map(ObjectId::as_id)
            }
        }
    };
}
// Older schemas often have a key that is narrower than the id.
foreign_keys! {
    [I: ObjectId] I => I;
    [] i16 => i32, i64;
    [] i32 => i64;
    [] i64 => i32, u32, u64;
    [] u32 => u64, i64;
}

/// The type of a field that holds a loaded `P`.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` cannot hold the loaded parent, which is a `{P}`",
    label = "this field has the relation's name",
    note = "use `{P}`, perhaps in a `Box`, an `Arc` or an `Option`",
    note = "if the field is something else, rename the relation: `#[acl(belongs_to = .., name = other)]`"
)]
pub trait ParentField<P> {
    fn loaded_parent(&self) -> Option<&P>;
}

#[diagnostic::do_not_recommend]
impl<P> ParentField<P> for P {
    #[inline]
    fn loaded_parent(&self) -> Option<&P> {
        Some(self)
    }
}

#[diagnostic::do_not_recommend]
impl<P> ParentField<P> for Option<P> {
    #[inline]
    fn loaded_parent(&self) -> Option<&P> {
        self.as_ref()
    }
}

macro_rules! behind_pointers {
    ($($pointer:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T> ParentField<T> for $pointer {
            #[inline]
            fn loaded_parent(&self) -> Option<&T> {
                Some(self)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<T> ParentField<T> for Option<$pointer> {
            #[inline]
            fn loaded_parent(&self) -> Option<&T> {
                self.as_deref()
            }
        }

        impl<const FIELD: u128, P, K, T: HoldsParent<FIELD, P, K>> HoldsParent<FIELD, P, K> for $pointer {
            const RELATION: &'static str = T::RELATION;

            #[inline]
            fn held_parent(&self) -> Reached<'_, P> {
                T::held_parent(self)
            }
        }
    )*};
}
behind_pointers!(&T, &mut T, Box<T>, Rc<T>, Arc<T>);

/// A pattern may look into an `Option`.
impl<const FIELD: u128, P, K, T: HoldsParent<FIELD, P, K>> HoldsParent<FIELD, P, K> for Option<T> {
    const RELATION: &'static str = T::RELATION;

    #[inline]
    fn held_parent(&self) -> Reached<'_, P> {
        self.as_ref().map_or(Reached::Absent, T::held_parent)
    }
}
