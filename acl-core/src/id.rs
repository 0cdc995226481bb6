use std::borrow::Cow;
use std::fmt;
use std::num::NonZero;
use std::rc::Rc;
use std::sync::Arc;

/// A type whose values identify objects: an integer, a string, a UUID, or a newtype of one.
///
/// Newtypes derive it.
///
/// ```
/// #[derive(acl::ObjectId)]
/// struct ArticleId(i64);
///
/// #[derive(acl::Object)]
/// struct Article { id: ArticleId }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the id of an object",
    label = "not an integer, a string or a UUID",
    note = "a newtype needs `#[derive(acl::ObjectId)]`, and `Uuid` needs acl's feature `uuid`"
)]
pub trait ObjectId {
    /// This value as grants record it. Different values must give different ids.
    fn as_id(&self) -> Id<'_>;
}

/// The id of an object, whatever its Rust type. [`ObjectId::as_id`] makes one.
///
/// Integers are equal across widths. An integer, a text and a UUID never equal each other.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id<'a>(pub(crate) Key<&'a str>);

impl<'a> Id<'a> {
    /// The id, if it is an integer that fits an `i64`.
    #[must_use]
    pub fn as_i64(self) -> Option<i64> {
        match self.0 {
            Key::Int(id) => Some(id),
            _ => None,
        }
    }

    /// The id, if it is text.
    #[must_use]
    pub fn as_str(self) -> Option<&'a str> {
        match self.0 {
            Key::Text(id) => Some(id),
            _ => None,
        }
    }

    /// The id, if it is a UUID.
    #[cfg(feature = "uuid")]
    #[must_use]
    pub fn as_uuid(self) -> Option<uuid::Uuid> {
        match self.0 {
            Key::Wide(Wide::Uuid(id)) => Some(uuid::Uuid::from_u128(id)),
            _ => None,
        }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn parse_integer(text: &str) -> Option<Self> {
        Key::parse_integer(text).map(Self)
    }

    #[doc(hidden)]
    #[must_use]
    pub fn parse_uuid(text: &str) -> Option<Self> {
        Key::parse_uuid(text).map(Self)
    }

    pub(crate) fn to_key(self) -> OwnedKey {
        match self.0 {
            Key::Int(id) => Key::Int(id),
            Key::Wide(id) => Key::Wide(id),
            Key::Text(id) => Key::Text(id.into()),
        }
    }
}

impl fmt::Display for Id<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Key::Int(id) => id.fmt(f),
            Key::Wide(Wide::Below(id)) => id.fmt(f),
            Key::Wide(Wide::Above(id)) => id.fmt(f),
            Key::Wide(Wide::Uuid(id)) => Hyphenated(id).fmt(f),
            Key::Text(id) => id.fmt(f),
        }
    }
}

/// Quotes text, so that `"7"` does not read as `7`.
impl fmt::Debug for Id<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Key::Text(id) => write!(f, "{id:?}"),
            _ => write!(f, "{self}"),
        }
    }
}

/// An id in its one canonical form, so that derived equality is identity.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Key<Text> {
    Int(i64),
    Wide(Wide),
    Text(Text),
}

pub(crate) type OwnedKey = Key<Box<str>>;

/// The ids of 128 bits, kept apart so that the common `i64` stays small in tables.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Wide {
    /// Less than `i64::MIN`.
    Below(i128),
    /// Greater than `i64::MAX`.
    Above(u128),
    Uuid(u128),
}

impl<Text> Key<Text> {
    #[inline]
    fn signed(id: i128) -> Self {
        match (i64::try_from(id), u128::try_from(id)) {
            (Ok(id), _) => Self::Int(id),
            (_, Ok(id)) => Self::Wide(Wide::Above(id)),
            _ => Self::Wide(Wide::Below(id)),
        }
    }

    #[inline]
    fn unsigned(id: u128) -> Self {
        i64::try_from(id).map_or(Self::Wide(Wide::Above(id)), Self::Int)
    }

