//! A filter as SQL. `acl-core` has already settled NULLs and negation; what is left is to make each
//! database compare values as Rust does.

mod column;
mod comparison;
mod key;
mod list;
mod sql;
mod value;

use std::borrow::Cow;

use acl_core::__private::filter::{Filter, Test};
use acl_core::__private::{ColumnPath, Hop};

use self::column::Column;
#[cfg(any(feature = "sqlite", feature = "postgres", feature = "mysql"))]
pub use self::list::one_of_texts;
pub use self::sql::{Bind, Dialect, Piece, Sql};

/// SQLite limits the depth of an expression to 1,000, and a chain of `OR`s is as deep as it is long.
const LONGEST_CHAIN: usize = 32;

/// Appends the filter, as one operand, for the table or alias `table`.
pub fn condition(sql: &mut Sql, filter: &Filter, table: &str) {
    Renderer { sql, table, joined: Vec::new() }.filter(filter);
}

struct Renderer<'a> {
    sql: &'a mut Sql,
    table: &'a str,
    /// The parents whose subqueries are open. Each one's alias is made from its position.
    joined: Vec<&'a [Hop]>,
}

impl<'a> Renderer<'a> {
    fn filter(&mut self, filter: &'a Filter) {
        match filter {
            Filter::Constant(value) => _ = self.sql.push(constant(*value)),
            Filter::Loaded(_, rows) => self.filter(rows),
            Filter::All(parts) => self.group(parts.iter().collect(), " AND "),
            Filter::Any(parts) => self.group(parts.iter().collect(), " OR "),
            Filter::Present(hops) => match self.next_parent(hops) {
                Some(parent) => self.exists(parent, vec![filter], " AND "),
                None => _ = self.sql.push(constant(true)),
            },
            Filter::Test(column, test) => {
                let other = if let Test::Versus(_, other) = test { &other.hops[..] } else { &[] };
                match self.next_parent(&column.hops).or_else(|| self.next_parent(other)) {
                    Some(parent) => self.exists(parent, vec![filter], " AND "),
                    None => self.test(column, test),
                }
            }
        }
    }

    fn test(&mut self, column: &ColumnPath, test: &Test) {
        let column = self.column(column);
        match test {
            Test::IsNull => _ = column.plain(self.sql).push(" IS NULL"),
            Test::IsNotNull => _ = column.plain(self.sql).push(" IS NOT NULL"),
            Test::In(values) => comparison::is_in(self.sql, &column, values),
            Test::NotIn(values) => comparison::is_not_in(self.sql, &column, values),
            Test::Order(op, value) => comparison::order(self.sql, &column, *op, value),
            Test::Versus(op, other) => {
                let other = self.column(other);
                comparison::versus(self.sql, &column, *op, &other);
            }
        }
    }

    /// Parts that all read one parent share its subquery.
    fn group(&mut self, parts: Vec<&'a Filter>, operator: &str) {
        let mut groups: Vec<(&[Hop], Vec<&Filter>)> = Vec::new();
        let mut own = Vec::new();
        for part in parts {
            let Some(parent) = self.shared_parent(part) else {
                own.push(part);
                continue;
            };
            match groups.iter_mut().find(|(known, _)| *known == parent) {
                Some((_, members)) => members.push(part),
                None => groups.push((parent, vec![part])),
            }
        }
        self.chain(0..own.len() + groups.len(), operator, &|renderer, index| match index
            .checked_sub(own.len())
            .map(|group| &groups[group])
        {
            Some((parent, members)) => {
                renderer.exists(parent, members.clone(), operator);
            }
            None => renderer.filter(own[index]),
        });
    }

    fn chain(
        &mut self,
        items: std::ops::Range<usize>,
        operator: &str,
        render: &dyn Fn(&mut Self, usize),
    ) {
        if items.len() == 1 {
            return render(self, items.start);
        }
        let step = items.len().div_ceil(LONGEST_CHAIN);
        for start in items.clone().step_by(step) {
            self.sql.push(if start == items.start { "(" } else { operator });
            self.chain(start..items.end.min(start + step), operator, render);
        }
        self.sql.push(")");
    }

