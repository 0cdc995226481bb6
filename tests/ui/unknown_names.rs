include!("support/models.rs");

acl::access_control! {
    policy articles(user: User, article: Article) {
        actions: Index;
        actions on article: Show, Update;

        allow Admn;
        allow Editor to Shw;
        allow Editor except Archive;
        actions Show, Updat {
            allow Editor;
        }
        allow all to Show if article.lockd;
        allow all to Show if article.sectoin.archived;
        allow Editor of article.sectoin;
        allow Editor of artcle;
        allow Editor of user;
        let unused = user.name;
    }
}

fn main() {
    let _ = articles::Index.allows(None);
}
