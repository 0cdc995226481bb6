//! Assertions on what a router's `routes()` lists. A route is named like `PATCH /articles/{id}`.

use std::collections::BTreeSet;

use acl_core::{Action, ScopedAction};
use acl_web::{Check, Route};

fn name(route: &Route) -> String {
    format!("{} {}", route.method(), route.path())
}

/// Asserts that the route named like `PATCH /articles/{id}` takes `Authorized` of this action.
///
/// # Panics
/// If it does not, or there is no such route.
#[track_caller]
pub fn assert_guarded_by<'a>(
    routes: impl IntoIterator<Item = &'a Route>,
    route: &str,
    action: impl Action,
) {
    assert_checks(routes, route, &Check::action(action));
}

/// Asserts that the route named like `GET /articles` takes `Scoped` of this action.
///
/// # Panics
/// If it does not, or there is no such route.
#[track_caller]
pub fn assert_scoped_by<'a>(
    routes: impl IntoIterator<Item = &'a Route>,
    route: &str,
    action: impl ScopedAction,
) {
    assert_checks(routes, route, &Check::scope(action));
}

#[track_caller]
fn assert_checks<'a>(routes: impl IntoIterator<Item = &'a Route>, wanted: &str, check: &Check) {
    let (found, others): (Vec<_>, Vec<_>) =
        routes.into_iter().partition(|route| name(route) == wanted);
    assert!(
        !found.is_empty(),
        "there is no route `{wanted}` among {:#?}",
        others.into_iter().map(name).collect::<Vec<_>>()
    );
    for route in found {
        assert!(
            route.checks().contains(check),
            "expected the check `{check}`, but the route is `{route}`"
        );
    }
}

/// Asserts that exactly these routes, named like `GET /health`, are `Public`.
///
/// # Panics
/// If another is, or one of these is not.
#[track_caller]
pub fn assert_public_routes<'a>(routes: impl IntoIterator<Item = &'a Route>, expected: &[&str]) {
    let public: BTreeSet<_> =
        routes.into_iter().filter(|route| route.is_public()).map(name).collect();
    let expected: BTreeSet<_> = expected.iter().map(ToString::to_string).collect();
    assert!(
        public == expected,
        "public but not listed: {:?}; listed but not public: {:?}",
        public.difference(&expected).collect::<Vec<_>>(),
        expected.difference(&public).collect::<Vec<_>>(),
    );
}
