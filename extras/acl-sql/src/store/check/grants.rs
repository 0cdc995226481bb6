//! Finding the grants that are unknown, misplaced or malformed, in one pass over the table.

use std::collections::BTreeMap;

use acl_core::__private::{TargetRef, may_be_held_at};
use acl_core::Role;

use crate::render::Dialect;
use crate::store::error::describe_place;
use crate::store::key::{self, LONGEST_ID, TEXT};
use crate::store::{Result, RoleStore, text};
use crate::with_sqlx::Driver;
use crate::{CheckReport, FindingKind};

/// Of each kind, so that a table full of rubbish gives a report that can be read.
const MOST_FINDINGS: usize = 100;

impl RoleStore {
    pub(super) async fn check_grants<DB: Driver, R: Role>(
        &self,
        connection: &mut DB::Connection,
        report: &mut CheckReport,
    ) -> Result<()> {
        let select = self.statement::<DB>(&summary(DB::DIALECT)).unexpired();
        let select = select.end(" GROUP BY 1, 2, 3 ORDER BY 1, 2, 3");
        let rows = self.rows::<DB>(connection, &select).await?;

        let (mut unknown, mut misplaced) = (BTreeMap::<_, i64>::new(), Vec::new());
        let mut malformed = BTreeMap::new();
        for row in &rows {
            let (name, kind) = (text::<DB>(row, 0)?, text::<DB>(row, 1)?);
            let (bad_column, count) = (text::<DB>(row, 2)?, DB::integer(row, 3)?.unwrap_or(0));
            if !bad_column.is_empty() {
                let example = text::<DB>(row, if bad_column == "holder_id" { 4 } else { 5 })?;
                malformed.entry(bad_column).or_insert((0, example)).0 += count;
            }
            let place = if kind.is_empty() { TargetRef::Global } else { TargetRef::Class(kind) };
            match key::role::<R>(name) {
                None => *unknown.entry(name).or_default() += count,
                Some(role) if bad_column.is_empty() && !may_be_held_at(role, place) => {
                    misplaced.push((name, kind, count));
                }
                Some(_) => {}
            }
        }

        for (name, count) in unknown.into_iter().take(MOST_FINDINGS) {
            let message = format!(
                "the unknown role {name:?} is in {}, whose holders cannot be loaded; if it was \
                 renamed, add `#[acl(alias = {name:?})]`",
                grants(count)
            );
            report.add_problem(self.finding(FindingKind::UnknownRole, Some("role"), message));
        }
        for (name, kind, count) in misplaced.into_iter().take(MOST_FINDINGS) {
            let message = format!(
                "the role {name:?} cannot be held {}, but is in {} there; no rule looks for it there",
                describe_place(kind),
                grants(count)
            );
            let column = Some("target_kind");
            report.add_problem(self.finding(FindingKind::MisplacedGrant, column, message));
        }
        for (column, (count, example)) in malformed {
            let message = format!(
                "the store would not have written the kind and id of {}, such as the id {example:?}",
                grants(count)
            );
            report.add_problem(self.finding(FindingKind::MalformedRow, Some(column), message));
        }
        Ok(())
    }
}

fn grants(count: i64) -> String {
    if count == 1 { "1 grant".into() } else { format!("{count} grants") }
}

/// For each role, kind of target and malformed column (or none): the count, and an id of each side.
fn summary(dialect: Dialect) -> String {
    // MySQL's bytes need not be UTF-8. The conversion puts `?` in place of those that are not.
    let shown = |value: &str| match dialect {
        Dialect::MySql => format!("CAST(CONVERT({value} USING utf8mb4) AS BINARY)"),
        _ => value.to_owned(),
    };
    format!(
        "SELECT {}, {}, CASE WHEN holder_kind = '' OR NOT ({}) THEN 'holder_id' \
         WHEN target_id <> '' AND (target_kind = '' OR NOT ({})) THEN 'target_id' ELSE '' END, \
         COUNT(*), {}, {}",
        shown("role"),
        shown("target_kind"),
        is_id(dialect, "holder_id"),
        is_id(dialect, "target_id"),
        shown("MIN(holder_id)"),
        shown("MIN(target_id)"),
    )
}

/// Whether the column has an id as the store writes it. A test compares this with `key::place`.
fn is_id(dialect: Dialect, id: &str) -> String {
    let uuid = [8, 4, 4, 4, 12].map(|digits| "[0-9a-f]".repeat(digits)).join("-");
    let longest = TEXT.len() + LONGEST_ID;
    let (is_text, is_nonzero_integer, is_uuid) = match dialect {
        // `GLOB` stops at a NUL.
        Dialect::Sqlite => (
            format!("{id} GLOB '{TEXT}*' AND length(CAST({id} AS BLOB)) <= {longest}"),
            format!("({id} GLOB '[1-9]*' OR {id} GLOB '-[1-9]*') AND {id} NOT GLOB '?*[^0-9]*'"),
            format!("{id} GLOB '{uuid}'"),
        ),
        Dialect::Postgres => (
            format!("{id} LIKE '{TEXT}%' AND octet_length({id}) <= {longest}"),
            format!("{id} ~ '^-?[1-9][0-9]*$'"),
            format!("{id} ~ '^{uuid}$'"),
        ),
        // Its `$` would also match before a line break at the end.
        Dialect::MySql => (
            format!("{id} LIKE '{TEXT}%' AND CAST(CONVERT({id} USING utf8mb4) AS BINARY) = {id}"),
            format!("CONVERT({id} USING latin1) REGEXP '(?s)^-?[1-9][0-9]*(?!.)'"),
            format!("CONVERT({id} USING latin1) REGEXP '(?s-i)^{uuid}(?!.)'"),
        ),
    };
    let no_nul = match dialect {
        Dialect::Sqlite => format!("instr(CAST({id} AS BLOB), x'00') = 0 AND "),
        Dialect::MySql => format!("instr({id}, x'00') = 0 AND "),
        Dialect::Postgres => String::new(),
    };
    // Both limits have 39 digits, and numbers of one length are ordered as their text is.
    let is_in_range = format!(
        "length({id}) < 39 OR length({id}) = 39 AND {id} <= '{}' \
         OR length({id}) = 40 AND {id} <= '{}'",
        u128::MAX,
        i128::MIN
    );
    format!(
        "{no_nul}({is_text} OR {is_nonzero_integer} AND ({is_in_range}) OR {is_uuid} OR {id} = '0')"
    )
}
