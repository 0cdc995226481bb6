#[derive(Clone, Copy, acl::Role)]
enum Cycle {
    #[acl(implies(B))]
    A,
    #[acl(implies(C))]
    B,
    #[acl(implies(A))]
    C,
    #[acl(implies(D, Missing))]
    D,
}

#[derive(Clone, Copy, acl::Role)]
enum Collision {
    ChiefEditor,
    #[acl(rename = "Chief-Editor")]
    Boss,
    #[acl(alias = "chiefeditor")]
    Head,
}

#[derive(Clone, Copy, acl::Role)]
enum Options {
    #[acl(super_user)]
    A,
    #[acl(rename = "b", rename = "c")]
    B,
    #[acl(rename = "")]
    C,
    #[acl(implies = A)]
    D,
    #[acl(superuser = false)]
    E,
    F(i64),
}

#[derive(Clone, Copy, acl::Role)]
struct NotAnEnum;

fn main() {
    let _ = acl::Role::name(Cycle::A);
}
