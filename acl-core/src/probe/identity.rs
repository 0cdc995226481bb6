//! Does a value have an id by which the audit log can name it?

use super::Probe;
use crate::target::TargetRef;
use crate::{Id, Object, ObjectId};

/// The audit log names an object by its kind and id.
pub trait IdentifyObject<'a> {
    fn acl_identify(&self) -> Option<TargetRef<'a>>;
}

impl<'a, T: Object + ?Sized> IdentifyObject<'a> for Probe<'a, T> {
    fn acl_identify(&self) -> Option<TargetRef<'a>> {
        Some(TargetRef::of(self.0))
    }
}

/// A policy's object may also be a plain struct.
pub trait IdentifyOther<'a> {
    fn acl_identify(&self) -> Option<TargetRef<'a>> {
        None
    }
}

impl<'a, T: ?Sized> IdentifyOther<'a> for &Probe<'a, T> {}

/// A subject's id field is an id. These three traits are called on `&&probe`.
pub trait AuditIdOfId<'a> {
    fn acl_audit_id(&self) -> Id<'a>;

    fn acl_any_audit_id(&self) -> Option<Id<'a>> {
        Some(self.acl_audit_id())
    }
}

impl<'a, T: ObjectId + ?Sized> AuditIdOfId<'a> for &Probe<'a, T> {
    fn acl_audit_id(&self) -> Id<'a> {
        self.0.as_id()
    }
}

/// The field is the user's row.
pub trait AuditIdOfObject<'a> {
    fn acl_audit_id(&self) -> Id<'a>;

    fn acl_any_audit_id(&self) -> Option<Id<'a>> {
        Some(self.acl_audit_id())
    }
}

impl<'a, T: Object + ?Sized> AuditIdOfObject<'a> for &&Probe<'a, T> {
    fn acl_audit_id(&self) -> Id<'a> {
        self.0.object_id().as_id()
    }
}

/// The field is merely named `id`.
pub trait AuditIdOfOther<'a> {
    fn acl_any_audit_id(&self) -> Option<Id<'a>> {
        None
    }
}

impl<'a, T: ?Sized> AuditIdOfOther<'a> for Probe<'a, T> {}
