//! The object and its parents.

use std::marker::PhantomData;

use super::Col;
use crate::column::PlainId;
use crate::relation::{BelongsTo, HoldsParent, Reached, RecordType, Relation};
use crate::scope::filter::Filter;
use crate::scope::schema::{ColumnPath, FieldInfo, HasColumn, Hop, KeyOf, Named};
use crate::tree::{Node, ObjectPlace, Place, RelationStep};
use crate::{Column, KeyedTable, Object, Scope, Table};

/// The scope's row, or the parent at the end of some hops.
pub struct Row<T> {
    hops: Vec<Hop>,
    of_type: PhantomData<fn() -> T>,
}

impl<T> Row<T> {
    fn new(hops: Vec<Hop>) -> Self {
        Self { hops, of_type: PhantomData }
    }

    #[must_use]
    pub fn root() -> Self
    where
        T: Table,
    {
        Self::new(Vec::new())
    }

    /// The result of `scope!`.
    pub fn scope(self, filter: Filter) -> Scope<T> {
        Scope::new(filter, None)
    }

    fn column(&self, field: &'static FieldInfo) -> ColumnPath {
        ColumnPath { hops: self.hops.clone(), field }
    }

    fn up<Parent>(&self, hop: Hop) -> Row<Parent> {
        Row::new([&self.hops[..], &[hop]].concat())
    }

    pub(super) fn has_parent(&self) -> Node {
        Node::HasParent(self.hops.clone())
    }

    pub fn is_loaded(self) -> Node {
        Node::Loaded(self.hops)
    }

    /// The argument for [`Relation::of`].
    #[must_use]
    pub fn record_type(&self) -> RecordType<T> {
        PhantomData
    }

    #[must_use]
    pub fn through<const NAME: u128, P, K, const H: bool>(
        &self,
        _: &Relation<NAME, T, P, K, H>,
    ) -> Row<P>
    where
        T: BelongsTo<NAME, P, K, H> + 'static,
        P: KeyedTable,
        K: Column + PlainId + KeyColumn<T, NAME> + 'static,
    {
        self.up(Hop::to::<P>(T::RELATION, K::key_info(), |record| {
            Reached::erased(record, Relation::<NAME, T, P, K, H>::reach)
        }))
    }

    /// This row as the place of a `can`.
    pub fn record(self, kind: Option<&'static str>) -> Place {
        self.into_place(None, kind, None)
    }

    /// This row as the place of a role.
    pub fn place(self) -> Place
    where
        T: KeyedTable,
    {
        self.into_place(None, Some(T::KIND), Some(T::id_column()))
    }

    /// A parent as the place of a role. Its key is enough for that.
    pub fn place_of<const NAME: u128, P, K, const H: bool>(
        self,
        _: &Relation<NAME, T, P, K, H>,
    ) -> Place
    where
        T: BelongsTo<NAME, P, K, H> + 'static,
        P: Object,
        K: Column + PlainId + KeyColumn<T, NAME>,
    {
        let key = K::key_info();
        self.into_place(Some((T::RELATION, key)), Some(P::KIND), Some(key))
    }

    fn into_place(
        self,
        last: Option<(&'static str, &'static FieldInfo)>,
        kind: Option<&'static str>,
        id: Option<&'static FieldInfo>,
    ) -> Place {
        let steps = self.hops.iter().map(|hop| (hop.name, hop.key)).chain(last);
        let steps = steps.map(|(name, key)| RelationStep { name, is_optional: key.is_nullable });
        Place::Object(ObjectPlace { steps: steps.collect(), kind, hops: self.hops, id })
    }

    /// The probe for a name that is of interest only if it is a relation.
    #[must_use]
    pub fn walk<const NAME: u128>(self) -> Read<T, NAME, ()> {
        Read::new(self)
    }
}

/// The bound is on the key's type, which is unknown if there is no such relation. So a wrong name
/// gives no second error.
#[diagnostic::on_unimplemented(
    message = "this relation's key in `{T}` is not a column that a scope can read",
    label = "no SQL form",
    note = "a field that the ORM skips, flattens or converts has no column, and neither has one marked `#[acl(skip)]`"
)]
pub trait KeyColumn<T, const NAME: u128> {
    fn key_info() -> &'static FieldInfo
    where
        Self: Column;
}

