use std::borrow::Cow;
use std::fmt;

use crate::id::OwnedKey;
use crate::{Id, Object, ObjectId, RoleSet, TargetRoles, ToId};

/// Where a role is held: globally, on a class of objects, or on one object.
///
/// The three are separate. A grant on one says nothing about the others.
///
/// ```
/// # #[derive(acl::Object)] #[acl(table = "sections")] struct Section { id: i64 }
/// use acl::Target;
///
/// assert_eq!(Target::id::<Section>(3), Target::from(&Section { id: 3 }));
/// assert_eq!(Target::class::<Section>().kind(), Some("sections"));
/// assert!(Target::global().is_global());
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Target(pub(crate) OwnedPlace);

pub(crate) type Kind = Cow<'static, str>;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum OwnedPlace {
    Global,
    Class(Kind),
    Object(Kind, OwnedKey),
}

impl Target {
    /// The application as a whole. A role with no place in a rule means this grant.
    #[must_use]
    pub const fn global() -> Self {
        Self(OwnedPlace::Global)
    }

    /// The class `T`, as opposed to any of its records.
    #[must_use]
    pub const fn class<T: Object + ?Sized>() -> Self {
        Self(OwnedPlace::Class(Cow::Borrowed(T::KIND)))
    }

    /// The `T` with this id, for when the record is not at hand.
    #[must_use]
    #[expect(clippy::needless_pass_by_value, reason = "references implement `ToId` too")]
    pub fn id<T: Object + ?Sized>(id: impl ToId<T::Id>) -> Self {
        Self(OwnedPlace::Object(Cow::Borrowed(T::KIND), id.to_id().to_key()))
    }

    /// Whether this is [`Target::global`].
    #[must_use]
    pub fn is_global(&self) -> bool {
        self.0 == OwnedPlace::Global
    }

    /// The kind of the class or object.
    #[must_use]
    pub fn kind(&self) -> Option<&str> {
        match &self.0 {
            OwnedPlace::Global => None,
            OwnedPlace::Class(kind) | OwnedPlace::Object(kind, _) => Some(kind),
        }
    }

    /// The id of the object. A class and the global target have none.
    #[must_use]
    pub fn object_id(&self) -> Option<Id<'_>> {
        match &self.0 {
            OwnedPlace::Object(_, id) => Some(id.as_id()),
            _ => None,
        }
    }
}

impl<T: Object + ?Sized> From<&T> for Target {
    fn from(object: &T) -> Self {
        Self::id::<T>(object.object_id())
    }
}

/// Writes `global`, `sections` or `sections/3`. A text id is quoted.
impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place() {
            Place::Global => f.write_str("global"),
            Place::Class(kind) => f.write_str(kind),
            Place::Object(kind, id) => write!(f, "{kind}/{id:?}"),
        }
    }
}

impl fmt::Debug for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.place().fmt(f)
    }
}

/// A borrowed [`Target`], so that asking about a role never allocates.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub enum Place<'a> {
    Global,
    Class(&'a str),
    Object(&'a str, Id<'a>),
}

impl<'a> Place<'a> {
    #[inline]
    pub fn of<T: Object + ?Sized>(object: &'a T) -> Self {
        Self::Object(T::KIND, object.object_id().as_id())
    }

    #[inline(always)]
    pub(crate) fn roles_of<S: TargetRoles + ?Sized>(self, subject: &S) -> RoleSet<S::Role> {
        match self {
            Self::Global => subject.global_roles(),
            Self::Class(kind) => subject.class_roles(kind),
            Self::Object(kind, id) => subject.object_roles(kind, id),
        }
    }
}

/// A [`Target`], a reference to one, or a reference to an [`Object`].
#[diagnostic::on_unimplemented(
    message = "no role can be held on a `{Self}`",
    label = "not a target",
    note = "use an `acl::Target`, or a reference to a struct with `#[derive(acl::Object)]`"
)]
pub trait AsTarget: sealed::Sealed {
    #[doc(hidden)]
    fn place(&self) -> Place<'_>;

    #[doc(hidden)]
    fn into_target(self) -> Target;
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for super::Target {}
    impl<T: ?Sized> Sealed for &T {}
}

impl AsTarget for Target {
    #[inline]
    fn place(&self) -> Place<'_> {
        match &self.0 {
            OwnedPlace::Global => Place::Global,
            OwnedPlace::Class(kind) => Place::Class(kind),
            OwnedPlace::Object(kind, id) => Place::Object(kind, id.as_id()),
        }
    }

    fn into_target(self) -> Target {
        self
    }
}

impl AsTarget for &Target {
    #[inline]
    fn place(&self) -> Place<'_> {
        Target::place(self)
    }

    fn into_target(self) -> Target {
        self.clone()
    }
}

#[diagnostic::do_not_recommend]
impl<T: Object + ?Sized> AsTarget for &T {
    #[inline]
    fn place(&self) -> Place<'_> {
        Place::of(*self)
    }

    fn into_target(self) -> Target {
        self.into()
    }
}
