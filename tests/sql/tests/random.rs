//! Random policies, subjects and rows: the predicate, `contains` and each database agree.

#![allow(clippy::all, clippy::pedantic, reason = "the conditions are random")]

use acl::Scope;
use fastrand::Rng;

use crate::database::Database;
use crate::shop::{Group, Level, Order, Shelf, State, User};
use crate::world::World;

acl::access_control! {
    policy site(user: User) {
        actions: Use;
        allow logged_in;
        deny Banned;
    }
}

acl::access_control! {
    policy groups(user: User, group: Group) {
        actions on group: Enter;
        scopes: Enter;
        allow all unless group.hidden;
        allow Reviewer of group.parent;
        deny logged_in if group.parent.as_ref().is_some_and(|parent| parent.owner == Some(user.id));
    }
}

acl::access_control! {
    policy shelves(user: User, shelf: Shelf, given: Order) {
        actions on shelf: Browse;
        scopes: Browse;
        default allow;
        deny Banned of shelf;
        deny all if given.open && !shelf.public;
    }
}

acl::access_control! {
    policy base(user: User, order: Order) {
        actions on order: Hold, Touch;
        scopes: Hold, Touch;
        allow can(base::Touch) of order to Hold if order.open;
        allow can(groups::Enter) of order.group to Touch;
    }
}

type Allows = fn(Option<&User>, &Order, &Order) -> bool;
type Scoped = fn(Option<&User>, &Order) -> Scope<Order>;

include!(concat!(env!("OUT_DIR"), "/random.rs"));

/// States that only a record in memory can be in: a key has changed, and its parent has not.
fn stale_copies(order: &Order) -> [Order; 3] {
    let orphaned = order.group.clone().map(|group| Group { parent_id: None, ..group });
    [
        Order { shelf_id: None, ..order.clone() },
        Order { group: orphaned, ..order.clone() },
        Order { group_id: order.group_id + 1, ..order.clone() },
    ]
}

async fn the_law_holds(database: Database) {
    let mut world = World::new(database).await;
    let mut rng = Rng::with_seed(4);
    let (mut lists, mut partial_lists) = (0, 0);
    for (seed, (allows, scope)) in (0..).zip(POLICIES) {
        for round in 0..12 {
            let (user, given) =
                ((round > 1).then(|| User::random(&mut rng)), Order::random(&mut rng, 0));
            let about = format!("{}\n{user:?}\n{given:?}", acl_generator::scoped_policy(seed));
            let scope = scope(user.as_ref(), &given);
            let count =
                world.agree(&scope, |order| allows(user.as_ref(), order, &given), &about).await;
            for order in &world.orders[..20] {
                for stale in stale_copies(order) {
                    assert_eq!(
                        scope.contains(&stale),
                        allows(user.as_ref(), &stale, &given),
                        "{about}\n{stale:?}"
                    );
                }
            }
            lists += 1;
            partial_lists += usize::from(0 < count && count < world.orders.len());
        }
    }
    assert!(partial_lists * 2 > lists, "only {partial_lists} of {lists} lists tell rows apart");
}

on_each_database!(the_law_holds);
