//! `acl::testing`

mod assertions;
mod exhaustive;
mod proofs;
mod soundness;

use acl::{Roles, Target};

#[derive(Clone, Copy, Debug, PartialEq, acl::Role)]
enum Role {
    #[acl(superuser)]
    Admin,
    #[acl(implies(Reviewer))]
    Editor,
    Reviewer,
    Banned,
}

#[derive(acl::Subject)]
struct User {
    id: i64,
    #[acl(roles)]
    roles: Roles<Role>,
}

fn user(id: i64, grants: impl IntoIterator<Item = (Role, Target)>) -> User {
    let mut roles = Roles::empty();
    for (role, target) in grants {
        roles.grant(role, target);
    }
    User { id, roles }
}

#[derive(Clone, acl::Object)]
struct Section {
    id: i64,
    archived: bool,
}

#[derive(Clone, Default, acl::Object)]
struct Article {
    id: i64,
    #[acl(belongs_to = Section)]
    section_id: Option<i64>,
    section: Option<Section>,
    author_id: i64,
    published: bool,
    locked: bool,
}

acl::access_control! {
    policy sections(user: User, section: Section) {
        actions on section: Read;

        allow Reviewer of section;
        allow all unless section.archived;
        deny Banned;
    }
}

acl::access_control! {
    policy articles(user: User, article: Article) {
        actions: Index;
        actions on article: Show, Update, Destroy;
        scopes: Show;

        let authored = article.author_id == user.id;

        allow Admin;
        allow all to Index;
        allow all to Show if article.published;
        allow Editor of article.section;
        allow logged_in to Show, Update if authored;
        deny Banned except Index, Show;
        deny all to Update, Destroy if article.locked;
    }
}
