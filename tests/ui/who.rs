include!("support/models.rs");

acl::access_control! {
    policy articles(user: User, article: Article) {
        actions: Index;
        actions on article: Show, Update;

        allow chief_editor;
        allow everyone;
        allow loggedin;
        allow "admin";
        allow Role::Admin;
        allow to Show;
        allow all of article;
        deny anonymous, logged_in anywhere;
    }
}

fn main() {
    let _ = articles::Index.allows(None);
}
