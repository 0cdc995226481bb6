//! Single values. The pairs of traits are probed as `crate::probe` explains.

use std::borrow::Cow;
use std::fmt::Display;
use std::rc::Rc;
use std::sync::Arc;

use crate::probe::Probe;

/// What a source or a default may give for a `V`.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` is not a value for a field that holds a `{V}`",
    label = "expected a `{V}`"
)]
pub trait Offer<V> {
    fn is(&self, value: &V) -> bool;

    fn into_value(self) -> V;
}

#[diagnostic::do_not_recommend]
impl<V: PartialEq> Offer<V> for V {
    #[inline]
    fn is(&self, value: &V) -> bool {
        self == value
    }

    fn into_value(self) -> V {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<V: PartialEq + Clone> Offer<V> for &V {
    #[inline]
    fn is(&self, value: &V) -> bool {
        *self == value
    }

    fn into_value(self) -> V {
        self.clone()
    }
}

macro_rules! texts {
    ($($text:ty),*) => {$(
        texts!(@ &str => $text);
        texts!(@ &&str => $text);

        #[diagnostic::do_not_recommend]
        impl CanBeUnset for $text {}
    )*};
    (@ $offered:ty => $text:ty) => {
        #[diagnostic::do_not_recommend]
        impl Offer<$text> for $offered {
            #[inline]
            fn is(&self, value: &$text) -> bool {
                self[..] == value[..]
            }

            fn into_value(self) -> $text {
                String::from(&self[..]).into()
            }
        }
    };
}
texts!(String, Box<str>, Rc<str>, Arc<str>, Cow<'static, str>);

pub fn converted<V, O: Offer<V>>(offered: O) -> V {
    offered.into_value()
}

pub fn collected<V, O: IntoIterator<Item: Offer<V>>, C: FromIterator<V>>(offered: O) -> C {
    offered.into_iter().map(Offer::into_value).collect()
}

/// A field that `apply_defaults` can tell to have no value yet.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` always has a value, so this default would never be applied",
    note = "make the field an `Option`"
)]
pub trait CanBeUnset {}

pub fn can_be_unset<F: CanBeUnset>() {}

pub trait BlankText {
    fn acl_is_blank(&self) -> bool;
}

impl<T: AsRef<str>> BlankText for Probe<'_, T> {
    #[inline]
    fn acl_is_blank(&self) -> bool {
        self.0.as_ref().chars().all(char::is_whitespace)
    }
}

pub trait NeverBlank {
    #[inline]
    fn acl_is_blank(&self) -> bool {
        false
    }
}

impl<T> NeverBlank for &Probe<'_, T> {}

/// A fieldless enum with `derive(Assignable)`.
#[diagnostic::on_unimplemented(
    message = "the variants of `{Self}` are not known",
    note = "add `#[derive(acl::Assignable)]` to the enum"
)]
pub trait Variants: Sized + 'static {
    const ALL: &'static [Self];

    /// In snake case.
    fn variant_name(&self) -> &'static str;
}

/// A value as it is named in translations.
pub trait KeyOfVariant {
    fn acl_key(&self) -> String;
}

impl<T: Variants> KeyOfVariant for Probe<'_, T> {
    fn acl_key(&self) -> String {
        self.0.variant_name().to_owned()
    }
}

#[diagnostic::on_unimplemented(
    message = "a `{Self}` has no text to make a label from",
    note = "implement `Display`, or for a fieldless enum add `#[derive(acl::Assignable)]`"
)]
pub trait HasText: Display {}

#[diagnostic::do_not_recommend]
impl<T: Display> HasText for T {}

pub trait KeyOfOther<T> {
    fn value(&self) -> &T;

    fn acl_key(&self) -> String
    where
        T: HasText,
    {
        self.value().to_string()
    }
}

impl<T> KeyOfOther<T> for &Probe<'_, T> {
    fn value(&self) -> &T {
        self.0
    }
}
