//! The shop's rows in a database, and the check that every way of listing them agrees.

use std::collections::HashSet;

use acl::Scope;
use acl::prelude::*;
use fastrand::Rng;
use sqlx::QueryBuilder;

use crate::database::{Database, Diesel};
use crate::shop::{Group, Order, SCHEMA, Shelf};

pub struct World {
    pub database: Database,
    /// As the database gave them back, by id, with the parents that exist.
    pub orders: Vec<Order>,
    diesel: Diesel,
}

/// Group 8's parent and group 9 do not exist.
const PARENTS: &str = r#"
INSERT INTO "group" VALUES (1, NULL, NULL, FALSE, 'a'), (2, NULL, 1, TRUE, 'A'), (3, 1, 1, FALSE, 'a '),
    (4, 2, NULL, FALSE, NULL), (5, 3, 3, TRUE, 'b'), (6, 4, 2, FALSE, 'a'), (7, 8, 2, FALSE, 'B'), (8, 99, 1, TRUE, 'a');
INSERT INTO "user" VALUES ('a', TRUE), ('b', FALSE);
"#;

impl World {
    pub async fn new(database: Database) -> Self {
        database.run(SCHEMA).await;
        database.run(PARENTS).await;
        let mut rng = Rng::with_seed(3);
        let orders: Vec<_> = (0..150).map(|id| Order::random(&mut rng, id)).collect();
        let start = database.translate(r#"INSERT INTO "order" "#);
        with_pool!(database, |pool| {
            let mut insert = QueryBuilder::new(start);
            insert.push_values(orders, |mut row, o| {
                row.push_bind(o.id).push_bind(o.group_id).push_bind(o.shelf_id).push_bind(o.user);
                row.push_bind(o.size).push_bind(o.weight).push_bind(o.open).push_bind(o.flag);
                row.push_bind(o.name).push_bind(o.note).push_bind(o.blob).push_bind(o.token);
                row.push_bind(o.due).push_bind(o.made).push_bind(o.seen).push_bind(o.local);
                row.push_bind(o.clock).push_bind(o.day).push_bind(o.date).push_bind(o.state);
                row.push_bind(o.next).push_bind(o.level).push_bind(o.mood).push_bind(o.code);
            });
            insert.build().execute(pool).await.unwrap();
        });
        let mut world = Self { diesel: database.diesel(), database, orders: Vec::new() };
        world.reload().await;
        world
    }

    pub async fn reload(&mut self) {
        let (orders, groups, shelves): (Vec<Order>, Vec<Group>, Vec<Shelf>) =
            with_pool!(self.database, |pool| (
                Scope::all().fetch_all(pool).await.unwrap(),
                Scope::all().fetch_all(pool).await.unwrap(),
                Scope::all().fetch_all(pool).await.unwrap(),
            ));
        self.orders = orders;
        self.orders.sort_by_key(|order| order.id);
        for order in &mut self.orders {
            order.group = group(&groups, order.group_id);
            order.shelf =
                shelves.iter().find(|shelf| Some(&shelf.id) == order.shelf_id.as_ref()).cloned();
        }
    }

    /// Checks `contains`, sqlx, SeaORM and Diesel against `allows`, and gives the number of rows.
    pub async fn agree(
        &mut self,
        scope: &Scope<Order>,
        allows: impl Fn(&Order) -> bool,
        about: &str,
    ) -> usize {
        let ids = |test: &dyn Fn(&Order) -> bool| {
            self.orders.iter().filter(|o| test(o)).map(|o| o.id).collect::<Vec<_>>()
        };
        let expected = ids(&allows);
        assert_eq!(ids(&|order| scope.contains(order)), expected, "contains: {about}: {scope}");
        assert!(expected.is_empty() || !scope.is_nothing(), "is_nothing: {about}: {scope}");

        let listing = scope.values(acl::field!(Order, id));
        let by_sqlx = with_pool!(self.database, |pool| listing.fetch_all(pool).await);
        assert_eq!(
            by_sqlx.map_err(|error| error.to_string()),
            Ok(expected.clone()),
            "sqlx: {about}: {scope}"
        );
        agree_for_each_purpose(&self.database, scope, &expected, about).await;
        assert_eq!(
            by_sea_orm::ids(&self.database, scope).await,
            expected,
            "SeaORM: {about}: {scope}"
        );
        assert_eq!(by_diesel::ids(&mut self.diesel, scope), expected, "Diesel: {about}: {scope}");
        expected.len()
    }
}

/// Checks the scope of a condition, and of its negation, against the same condition in Rust.
macro_rules! agree {
    ($world:expr, |$order:ident| $condition:expr) => {{
        let about = stringify!($condition);
        $world.agree(&acl::scope!(|$order: Order| !$condition), |$order| !$condition, about).await;
        $world.agree(&acl::scope!(|$order: Order| $condition), |$order| $condition, about).await
    }};
}
pub(crate) use agree;

/// Runs each different condition that stating a purpose can give, under an alias.
async fn agree_for_each_purpose(
    database: &Database,
    scope: &Scope<Order>,
    ids: &[i64],
    about: &str,
) {
    let start = database.translate(r#"SELECT o.id FROM "order" o WHERE "#);
    let mut seen = HashSet::new();
    for stated in [scope.for_page(), scope.for_list(), scope.for_one_row(), scope.clone()] {
        with_pool!(database, |pool| {
            let mut query = QueryBuilder::new(&start);
            stated.push_aliased(&mut query, "o");
            let sql = query.push(" ORDER BY o.id").sql().as_str().to_owned();
            if seen.insert(sql.clone()) {
                let found = query.build_query_scalar::<i64>().fetch_all(pool).await;
                let found = found.map_err(|error| error.to_string());
                assert_eq!(found.as_deref(), Ok(ids), "{about}: {scope}: {sql}");
            }
        });
    }
}

fn group(groups: &[Group], id: i64) -> Option<Group> {
    let found = groups.iter().find(|group| group.id == id)?;
    let parent = found.parent_id.and_then(|id| group(groups, id)).map(Box::new);
    Some(Group { parent, ..found.clone() })
}

mod by_sea_orm {
    use acl::prelude::*;
    use sea_orm::QueryOrder;
    use sea_orm::entity::prelude::*;

    #[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
    #[sea_orm(table_name = "order")]
    pub struct Model {
        #[sea_orm(primary_key)]
        id: i64,
    }

    #[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
    pub enum Relation {}

    impl ActiveModelBehavior for ActiveModel {}

    /// The binds before and after the scope would show any slip in the numbering.
    pub async fn ids(database: &super::Database, scope: &acl::Scope<super::Order>) -> Vec<i64> {
        let query = Entity::find()
            .filter(Column::Id.gt(-1))
            .filter(scope.sea_orm())
            .filter(Column::Id.lt(1000));
        let rows = query.order_by_asc(Column::Id).all(&database.sea_orm()).await.unwrap();
        rows.into_iter().map(|row| row.id).collect()
    }
}

mod by_diesel {
    use acl::prelude::*;
    use diesel::prelude::*;

    diesel::table! {
        order { id -> BigInt }
    }

    pub fn ids(diesel: &mut super::Diesel, scope: &acl::Scope<super::Order>) -> Vec<i64> {
        let query =
            order::table.filter(order::id.gt(-1)).filter(scope.diesel()).filter(order::id.lt(1000));
        with_diesel!(*diesel, |connection| query
            .select(order::id)
            .order(order::id)
            .load(connection)
            .unwrap())
    }
}
