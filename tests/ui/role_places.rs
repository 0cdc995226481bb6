#[derive(acl::Object)]
struct Org {
    id: i64,
}

#[derive(acl::Object)]
struct Plan {
    id: i64,
    #[acl(belongs_to = Org)]
    org_id: i64,
}

#[derive(Clone, Copy, acl::Role)]
enum Role {
    #[acl(on = Org)]
    Guest,
    #[acl(global)]
    Banned,
}

#[derive(acl::Subject)]
struct User {
    #[acl(roles)]
    roles: acl::Roles<Role>,
}

struct Request {
    plan: Plan,
}

acl::access_control! {
    policy plans(user: User, plan: Plan, request: Request) {
        actions on plan: Show;

        deny Guest;
        deny Guest of plan;
        deny Guest of Plan;
        deny Guest of any Plan;
        deny Guest of request.plan;
        deny Guest, Banned of plan.org;
        deny Banned of request.plan.org;
    }
}

#[derive(Clone, Copy, acl::Role)]
enum Implied {
    #[acl(implies(Member))]
    Anywhere,
    #[acl(global, on = Org, implies(Member))]
    Global,
    #[acl(on = Org, on = Plan, implies(Member))]
    Wider,
    #[acl(superuser, on = Org)]
    Root,
    #[acl(on = Org)]
    Member,
}

fn main() {}
