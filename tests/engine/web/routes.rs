//! What a router says of its routes before it serves them.

use acl::web::{Check, Route};

use super::model::notes;
use super::{with_actix, with_axum};

#[test]
fn routes_are_listed_for_review() {
    let expected = [
        "GET /notes clients::Index, scope of notes::Update",
        "GET /notes/{id} notes::Show",
        "PATCH /notes/{id} notes::Update",
        "DELETE /notes/{id} notes::Show",
        "POST /notes/{id}/follow notes::Show",
        "GET /clients/{client_id}/notes/{id} clients::Show, notes::Show",
        "PUT /clients/{client_id}/notes/{id} filed::Print",
        "GET /health public",
        "GET /mine scope of notes::Update",
        "GET /dashboard dashboard",
    ];
    let (axum, actix) = (with_axum::router(), with_actix::router());
    for routes in [axum.routes().collect::<Vec<_>>(), actix.routes().collect::<Vec<_>>()] {
        let routes = &routes[..expected.len()];
        assert_eq!(routes.iter().map(ToString::to_string).collect::<Vec<_>>(), expected);
        let public = routes.iter().copied().filter(|route| route.is_public()).map(Route::path);
        assert_eq!(public.collect::<Vec<_>>(), ["/health"]);
        assert_eq!(routes[2].checks(), [Check::action(notes::Update)]);
        assert_ne!(routes[2].checks(), [Check::scope(notes::Update)]);
    }
}

#[test]
fn a_route_that_cannot_work_is_an_error() {
    for problem_with in [with_axum::problem_with, with_actix::problem_with] {
        assert_eq!(
            problem_with(&["/notes/{note}"]),
            "GET /notes/{note}: for notes::Show, the path has no parameter `{id}`"
        );
        assert!(problem_with(&["/{id}/{id}"]).ends_with("the parameter `{id}` twice"));
        assert!(problem_with(&["/{firm}/{id}"]).contains("`{firm}` comes before"));
        assert!(problem_with(&["{id}"]).ends_with("a path starts with `/`"));
        assert!(problem_with(&["/{id"]).ends_with("is not closed"));
        assert!(problem_with(&["/{id}", "/{id}"]).ends_with("it has two handlers"));
        assert!(problem_with(&["/{id}/{a}", "/{id}/{b}"]).contains("conflict"));
    }
    assert!(with_axum::problem_with(&["/{id}/:old"]).ends_with("is written `{name}`"));
    let shared = with_axum::sharing_a_parameter().into_router().unwrap_err();
    assert!(shared.to_string().ends_with("Note`; give each its own `PARAMETER`"), "{shared}");
    let router = with_actix::sharing_a_parameter().with_state(actix_web::web::Data::default());
    assert_eq!(router.into_resources().err(), Some(shared));
}