    /// The first parent along `hops` that has no subquery open.
    fn next_parent(&self, hops: &'a [Hop]) -> Option<&'a [Hop]> {
        (1..=hops.len()).map(|length| &hops[..length]).find(|parent| !self.joined.contains(parent))
    }

    /// The parent that every test in `filter` needs next. Without that parent they all fail.
    fn shared_parent(&self, filter: &'a Filter) -> Option<&'a [Hop]> {
        match filter {
            Filter::Constant(_) => None,
            Filter::Loaded(_, rows) => self.shared_parent(rows),
            Filter::Present(hops) | Filter::Test(ColumnPath { hops, .. }, _) => {
                self.next_parent(hops)
            }
            Filter::All(parts) | Filter::Any(parts) => {
                let mut parents = parts.iter().map(|part| self.shared_parent(part));
                let first = parents.next()??;
                parents.all(|parent| parent == Some(first)).then_some(first)
            }
        }
    }

    /// A subquery, and not a join, so that no row is repeated and it works in `UPDATE` and `DELETE`.
    fn exists(&mut self, parent: &'a [Hop], parts: Vec<&'a Filter>, operator: &str) {
        let Some((hop, child)) = parent.split_last() else { return self.group(parts, operator) };
        let mut outer_texts = Vec::new();
        if self.sql.dialect == Dialect::MySql {
            for part in &parts {
                self.outer_columns(part, &mut outer_texts);
            }
            outer_texts.retain(|column| column.is_text(Dialect::MySql));
        }
        if outer_texts.is_empty() {
            self.sql.push("EXISTS (SELECT 1");
        } else {
            // MariaDB reuses a subquery's result for outer values that its collation finds equal,
            // such as 'a' and 'A'. The left side of an `IN` is part of that cache's key.
            fingerprint(self.sql, &outer_texts);
            fingerprint(self.sql.push(" IN (SELECT "), &outer_texts);
        }
        let key = Column { table: self.alias(child), field: hop.key };
        self.joined.push(parent);
        let id = Column { table: self.alias(parent), field: hop.id };
        self.sql.push(" FROM ").table(hop.table).push(" AS ").name(&id.table).push(" WHERE ");
        key::names(self.sql, &key, &id);
        self.sql.push(" AND ");
        self.group(parts, operator);
        self.sql.push(")");
        self.joined.pop();
    }

    /// Adds the columns that `filter` reads in the tables that are open now, keys included.
    fn outer_columns(&self, filter: &'a Filter, found: &mut Vec<Column<'a>>) {
        let mut add = |hops: &'a [Hop], own| {
            let (hops, field) = match self.next_parent(hops).and_then(<[Hop]>::split_last) {
                Some((hop, child)) => (child, Some(hop.key)),
                None => (hops, own),
            };
            let column = field.map(|field| Column { table: self.alias(hops), field });
            found.extend(column.filter(|column| !found.contains(column)));
        };
        match filter {
            Filter::Constant(_) => {}
            Filter::Loaded(_, rows) => self.outer_columns(rows, found),
            Filter::All(parts) | Filter::Any(parts) => {
                for part in parts {
                    self.outer_columns(part, found);
                }
            }
            Filter::Present(hops) => add(hops, None),
            Filter::Test(column, test) => {
                add(&column.hops, Some(column.field));
                if let Test::Versus(_, other) = test {
                    add(&other.hops, Some(other.field));
                }
            }
        }
    }

    fn alias(&self, hops: &[Hop]) -> Cow<'a, str> {
        let position = self.joined.iter().position(|joined| *joined == hops);
        position.map_or(self.table.into(), |position| format!("acl_parent_{position}").into())
    }

    fn column(&self, column: &ColumnPath) -> Column<'a> {
        Column { table: self.alias(&column.hops), field: column.field }
    }
}

/// A text that differs whenever one of the columns does by a byte.
fn fingerprint(sql: &mut Sql, columns: &[Column]) {
    sql.push("CONCAT_WS(','");
    for column in columns {
        column.plain(sql.push(", HEX(")).push(")");
    }
    sql.push(")");
}

/// SQLite reads `TRUE` as a column, if there is one of that name.
fn constant(value: bool) -> &'static str {
    if value { "1 = 1" } else { "1 = 0" }
}
