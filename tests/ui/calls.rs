include!("support/models.rs");

acl::access_control! {
    policy articles(user: User, article: Article) {
        actions: Index;
        actions on article: Show;
    }
}

fn check(user: &User, section: &Section) {
    let _ = articles::Show.allows(user);
    let _ = articles::Show.allows(user, section);
    let _ = acl::Roles::<Role>::default();
    let _ = acl::Target::id::<Article>("7");
}

/// As the role store takes a holder.
fn store(_: &impl acl::StatedKind) {}

fn main() {
    store(&Article { id: 1, section_id: 1, author_id: 1, locked: false });
}
