include!("support/models.rs");

acl::access_control! {
    policy articles(user: User, article: Article) {
        actions: Index;
        actions on article: Show, Update;

        actions Show {
            allow Admin to Update;
            allow Admin except Update;
            default allow;
            let inner = true;
            action Update {
                allow Editor;
            }
        }
        actions {
            allow Admin;
        }
    }
}

fn main() {
    let _ = articles::Index.allows(None);
}
