include!("support/models.rs");

acl::access_control! {
    policy articles(user: User, article: Article) {
        actions: Index;
        actions on article: Show, Update;

        default deny;
        default allow;
        default maybe;
        actions on article: Show;
        actions: Action, IN_DEX, publish;
        actions on artcle: Archive;
        alow Admin;
        #[cfg(test)]
        deny Banned;
        allow Admin
        allow Editor to Archive;
        deny Banned
    }
}

fn main() {
    let _ = articles::Index.allows(None);
}
