//! Whether a text key and its parent's id can be compared with each other.

use super::catalog::RealColumn;
use super::rows::RowTest;
use super::{CheckedTable, shown};
use crate::check::{CheckReport, FindingKind};
use crate::render::{Content, Dialect};

pub fn check(models: &mut [CheckedTable], dialect: Dialect, report: &mut CheckReport) {
    let mut padded_ids = Vec::new();
    for child in &*models {
        for &(key_name, parent) in child.layout.parents {
            let Some((index, id_layout)) = parent.and_then(|parent| {
                let model = parent().model;
                let index = models.iter().position(|known| known.layout.model == model)?;
                Some((index, models[index].layout.columns.iter().find(|column| column.is_id)?))
            }) else {
                continue;
            };
            let parent = &models[index];
            let (Some(key), Some(id), Some(holds)) = (
                child.real_column(key_name, dialect),
                parent.real_column(id_layout.name, dialect),
                id_layout.holds,
            ) else {
                continue;
            };
            if Content::of(holds.encoding, holds.stored_as) != Content::Text {
                continue;
            }
            let id_name = format!("{}.{}", shown(parent.layout.table), id.name);
            if let Some((own, other)) = clashing_collations(dialect, key, id) {
                let message = format!(
                    "its collation `{own}` cannot be compared with `{other}`, which `{id_name}` has; \
                     give both the same"
                );
                report.add_problem(child.finding(
                    FindingKind::InexactType,
                    Some(key_name),
                    &message,
                ));
            } else if key.collation != id.collation || has_other_operators(dialect, key, id) {
                let message = format!(
                    "its type or collation differs from that of `{id_name}`, so only one of their \
                     indexes can serve to compare them"
                );
                report.add_advice(child.finding(
                    FindingKind::UnusedIndex,
                    Some(key_name),
                    &message,
                ));
            }
            let is_padded = [key, id].iter().any(|column| column.sql_type == "bpchar");
            if is_padded && has_other_operators(dialect, key, id) {
                padded_ids.push((index, RowTest::no_padding(id_layout.name, holds)));
            }
        }
    }
    for (index, test) in padded_ids {
        models[index].row_tests.push(test);
    }
}

fn has_other_operators(dialect: Dialect, key: &RealColumn, id: &RealColumn) -> bool {
    let family = |column: &RealColumn| ["bpchar", "citext"].map(|name| column.sql_type == name);
    dialect == Dialect::Postgres && family(key) != family(id)
}

/// MySQL converts other character sets to Unicode and from ASCII, and within one set it lets a binary
/// collation win.
fn clashing_collations<'c>(
    dialect: Dialect,
    key: &'c RealColumn,
    id: &'c RealColumn,
) -> Option<(&'c str, &'c str)> {
    let (own, other) = (key.collation.as_deref()?, id.collation.as_deref()?);
    let sets = [own, other].map(|collation| collation.split('_').next().unwrap_or_default());
    let is_convertible =
        |set: &&str| set.starts_with("utf") || matches!(*set, "ucs2" | "ascii" | "binary");
    let is_settled = dialect == Dialect::MySql
        && if sets[0] == sets[1] {
            own.ends_with("_bin") != other.ends_with("_bin")
        } else {
            sets.iter().any(is_convertible)
        };
    (own != other && !is_settled).then_some((own, other))
}
