include!("support/models.rs");

acl::access_control! {
    policy articles(user: User, article: Article) {
        actions on article: Show;
        allow Editor of article.section.parent;
    }
}

acl::access_control! {
    policy sections(user: User, section: Section) {
        actions on section: Show;
        deny all if section.parent.archived;
    }
}

fn main() {}
