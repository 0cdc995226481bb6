include!("support/models.rs");

acl::access_control! {
    policy articles(user: User, article: Article) {
        actions: Index;
        actions on article: Show, Update;

        let authored = article.author_id == user.id;
        allow all to Show if article.author_id == user.id;
        allow Admin, anonymous to Show unless authored;
        allow all if format!("{}", user.id).is_empty();
        require all if cfg!(test);
        require logged_in if user.id > 0;
    }
}

fn main() {
    let _ = articles::Index.allows(None);
}
