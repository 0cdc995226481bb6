//! Correct programs may contain these, so they are warnings.
#![deny(deprecated)]
#![allow(dead_code)]

include!("support/models.rs");

type Desk = std::sync::Arc<Section>;

#[derive(acl::Object)]
struct Note {
    id: i64,
    #[acl(belongs_to = Section)]
    section_id: i64,
    dir: Option<Section>,
    desk: Desk,
    cached: std::sync::OnceLock<Section>,
    #[acl(allow(stray_parent))]
    moved_from: Option<Section>,
    siblings: Vec<Section>,
}

#[derive(acl::Subject, serde::Deserialize)]
struct Claims {
    #[serde(skip)]
    #[acl(roles)]
    roles: Vec<Role>,
}

#[derive(Clone, Copy, acl::Role, serde::Deserialize)]
enum Claim {
    Banned,
}

#[derive(Default, acl::Subject, serde::Deserialize)]
#[serde(default)]
struct Defaulted {
    #[acl(roles)]
    roles: Vec<Claim>,
}

#[derive(acl::Subject, serde::Deserialize)]
struct Answered {
    #[serde(skip)]
    #[acl(roles, allow(unloaded_roles))]
    roles: Vec<Role>,
}

type Three<T> = Box<Box<Box<T>>>;

struct Deep {
    article: Three<Three<Three<Article>>>,
}

acl::access_control! {
    policy deep(user: User, deep: Deep) {
        actions: Show;
        allow all if deep.article.locked;
    }
}

fn main() {}
