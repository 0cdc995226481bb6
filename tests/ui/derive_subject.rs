#[derive(Clone, Copy, acl::Role)]
enum Role {
    Admin,
}

#[derive(acl::Subject)]
struct Unmarked {
    roles: acl::Roles<Role>,
}

#[derive(acl::Subject)]
struct Misspelt {
    #[acl(role)]
    role: Role,
}

#[derive(acl::Subject)]
struct Twice(#[acl(roles)] Role, #[acl(roles)] Role);

#[derive(acl::Subject)]
struct MaybeLoaded {
    #[acl(roles)]
    roles: Option<acl::Roles<Role>>,
}

#[derive(acl::Subject)]
enum NotAStruct {}

acl::access_control! { policy site(user: Unmarked) { actions: Use; allow Admin anywhere; } }

fn main() {}
