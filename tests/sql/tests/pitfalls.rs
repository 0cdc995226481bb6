//! Where generated lists have been known to disagree with single checks.

use acl::prelude::*;
use acl::{Scope, Target};
use sqlx::QueryBuilder;

use crate::database::{Database, Kind};
use crate::shop::{Group, Order, Role, Shelf, User};
use crate::world::World;

acl::access_control! {
    policy orders(user: User, order: Order, ids: Vec<i64>) {
        actions on order: NotMine, DenyOthers, Unless, Listed, Unlisted, NoRules, OnlyDeny, Granted, Hidden, First;
        scopes: NotMine, DenyOthers, Unless, Listed, Unlisted, NoRules, OnlyDeny, Granted, Hidden, First;

        allow logged_in to NotMine if order.user != Some(user.id);
        allow all to DenyOthers, Unlisted, Hidden;
        deny all to DenyOthers if order.user == Some(2);
        allow all to Unless unless order.weight > Some(0);

        allow all to Listed if ids.contains(&order.id);
        deny all to Unlisted if ids.contains(&order.id);
        deny Banned of order to Unlisted, OnlyDeny;

        action Granted {
            allow Editor of order;
            allow Reviewer of order;
            allow Editor of order.group;
            deny Banned of order;
            deny Banned of order.shelf;
        }
        deny all to Hidden if order.group.hidden;
        allow all to First if !ids.is_empty() && order.group_id == *ids.first().unwrap();
    }
}

async fn count<A>(world: &mut World, action: A, user: &User, ids: &[i64]) -> usize
where
    A: acl::ScopedAction<Subject = User, Object = Order, Context = Vec<i64>>,
{
    let (user, ids) = (Some(user), &ids.to_vec());
    world
        .agree(&action.scope(user, ids), |order| action.allows(user, order, ids), action.name())
        .await
}

