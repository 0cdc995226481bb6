//! The object and its parents.

use std::marker::PhantomData;

use super::{Col, Filter};
use crate::column::PlainId;
use crate::column::value::Value;
use crate::engine::{Asker, HoldsParent, IsLoaded, Model, Relation};
use crate::scope::schema::{ColumnPath, FieldInfo, HasColumn, Hop, KeyOf, Named};
use crate::subject::each_id_with;
use crate::{Column, KeyedTable, ListGrants, Object, RoleSet, Subject, Table};

/// The scope's row, or the parent at the end of some hops.
pub struct Row<T> {
    hops: Vec<Hop>,
    of_type: PhantomData<fn() -> T>,
}

impl<T> Clone for Row<T> {
    fn clone(&self) -> Self {
        Self::new(self.hops.clone())
    }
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

    /// A clone, for generated code that may have no prelude.
    #[must_use]
    pub fn here(&self) -> Self {
        self.clone()
    }

    fn column(&self, field: &'static FieldInfo) -> ColumnPath {
        ColumnPath { hops: self.hops.clone(), field }
    }

    fn up<Parent>(&self, hop: Hop) -> Row<Parent> {
        Row::new([&self.hops[..], &[hop]].concat())
    }

    /// No key on the way here is NULL.
    pub(super) fn has_keys(&self) -> Filter {
        let keys = self.hops.iter().enumerate();
        keys.map(|(depth, hop)| {
            ColumnPath { hops: self.hops[..depth].to_vec(), field: hop.key }.is_not_null()
        })
        .fold(Filter::TRUE, Filter::and)
    }

    fn exists(&self) -> Filter {
        if self.hops.is_empty() { Filter::TRUE } else { Filter::Present(self.hops.clone()) }
    }

    /// In SQL, a parent is "not loaded" where its key names no row.
    pub fn is_loaded(&self) -> Filter {
        match self.has_keys() {
            Filter::Constant(true) => self.exists(),
            has_keys => Filter::Loaded(self.hops.clone(), Box::new((!has_keys).or(self.exists()))),
        }
    }

    /// A filter for `T`s, applied to this row.
    pub(crate) fn passes(&self, mut filter: Filter) -> Filter {
        filter.move_to(&self.hops);
        self.exists().and(filter)
    }

    #[must_use]
    pub fn relations(&self) -> T::Relations<()>
    where
        T: Model,
    {
        T::relations(())
    }

    #[must_use]
    pub fn through<const NAME: u128, P, K, H>(&self, _: &Relation<NAME, T, P, K, H>) -> Row<P>
    where
        T: HoldsParent<NAME, P, K> + HasColumn<KeyOf<NAME>, K> + 'static,
        P: KeyedTable,
        K: Column + PlainId + 'static,
        H: IsLoaded,
    {
        self.up(Hop::of::<NAME, T, P, K>())
    }

    #[must_use]
    pub fn place(&self) -> IdColumn
    where
        T: KeyedTable,
    {
        IdColumn { kind: T::KIND, ids: self.column(T::id_column()), has_keys: self.has_keys() }
    }

    #[must_use]
    pub fn place_of<const NAME: u128, P, K, H>(&self, _: &Relation<NAME, T, P, K, H>) -> IdColumn
    where
        T: HasColumn<KeyOf<NAME>, K> + 'static,
        P: Object,
        K: Column + PlainId + 'static,
    {
        let ids = self.column(FieldInfo::of::<T, KeyOf<NAME>, K>());
        IdColumn { kind: P::KIND, ids, has_keys: self.has_keys() }
    }

    /// The probe for a name that is of interest only if it is a relation.
    #[must_use]
    pub fn walk<const NAME: u128>(self) -> Read<T, NAME, ()> {
        Read(self, PhantomData)
    }
}

/// A column that holds the ids of objects of one kind.
pub struct IdColumn {
    kind: &'static str,
    ids: ColumnPath,
    has_keys: Filter,
}

impl<S: Subject> Asker<'_, S> {
    /// The rows where one of `roles` is held on the object that the column names.
    pub fn rows_with(&self, roles: RoleSet<S::Role>, place: IdColumn) -> Filter
    where
        S: ListGrants,
    {
        let Some(subject) = self.subject() else { return Filter::FALSE };
        let mut ids = Vec::new();
        each_id_with(subject, roles, place.kind, |id| {
            ids.extend(Value::of_id(id, place.ids.field.encoding));
        });
        place.has_keys.and(place.ids.one_of(ids))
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

/// A field of a `T` that has the type `F`. It is probed as in `engine::probe`.
pub struct Read<T, const NAME: u128, F>(Row<T>, PhantomData<fn() -> F>);

/// The accessor has the compiler check the field's name and privacy, and gives its type.
pub fn field<const NAME: u128, R: IsRow, F>(
    row: R,
    _accessor: fn(&R::Record) -> &F,
) -> Read<R::Record, NAME, F> {
    Read(row.into_row(), PhantomData)
}

pub trait ReadParent<T, const NAME: u128, P, K> {
    fn row(&self) -> &Row<T>;

    fn acl_read(&self) -> Row<P>
    where
        T: HoldsParent<NAME, P, K> + HasColumn<KeyOf<NAME>, K> + 'static,
        P: KeyedTable,
        K: Column + PlainId + 'static,
    {
        self.row().up(Hop::of::<NAME, T, P, K>())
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
