//! The same queries through Diesel. One by hand may stay prepared, as one from Diesel's own DSL does.

use std::cell::RefCell;

use acl::Scope;
use acl::prelude::*;
use acl::sql::DieselFilter;
use diesel::mysql::Mysql;
use diesel::pg::Pg;
use diesel::prelude::*;
use diesel::query_builder::{AstPass, Query, QueryFragment, QueryId};
use diesel::sql_types::{Array, BigInt, Text, Untyped};
use diesel::sqlite::Sqlite;

use crate::by_hand::{Statement, Value};
use crate::database::Record;
use crate::{Kind, Operation};

pub enum Diesel {
    Sqlite(RefCell<SqliteConnection>),
    Postgres(RefCell<PgConnection>),
    MariaDb(RefCell<MysqlConnection>),
}

pub enum Select<'a, T> {
    ByHand(&'a Statement),
    Scoped(&'a DieselFilter<T>, Operation),
}

#[derive(QueryableByName)]
struct Identified {
    #[diesel(sql_type = BigInt)]
    id: i64,
}

impl Diesel {
    pub fn connect(kind: Kind, url: &str) -> Self {
        match kind {
            Kind::Sqlite => Self::Sqlite(SqliteConnection::establish(url).unwrap().into()),
            Kind::Postgres => Self::Postgres(PgConnection::establish(url).unwrap().into()),
            Kind::MariaDb => Self::MariaDb(MysqlConnection::establish(url).unwrap().into()),
        }
    }

    pub fn by_scope<T: Record>(&self, scope: &Scope<T>, operation: Operation) -> Vec<i64> {
        self.ids(Select::Scoped(&scope.diesel(), operation))
    }

    pub fn ids<T: Record>(&self, select: Select<'_, T>) -> Vec<i64> {
        let rows: QueryResult<Vec<Identified>> = match self {
            Self::Sqlite(connection) => select.load(&mut *connection.borrow_mut()),
            Self::Postgres(connection) => select.load(&mut *connection.borrow_mut()),
            Self::MariaDb(connection) => select.load(&mut *connection.borrow_mut()),
        };
        rows.unwrap().iter().map(|row| row.id).collect()
    }
}

impl<T> Query for Select<'_, T> {
    type SqlType = Untyped;
}

impl<T> QueryId for Select<'_, T> {
    type QueryId = ();
    const HAS_STATIC_QUERY_ID: bool = false;
}

impl<T> diesel::query_dsl::RunQueryDslSupport for Select<'_, T> {}

macro_rules! backend {
    ($backend:ty, |$out:ident, $numbers:pat_param| $bind_array:expr) => {
        impl<T: Record> QueryFragment<$backend> for Select<'_, T> {
            fn walk_ast<'b>(&'b self, mut $out: AstPass<'_, 'b, $backend>) -> QueryResult<()> {
                match self {
                    Self::ByHand(statement) => {
                        $out.push_sql(&statement.texts[0]);
                        for (value, text) in statement.values.iter().zip(&statement.texts[1..]) {
                            match value {
                                Value::Integer(number) => {
                                    $out.push_bind_param::<BigInt, _>(number)?
                                }
                                Value::Integers($numbers) => $bind_array,
                                Value::Text(text) => $out.push_bind_param::<Text, _>(text)?,
                            }
                            $out.push_sql(text);
                        }
                    }
                    Self::Scoped(filter, operation) => {
                        let (columns, table) = (operation.columns(T::NAME), T::NAME);
                        $out.push_sql(&format!("SELECT {columns} FROM {table} WHERE "));
                        filter.walk_ast($out.reborrow())?;
                        $out.push_sql(&operation.end(table));
                        if let Operation::Find(id) = operation {
                            $out.push_bind_param::<BigInt, _>(id)?;
                        }
                    }
                }
                Ok(())
            }
        }
    };
}
backend!(Sqlite, |out, _| unreachable!("only PostgreSQL has arrays"));
backend!(Pg, |out, numbers| out.push_bind_param::<Array<BigInt>, _>(numbers)?);
backend!(Mysql, |out, _| unreachable!("only PostgreSQL has arrays"));
