#[derive(Clone, Copy, acl::Role)]
enum Role {
    Admin,
    Editor,
    Banned,
}

#[derive(acl::Subject)]
struct User {
    id: i64,
    #[acl(roles)]
    roles: acl::Roles<Role>,
}

#[derive(acl::Object)]
struct Section {
    id: i64,
    #[acl(belongs_to = Section)]
    parent_id: Option<i64>,
    parent: Option<Box<Section>>,
    archived: bool,
}

#[derive(acl::Object)]
struct Article {
    id: i64,
    #[acl(belongs_to = Section)]
    section_id: i64,
    author_id: i64,
    locked: bool,
}
