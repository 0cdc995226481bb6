#[derive(acl::Column)]
enum Mixed {
    #[acl(stored = "a")]
    A,
    #[acl(stored = 1)]
    B,
    #[acl(stored = "a")]
    C,
    D(u8),
}

#[derive(acl::Column)]
#[acl(stored_as = "Sponge cAsE")]
enum Styled {
    A,
}

#[derive(acl::Column)]
struct Pair(i64, i64);

#[derive(acl::Object)]
#[acl(list_only(name, token, emial), list_except(token))]
struct Account {
    id: i64,
    name: String,
    token: String,
    email: String,
}

/// As `pairs` and `values` take a field.
fn list<V>(_: acl::Field<Account, V, impl acl_core::__private::MayBeListed>) {}

fn main() {
    list(acl::field!(Account, name));
    list(acl::field!(Account, token));
    list(acl::field!(Account, email));
}
