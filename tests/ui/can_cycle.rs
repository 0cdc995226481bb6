include!("support/models.rs");

acl::access_control! { policy hens(user: User) { actions: Lay; allow can(eggs::Hatch); } }
acl::access_control! { policy eggs(user: User) { actions: Hatch; require can(hens::Lay); } }

fn main() {}