#[diagnostic::do_not_recommend]
impl<T: HasColumn<KeyOf<NAME>, K> + 'static, const NAME: u128, K: 'static> KeyColumn<T, NAME>
    for K
{
    fn key_info() -> &'static FieldInfo
    where
        K: Column,
    {
        FieldInfo::of::<T, KeyOf<NAME>, K>()
    }
}

#[diagnostic::on_unimplemented(
    message = "a field inside a column has no SQL form",
    label = "only a loaded parent's fields translate",
    note = "compare the whole column; a newtype with `#[derive(acl::Column)]` compares like its inner value"
)]
pub trait IsRow {
    type Record;

    fn into_row(self) -> Row<Self::Record>;
}

#[diagnostic::do_not_recommend]
impl<T> IsRow for Row<T> {
    type Record = T;

    fn into_row(self) -> Self {
        self
    }
}

/// A field of a `T` that has the type `F`. It is probed as `crate::probe` explains.
pub struct Read<T, const NAME: u128, F>(Row<T>, PhantomData<fn() -> F>);

impl<T, const NAME: u128, F> Read<T, NAME, F> {
    pub(super) fn new(row: Row<T>) -> Self {
        Self(row, PhantomData)
    }
}

pub trait ReadParent<T, const NAME: u128, P, K> {
    fn row(&self) -> &Row<T>;

    fn acl_read(&self) -> Row<P>
    where
        T: HoldsParent<NAME, P, K> + HasColumn<KeyOf<NAME>, K> + 'static,
        P: KeyedTable,
        K: Column + PlainId + 'static,
    {
        self.row().up(Hop::to::<P>(T::RELATION, FieldInfo::of::<T, KeyOf<NAME>, K>(), |record| {
            Reached::erased(record, T::held_parent)
        }))
    }

    fn acl_walk(&self) -> Row<P>
    where
        T: HoldsParent<NAME, P, K> + HasColumn<KeyOf<NAME>, K> + 'static,
        P: KeyedTable,
        K: Column + PlainId + 'static,
    {
        self.acl_read()
    }
}

impl<T: HoldsParent<NAME, P, K>, const NAME: u128, F, P, K> ReadParent<T, NAME, P, K>
    for Read<T, NAME, F>
{
    fn row(&self) -> &Row<T> {
        &self.0
    }
}

/// The compiler says nothing more about a type that comes from a bound which failed.
#[diagnostic::on_unimplemented(
    message = "this field of `{T}`, a `{Self}`, has no SQL form",
    label = "a scope cannot read it",
    note = "`i8` to `u64`, `bool`, text, bytes, and `Option`s of them have one; UUIDs and times need acl's feature `uuid`, `chrono` or `time`",
    note = "a fieldless enum or a newtype needs `#[derive(acl::Column)]`",
    note = "a field that the ORM skips, flattens or converts is no column, and neither is one marked `#[acl(skip)]`"
)]
pub trait ColumnOf<T, const NAME: u128> {
    type Checked;

    fn info() -> &'static FieldInfo;
}

#[diagnostic::do_not_recommend]
impl<T: HasColumn<Named<NAME>, F> + 'static, const NAME: u128, F: Column + 'static>
    ColumnOf<T, NAME> for F
{
    type Checked = F;

    fn info() -> &'static FieldInfo {
        FieldInfo::of::<T, Named<NAME>, F>()
    }
}

pub trait ReadColumn<T, const NAME: u128, F> {
    fn row(&self) -> &Row<T>;

    fn acl_read(&self) -> Col<F::Checked>
    where
        F: ColumnOf<T, NAME>,
    {
        Col::new(self.row().column(F::info()))
    }
}

impl<T, const NAME: u128, F> ReadColumn<T, NAME, F> for &Read<T, NAME, F> {
    fn row(&self) -> &Row<T> {
        &self.0
    }
}

/// The counterpart of [`ReadParent`] for a name from [`Row::walk`]. It stays where it is.
pub trait WalkOn {
    fn acl_walk(&self) -> Row<()>;
}

impl<T, const NAME: u128> WalkOn for &Read<T, NAME, ()> {
    fn acl_walk(&self) -> Row<()> {
        Row::new(self.0.hops.clone())
    }
}
