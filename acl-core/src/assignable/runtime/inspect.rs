//! Treating a user's value by its type, which the derive cannot see.
//!
//! [`inspect`] wraps the value in three layers, each of which dereferences to the next. A method call
//! takes the first layer whose method has bounds that the type meets. So the most specific treatment
//! is on [`First`], and the one for any other type is on a later layer.

#![allow(clippy::unused_self, reason = "the receiver's type chooses the method")]

use std::fmt::Display;
use std::marker::PhantomData;
use std::ops::Deref;

use super::Variants;
use super::source::{HasEnds, IsRange, Items, Span, Steps};

pub struct First<'a, T>(Second<'a, T>);
pub struct Second<'a, T>(&'a T, Third<T>);
pub struct Third<T>(PhantomData<fn() -> T>);

#[inline]
pub fn inspect<T>(value: &T) -> First<'_, T> {
    First(Second(value, Third(PhantomData)))
}

impl<'a, T> Deref for First<'a, T> {
    type Target = Second<'a, T>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T> Deref for Second<'_, T> {
    type Target = Third<T>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.1
    }
}

// Whether a value is blank.

impl<T: AsRef<str>> First<'_, T> {
    #[inline]
    pub fn is_blank(&self) -> bool {
        self.0.0.as_ref().chars().all(char::is_whitespace)
    }
}

impl<T> Second<'_, T> {
    #[inline]
    pub fn is_blank(&self) -> bool {
        false
    }
}

// A value's name in translations.

impl<T: Variants> First<'_, T> {
    pub fn label_key(&self) -> String {
        self.0.0.variant_name().to_owned()
    }
}

impl<T> Second<'_, T> {
    pub fn label_key(&self) -> String
    where
        T: HasText,
    {
        self.0.to_string()
    }
}

#[diagnostic::on_unimplemented(
    message = "a `{Self}` has no text to make a label from",
    note = "implement `Display`, or for a fieldless enum add `#[derive(acl::Assignable)]`"
)]
pub trait HasText: Display {}

#[diagnostic::do_not_recommend]
impl<T: Display> HasText for T {}

// The function that puts a source in an `Option`, where `None` is no access.

impl<S> First<'_, Option<S>> {
    #[inline]
    pub fn to_option(&self) -> fn(Option<S>) -> Option<S> {
        std::convert::identity
    }
}

impl<S> Second<'_, S> {
    #[inline]
    pub fn to_option(&self) -> fn(S) -> Option<S> {
        Some
    }
}

// The function that makes a `Source` of what is in that `Option`.

impl<S: HasEnds + Iterator> First<'_, Option<S>> {
    #[inline]
    pub fn to_source(&self) -> fn(S) -> Steps<S> {
        Steps
    }
}

impl<S: IsRange> Second<'_, Option<S>> {
    #[inline]
    pub fn to_source(&self) -> fn(S) -> Span<S> {
        Span
    }
}

impl<S> Third<Option<S>> {
    #[inline]
    pub fn to_source(&self) -> fn(S) -> Items<S> {
        Items
    }
}