async fn a_null_gives_rusts_answer(database: Database) {
    let mut world = World::new(database).await;
    world.database.run(r#"UPDATE "order" SET "user" = NULL, weight = NULL"#).await;
    world.reload().await;
    let user = User::with([]);
    assert_eq!(count(&mut world, orders::NotMine, &user, &[]).await, 150);
    assert_eq!(count(&mut world, orders::DenyOthers, &user, &[]).await, 150);
    assert_eq!(count(&mut world, orders::Unless, &user, &[]).await, 150);
}

async fn an_empty_list_allows_nothing_and_denies_nothing(database: Database) {
    let mut world = World::new(database).await;
    let user = User::with([]);
    assert_eq!(count(&mut world, orders::Listed, &user, &[]).await, 0);
    assert_eq!(count(&mut world, orders::Granted, &user, &[]).await, 0);
    assert_eq!(count(&mut world, orders::Unlisted, &user, &[]).await, 150);
    assert_eq!(count(&mut world, orders::NoRules, &user, &[]).await, 0);
    assert_eq!(count(&mut world, orders::OnlyDeny, &user, &[]).await, 0);
}

async fn values_short_circuit_as_in_the_predicate(database: Database) {
    let mut world = World::new(database).await;
    assert_eq!(count(&mut world, orders::First, &User::with([]), &[]).await, 0);
    assert!(count(&mut world, orders::First, &User::with([]), &[3]).await > 0);
}

async fn a_row_reached_twice_appears_once(database: Database) {
    let mut world = World::new(database).await;
    let in_group: Vec<_> = world.orders.iter().filter(|order| order.group_id == 1).collect();
    let ids: Vec<_> = in_group.iter().map(|order| order.id).collect();
    let on_orders = in_group
        .iter()
        .flat_map(|&order| [(Role::Editor, order.into()), (Role::Reviewer, order.into())]);
    let user = User::with(on_orders.chain([(Role::Editor, Target::id::<Group>(1))]));
    assert_eq!(count(&mut world, orders::Granted, &user, &[]).await, ids.len());

    let scope = orders::Granted.scope(&user, &vec![]);
    with_pool!(world.database, |pool| {
        assert_eq!(scope.count(pool).await.unwrap(), ids.len() as u64);
        let mut page =
            QueryBuilder::new(world.database.translate(r#"SELECT id FROM "order" WHERE "#));
        scope.push_to(&mut page);
        page.push(" ORDER BY id LIMIT 3 OFFSET 3");
        assert_eq!(page.build_query_scalar::<i64>().fetch_all(pool).await.unwrap(), ids[3..6]);
    });
}

async fn a_hundred_thousand_grants_fit(database: Database) {
    let mut world = World::new(database).await;
    let orders = (0..100_000).map(|n| (Role::Editor, Target::id::<Order>(n * 2)));
    let bans = (0..100_000).map(|n| (Role::Banned, Target::id::<Order>(n * 3)));
    let mut user = User::with(orders.chain(bans));
    assert_eq!(count(&mut world, orders::Granted, &user, &[]).await, 50);

    let shelves = (0..100_000).map(|n| format!("shelf {n}")).chain(["A".into()]);
    user.roles.extend(shelves.map(|id| (Role::Banned, Target::id::<Shelf>(id))));
    assert!((1..50).contains(&count(&mut world, orders::Granted, &user, &[]).await));
}

async fn thousands_of_alternatives_and_lists_fit(database: Database) {
    let mut world = World::new(database).await;
    let pairs = (0..2_000).map(|n| acl::scope!(|order: Order| order.id == n * 2 && order.size < 5));
    assert_eq!(
        world
            .agree(&pairs.fold(Scope::nothing(), Scope::or), |order| order.id % 2 == 0, "pairs")
            .await,
        75
    );

    let lists = (0..80).map(|list| (0..900).map(|n| n * 1_000 + list).collect::<Vec<_>>());
    let none = lists.map(|ids| acl::scope!(|order: Order| !ids.contains(&order.id)));
    assert_eq!(
        world.agree(&none.fold(Scope::all(), Scope::and), |order| order.id >= 80, "lists").await,
        70
    );
}

async fn a_missing_parent_switches_no_deny_off(database: Database) {
    let mut world = World::new(database).await;
    let user = User::with([]);
    let visible =
        world.orders.iter().filter(|order| [1, 3, 4, 6, 7].contains(&order.group_id)).count();
    assert_eq!(count(&mut world, orders::Hidden, &user, &[]).await, visible);

    let scope = orders::Hidden.scope(&user, &vec![]);
    let fetched = with_pool!(world.database, |pool| scope.fetch_all(pool).await.unwrap());
    assert_eq!(fetched.len(), visible);
    assert!(
        !fetched
            .iter()
            .any(|order| scope.contains(order) || orders::Hidden.allows(&user, order, &vec![]))
    );
}

async fn a_subquery_tells_apart_texts_that_collate_alike(database: Database) {
    acl::access_control! {
        policy alike(user: User, order: Order, ids: Vec<i64>) {
            actions on order: ByKey, ByField, ByBoth;
            scopes: ByKey, ByField, ByBoth;
            allow all if order.size == 2;
            allow all to ByKey if order.shelf.as_ref().is_some_and(|shelf| shelf.public);
            allow all to ByField if order.group.label == order.note;
            allow all to ByBoth if order.shelf.as_ref().is_some_and(|shelf| order.group.label.as_ref() == Some(&shelf.id));
        }
    }
    let (mut world, user) = (World::new(database).await, User::with([]));
    world.database.run(r#"UPDATE "order" SET "group" = 1, note = shelf_id"#).await;
    world.reload().await;
    assert!(count(&mut world, alike::ByKey, &user, &[]).await > 0);
    assert!(count(&mut world, alike::ByField, &user, &[]).await > 0);
    assert!(count(&mut world, alike::ByBoth, &user, &[]).await > 0);
}

async fn an_unknown_enum_value_is_not_let_past_a_deny(database: Database) {
    let world = World::new(database).await;
    // Some collations take the second for `State::Live`.
    let update = r#"UPDATE "order" SET state = CASE WHEN "open" THEN 'DRAFT' ELSE 'ALIVE' END"#;
    world.database.run(update).await;
    let scope = acl::scope!(|order: Order| order.state != crate::shop::State::Draft);
    assert_eq!(with_pool!(world.database, |pool| scope.count(pool).await.unwrap()), 0);
}

async fn unsigned_ids_past_the_signed_range(database: Database) {
    #[derive(acl::Object)]
    struct Big {
        id: u64,
    }
    database.run("CREATE TABLE big (id BIGINT {||UNSIGNED}); INSERT INTO big VALUES (1){||, (18446744073709551615)}").await;
    let huge = u64::from(database.kind == Kind::MySql);
    let many: Vec<_> = (0..2_000).map(|n| u64::MAX - n).collect();
    for (scope, expected) in [
        (acl::scope!(|big: Big| big.id == u64::MAX), huge),
        (acl::scope!(|big: Big| big.id < u64::MAX), 1),
        (acl::scope!(|big: Big| big.id != u64::MAX - 1), 1 + huge),
        (acl::scope!(|big: Big| many.contains(&big.id)), huge),
        (acl::scope!(|big: Big| many[1..].contains(&big.id)), 0),
    ] {
        assert_eq!(
            with_pool!(database, |pool| scope.count(pool).await.unwrap()),
            expected,
            "{scope}"
        );
    }
}

on_each_database!(
    a_null_gives_rusts_answer,
    an_empty_list_allows_nothing_and_denies_nothing,
    values_short_circuit_as_in_the_predicate,
    a_row_reached_twice_appears_once,
    a_hundred_thousand_grants_fit,
    thousands_of_alternatives_and_lists_fit,
    a_missing_parent_switches_no_deny_off,
    a_subquery_tells_apart_texts_that_collate_alike,
    an_unknown_enum_value_is_not_let_past_a_deny,
    unsigned_ids_past_the_signed_range,
);
