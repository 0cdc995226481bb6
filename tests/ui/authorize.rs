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
        actions on note: Show;

        allow Admin;
    }
}

#[acl::authorize]
async fn no_action(#[object] _note: Note) {}

#[acl::authorize(notes::Show, axum)]
async fn unknown_option() {}

#[acl::authorize(notes::Show)]
async fn twice(#[object] _first: Note, #[object] _second: Note) {}

#[acl::authorize(notes::Show)]
async fn swapped(#[object] _user: User, #[subject] _note: Note) {}

#[acl::authorize(notes::Show)]
async fn mistake_in_the_body(#[object] note: Note) -> u8 {
    note
}

#[acl::authorize(notes::Show)]
async fn conditional(#[guard] #[cfg(test)] _open: acl::web::Public) {}

#[acl::authorize(notes::Show)]
struct NoFunction;

fn main() {}
