//! All the columns of a model, for comparing it with its real table.

use std::marker::PhantomData;

use super::schema::{FieldInfo, Table, TableName};
use crate::Column;
use crate::column::Presence;
use crate::column::value::{Encoding, StoredAs};

#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// The name of the Rust type.
    pub model: &'static str,
    pub table: TableName,
    pub columns: &'static [ColumnLayout],
    /// The parents that rules can read, if they have tables. They are functions because a model can
    /// be its own parent.
    pub parents: &'static [ParentLayout],
}

impl Layout {
    #[must_use]
    pub fn of<T: Table>() -> Self {
        Self {
            model: std::any::type_name::<T>(),
            table: T::TABLE,
            columns: T::COLUMNS,
            parents: T::PARENTS,
        }
    }
}

/// The column of the key, and the model that it names.
pub type ParentLayout = (&'static str, Option<fn() -> Layout>);

#[derive(Clone, Copy, Debug)]
pub struct ColumnLayout {
    pub name: &'static str,
    /// `None` if the field's type has no SQL form.
    pub holds: Option<Holds>,
    pub is_id: bool,
    pub is_key: bool,
}

/// What a column holds, according to its field.
#[derive(Clone, Copy, Debug)]
pub struct Holds {
    pub encoding: Encoding,
    pub stored_as: StoredAs,
    pub is_nullable: bool,
}

impl Holds {
    /// The column as a query sees it. Nothing can be read from a record through it.
    #[must_use]
    pub fn as_field(self, table: TableName, column: &'static str) -> FieldInfo {
        let Self { encoding, stored_as, is_nullable } = self;
        FieldInfo { field: column, column, table, encoding, stored_as, is_nullable, read: |_| None }
    }

    #[must_use]
    pub const fn declared(holds: Option<Self>, stored_as: StoredAs) -> Option<Self> {
        match holds {
            Some(holds) => Some(Self { stored_as: stored_as.or(holds.stored_as), ..holds }),
            None => None,
        }
    }
}

/// A derive cannot see whether a type is a [`Column`] or a [`Table`], so it names a constant of
/// `Inspect<T>`. The compiler takes the inherent one if its bound holds, and else [`Opaque`]'s.
pub struct Inspect<T: ?Sized>(PhantomData<T>);

impl<T: Column + ?Sized> Inspect<T> {
    pub const HOLDS: Option<Holds> = Some(Holds {
        encoding: T::ENCODING,
        stored_as: T::STORED_AS,
        is_nullable: T::Presence::IS_OPTIONAL,
    });
}

impl<T: Table> Inspect<T> {
    pub const LAYOUT: Option<fn() -> Layout> = Some(Layout::of::<T>);
}

pub trait Opaque {
    const HOLDS: Option<Holds> = None;
    const LAYOUT: Option<fn() -> Layout> = None;
}

impl<T: ?Sized> Opaque for Inspect<T> {}