    pub(crate) fn parse_integer(text: &str) -> Option<Self> {
        let signed = text.parse().map(Self::signed);
        signed.or_else(|_| text.parse().map(Self::unsigned)).ok()
    }

    pub(crate) fn parse_uuid(text: &str) -> Option<Self> {
        let id = u128::from_str_radix(&text.replace('-', ""), 16).ok()?;
        let is_canonical = Hyphenated(id).to_string().eq_ignore_ascii_case(text);
        is_canonical.then_some(Self::Wide(Wide::Uuid(id)))
    }
}

impl OwnedKey {
    pub(crate) fn as_id(&self) -> Id<'_> {
        Id(match self {
            Self::Int(id) => Key::Int(*id),
            Self::Wide(id) => Key::Wide(*id),
            Self::Text(id) => Key::Text(id),
        })
    }
}

/// A UUID's usual spelling. Stored roles must open whether or not the feature `uuid` is on.
pub(crate) struct Hyphenated(pub(crate) u128);

impl fmt::Display for Hyphenated {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, byte) in self.0.to_be_bytes().into_iter().enumerate() {
            let hyphen = if matches!(index, 4 | 6 | 8 | 10) { "-" } else { "" };
            write!(f, "{hyphen}{byte:02x}")?;
        }
        Ok(())
    }
}

macro_rules! integer_ids {
    ($key:ident as $wide:ty: $($integer:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl ObjectId for $integer {
            #[inline]
            #[allow(clippy::cast_lossless, reason = "`isize` and `usize` have no `From`")]
            fn as_id(&self) -> Id<'_> {
                Id(Key::$key(*self as $wide))
            }
        }

        #[diagnostic::do_not_recommend]
        impl ObjectId for NonZero<$integer> {
            #[inline]
            #[allow(clippy::cast_lossless, reason = "`isize` and `usize` have no `From`")]
            fn as_id(&self) -> Id<'_> {
                Id(Key::$key(self.get() as $wide))
            }
        }
    )*};
}
integer_ids!(signed as i128: i8, i16, i32, i64, i128, isize);
integer_ids!(unsigned as u128: u8, u16, u32, u64, u128, usize);

macro_rules! text_ids {
    ($($text:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl ObjectId for $text {
            #[inline]
            fn as_id(&self) -> Id<'_> {
                Id(Key::Text(self))
            }
        }
    )*};
}
text_ids!(str, &str, String, Box<str>, Rc<str>, Arc<str>, Cow<'_, str>);

#[cfg(feature = "uuid")]
#[diagnostic::do_not_recommend]
impl ObjectId for uuid::Uuid {
    #[inline]
    fn as_id(&self) -> Id<'_> {
        Id(Key::Wide(Wide::Uuid(self.as_u128())))
    }
}

/// What may be given for an id of type `I`: an `I`, a reference to one, or a `&str` for a string.
#[diagnostic::on_unimplemented(message = "this object's id is a `{I}`, not a `{Self}`")]
pub trait ToId<I: ?Sized>: sealed::ToId<I> {}

mod sealed {
    pub trait ToId<I: ?Sized> {
        fn to_id(&self) -> super::Id<'_>;
    }
}

macro_rules! to_id {
    ($([$($generics:tt)*] $given:ty => $id:ty;)*) => {$(
        impl<$($generics)*> ToId<$id> for $given {}

        impl<$($generics)*> sealed::ToId<$id> for $given {
            fn to_id(&self) -> Id<'_> {
                (**self).as_id()
            }
        }
    )*};
}
to_id! {
    [I: ObjectId + ?Sized] &I => I;
    [] &str => String;
    [] &str => Box<str>;
    [] &str => Rc<str>;
    [] &str => Arc<str>;
    [] &str => Cow<'_, str>;
}

impl<I: ObjectId> ToId<I> for I {}

impl<I: ObjectId> sealed::ToId<I> for I {
    fn to_id(&self) -> Id<'_> {
        self.as_id()
    }
}
