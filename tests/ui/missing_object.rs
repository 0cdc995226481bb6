include!("support/models.rs");

acl::access_control! {
    policy articles(user: User, article: Article) {
        actions: Index;
        actions on article: Show, Update;

        allow all to Index, Show if article.locked;
        actions Index {
            allow Editor of article;
        }
        deny all if article.locked;
        require Editor of article.section except Show;
    }
}

fn main() {
    let _ = articles::Index.allows(None);
}
