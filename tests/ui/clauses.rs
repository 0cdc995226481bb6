include!("support/models.rs");

acl::access_control! {
    policy articles(user: User, article: Article) {
        actions: Index;
        actions on article: Show, Update;

        allow Admin to Show except Update;
        allow Admin of article on Article;
        allow Admin of article anywhere;
        allow Admin if true if false;
        allow Admin to Show of article;
        allow Admin of to Show;
        allow Admin of any;
        allow Admin of article.section();
        allow Admin to;
        allow Admin when true;
        allow Admin if;
        allow Admin because locked;
    }
}

fn main() {
    let _ = articles::Index.allows(None);
}
