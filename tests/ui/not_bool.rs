include!("support/models.rs");

acl::access_control! {
    policy articles(user: User, article: Article) {
        actions: Index;
        actions on article: Show, Update;

        let number = user.id;
        allow all to Show if article.author_id;
        allow Admin unless Some(true);
        allow Admin if number;
    }
}

fn main() {
    let _ = articles::Index.allows(None);
}
