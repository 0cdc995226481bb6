include!("support/models.rs");

acl::access_control! {
    policy articles(user: User, article: Article) {
        actions: Index;
        actions on article: Show, Update;

        let first = second;
        let second = !first;
        let user = 1;
        let twice = 1;
        let twice = 2;
        let broken = 1 +;
        let typed: bool = true;
        let early = { return true; };
        let over = user.id > limit();
        allow Admin if { let limit = || 9; over };
        allow Admin if first || broken;
    }
}

fn main() {
    let _ = articles::Index.allows(None);
}
