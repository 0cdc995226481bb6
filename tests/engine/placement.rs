//! Where a role can be held. `ui/role_places.rs` has the rules that do not compile.

use acl::prelude::*;
use acl::{Roles, Target};

#[derive(Clone, Copy, Debug, PartialEq, acl::Role)]
enum Role {
    #[acl(global, superuser)]
    Root,
    #[acl(on = OrgView, implies(Guest))]
    Member = 7,
    #[acl(on = Org)]
    #[acl(on = Plan)]
    Guest,
    #[acl(global, on = Org)]
    Banned,
    Unplaced,
}

#[derive(acl::Subject)]
struct User {
    #[acl(roles)]
    roles: Roles<Role>,
}

#[derive(acl::Object)]
#[acl(table = "orgs")]
struct Org {
    id: i64,
}

/// Another type of the same kind is the same place.
#[derive(acl::Object)]
#[acl(table = "orgs")]
struct OrgView {
    id: i64,
}

/// Its kind starts as that of `Org` does.
#[derive(acl::Object)]
#[acl(table = "orgs_plans")]
struct Plan {
    id: i64,
    #[acl(belongs_to = Org)]
    org_id: i64,
}

#[test]
fn a_role_is_held_only_where_it_says() {
    let targets = [
        Target::global(),
        Target::class::<Org>(),
        Target::id::<Org>(1),
        Target::class::<Plan>(),
        Target::id::<Plan>(1),
    ];
    let places = |role: Role| targets.each_ref().map(|target| role.may_be_held_on(target));
    assert_eq!(places(Role::Root), [true, false, false, false, false]);
    assert_eq!(places(Role::Member), [false, true, true, false, false]);
    assert_eq!(places(Role::Guest), [false, true, true, true, true]);
    assert_eq!(places(Role::Banned), [true, true, true, false, false]);
    assert_eq!(places(Role::Unplaced), [true; 5]);
}

#[test]
fn a_rule_may_look_in_each_of_those_places() {
    struct Request<'a> {
        plan: &'a Plan,
        chosen: Target,
    }
    acl::access_control! {
        policy plans(user: User, plan: Plan, request: Request<'_>) {
            actions on plan: Show;
            scopes: Show;

            allow Member, Unplaced of plan.org;
            allow Member of Org;
            allow Member of any OrgView;
            allow Member of request.plan.org;
            allow Member of request.chosen;
            deny Guest of plan;
            deny Guest of request.plan;
            deny Banned;
            deny Banned anywhere;
        }
    }
    let plan = Plan { id: 1, org_id: 2 };
    let request = Request { plan: &plan, chosen: Target::global() };
    let mut user = User { roles: Roles::from_iter([(Role::Member, &OrgView { id: 2 })]) };
    assert!(plans::Show.allows(&user, &plan, &request));
    user.roles.grant(Role::Guest, &plan);
    assert!(!plans::Show.allows(&user, &plan, &request));
}
