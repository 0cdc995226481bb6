include!("support/models.rs");

acl::access_control! {
    policy articles(user: User, article: Artcle) {
        actions on article: Show, Update;

        allow Editor of Sectoin;
        allow all if is_public(article);
    }
}

fn main() {}
