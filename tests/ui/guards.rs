use acl::web::axum::{LoadSubject, Request, Router, get};
use acl::web::{Authorized, Refusal};

#[derive(Clone, Copy, acl::Role)]
enum Role {
    Admin,
}

#[derive(acl::Subject)]
struct User {
    #[acl(roles)]
    role: Role,
}

struct Note;

acl::access_control! {
    policy notes(user: User, note: Note) {
        actions: Index;
        actions on note: Show;

        allow Admin;
    }
}

#[derive(Clone)]
struct App;

impl LoadSubject<App> for User {
    async fn load(_: &mut Request<'_, App>) -> Result<Option<Self>, Refusal> {
        Ok(None)
    }
}

async fn no_arguments() {}
async fn no_guard(body: String) -> String {
    body
}
async fn guard_is_second(_: axum::http::Method, _: Authorized<notes::Index>) {}
async fn optional(_: Option<Authorized<notes::Index>>) {}
async fn fallible(_: Result<Authorized<notes::Index>, Refusal>) {}
async fn no_loader(_: Authorized<notes::Show>) {}

#[acl::authorize(notes::Shwo)]
async fn misspelled(#[subject] _user: &User) {}

fn main() {
    let _ = Router::<App>::new()
        .route("/", get(no_arguments))
        .route("/", get(no_guard))
        .route("/", get(guard_is_second))
        .route("/", get(optional))
        .route("/", get(fallible))
        .route("/", get(no_loader));
    let _ = acl::web::actix::Router::<App>::new().route("/", acl::web::actix::post(no_guard));
}
