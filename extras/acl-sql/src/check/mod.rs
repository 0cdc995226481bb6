//! Start-up checks, which compare what the code expects with the real database.

#[allow(dead_code, reason = "a build may have no check that makes a report")]
mod report;

pub use self::report::{CheckReport, Finding, FindingKind};
