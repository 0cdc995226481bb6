//! A SeaORM condition holds the SQL of all three databases, and sea-query's handling of templates picks
//! one. These tests fail if a release of sea-query changes that handling.

use acl::prelude::*;
use acl::{Scope, scope};
use sea_orm::sea_query::{
    self, Expr, MysqlQueryBuilder, PostgresQueryBuilder, Query, SqliteQueryBuilder,
};
use sqlx::{MySql, Postgres, QueryBuilder, Sqlite};

/// The names and the value hold what ends a comment or a string, or looks like a placeholder.
#[derive(acl::Object)]
#[acl(table = "*/ ? $1")]
struct Note {
    id: i64,
    #[acl(column = r"/* \' ?")]
    text: Option<String>,
}

const TEXT: &str = r"*/ \' ? $1 /*";

fn notes() -> Scope<Note> {
    scope!(|note: Note| note.id > 7 && note.text.as_deref() != Some(TEXT))
}

/// Checks the whole statement, given what stands before and after the condition.
fn assert_renders<Db: acl::sql::Backend>(builder: impl sea_query::QueryBuilder, around: [&str; 2]) {
    let (sql, values) =
        Query::select().expr(Expr::cust("1")).cond_where(notes().sea_orm()).build(builder);
    let mut expected = QueryBuilder::<Db>::new(format!("SELECT 1 WHERE {}", around[0]));
    notes().push_to(&mut expected);
    expected.push(around[1]);
    assert_eq!(sql.replace(' ', ""), expected.into_string().replace(' ', ""));
    assert_eq!((&values.0[0], values.0.len()), (&7_i64.into(), 2));
}

#[test]
fn each_database_gets_its_own_sql_and_the_other_templates_stay_in_comments() {
    assert_renders::<Postgres>(
        PostgresQueryBuilder,
        ["(/* acl, */", r"/*, '\' ? ', '\'' ? ', */)"],
    );
    assert_renders::<Sqlite>(SqliteQueryBuilder, [r"(/* acl, $1, '\' */", r"/* ', '\'' ? ', */)"]);
    assert_renders::<MySql>(MysqlQueryBuilder, [r"(/* acl, $1, '\' ? ', '\'' */", "/* ', */)"]);
}
