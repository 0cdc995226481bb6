include!("support/models.rs");

acl::access_control! {
    policy articles(user: User, article: Article) {
        actions on article: Show;
        scopes: Show;

        allow Editor of article.sectoin;
        allow Editor of article.section.parent;
        allow all if [1_i64].contains(article.id);
    }
}

fn main() {}
