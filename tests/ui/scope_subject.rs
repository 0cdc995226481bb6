include!("support/models.rs");

struct Token;

impl acl::Subject for Token {
    type Role = Role;

    fn global_roles(&self) -> acl::RoleSet<Role> {
        acl::RoleSet::empty()
    }
}

impl acl::TargetRoles for Token {
    fn class_roles(&self, _: &str) -> acl::RoleSet<Role> {
        acl::RoleSet::empty()
    }

    fn object_roles(&self, _: &str, _: acl::Id<'_>) -> acl::RoleSet<Role> {
        Role::Banned.into()
    }
}

acl::access_control! {
    policy articles(token: Token, article: Article) {
        actions on article: Show;
        scopes: Show;

        allow all;
        deny Banned of article;
    }
}

fn main() {}
