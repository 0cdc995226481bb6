//! What a handler gets from a check that passed.

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use acl_core::{Action, Scope, ScopedAction};

use crate::Refusal;

/// Proof that the request's subject may take the action `A`. It dereferences to the object.
///
/// As a guard it loads the subject, the object and the context, and decides. Nothing else makes one.
pub struct Authorized<A: Action<Object: Sized, Context: Sized>> {
    subject: Option<Arc<A::Subject>>,
    object: A::Object,
    context: A::Context,
}

impl<A: Action<Object: Sized, Context: Sized>> Authorized<A> {
    pub(crate) fn decide(
        subject: Option<Arc<A::Subject>>,
        object: A::Object,
        context: A::Context,
    ) -> Result<Self, Refusal>
    where
        A: Default,
    {
        A::default().authorize(subject.as_deref(), &object, &context)?;
        Ok(Self { subject, object, context })
    }

    /// Who asks. It is `None` for a visitor.
    pub fn subject(&self) -> Option<&A::Subject> {
        self.subject.as_deref()
    }

    /// Who asks, for a handler that has no use for visitors.
    ///
    /// # Errors
    /// A 401, for a visitor.
    pub fn signed_in(&self) -> Result<&A::Subject, Refusal> {
        self.subject().ok_or_else(Refusal::visitor)
    }

    /// The context that the rules read.
    pub fn context(&self) -> &A::Context {
        &self.context
    }

    /// The object, to change or keep.
    pub fn into_object(self) -> A::Object {
        self.object
    }

    /// The subject, the object and the context.
    pub fn into_parts(self) -> (Option<Arc<A::Subject>>, A::Object, A::Context) {
        (self.subject, self.object, self.context)
    }
}

impl<A: Action<Object: Sized, Context: Sized>> Deref for Authorized<A> {
    type Target = A::Object;

    fn deref(&self) -> &A::Object {
        &self.object
    }
}

impl<A: Action<Object: Sized, Context: Sized> + Default> fmt::Debug for Authorized<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Authorized").field(&A::default()).finish_non_exhaustive()
    }
}

/// The objects on which the request's subject may take the action `A`. It dereferences to their [`Scope`].
///
/// As a guard it refuses a subject with no access at all.
pub struct Scoped<A: ScopedAction> {
    subject: Option<Arc<A::Subject>>,
    scope: Scope<A::Object>,
}

impl<A: ScopedAction> Scoped<A> {
    pub(crate) fn decide(
        subject: Option<Arc<A::Subject>>,
        context: &A::Context,
    ) -> Result<Self, Refusal>
    where
        A: Default,
    {
        let scope = A::default().scope(subject.as_deref(), context).require()?;
        Ok(Self { subject, scope })
    }

    /// Who asks. It is `None` for a visitor.
    #[must_use]
    pub fn subject(&self) -> Option<&A::Subject> {
        self.subject.as_deref()
    }

    /// The scope, to narrow or keep.
    pub fn into_scope(self) -> Scope<A::Object> {
        self.scope
    }
}

impl<A: ScopedAction> Deref for Scoped<A> {
    type Target = Scope<A::Object>;

    fn deref(&self) -> &Self::Target {
        &self.scope
    }
}

impl<A: ScopedAction> fmt::Debug for Scoped<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Scoped").field(&self.scope).finish()
    }
}

/// The guard of a route that is open on purpose. It loads nothing and refuses nobody.
#[derive(Clone, Copy, Debug, Default)]
pub struct Public;
