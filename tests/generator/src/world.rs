//! Random users, articles and contexts, as plain data.

use fastrand::Rng;

/// `Root` is the superuser.
pub const ROLES: [&str; 7] =
    ["Root", "Founder", "Admin", "Editor", "Reviewer", "Banned", "Expelled"];

pub(crate) const IMPLIES: [(&str, &str); 4] =
    [("Founder", "Root"), ("Admin", "Editor"), ("Editor", "Reviewer"), ("Expelled", "Banned")];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Grant {
    pub role: &'static str,
    pub kind: Option<&'static str>,
    pub id: Option<i64>,
}

#[derive(Clone, Debug)]
pub struct User {
    pub id: i64,
    pub active: bool,
    pub grants: Vec<Grant>,
}

#[derive(Clone, Copy, Debug)]
pub struct Section {
    pub id: i64,
    pub org_id: Option<i64>,
    pub archived: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Article {
    pub id: i64,
    pub section_id: i64,
    /// Now and then missing, or another section.
    pub section: Option<Section>,
    pub author_id: i64,
    pub published: bool,
    pub locked: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Context {
    pub section: Section,
    pub open: bool,
}

#[derive(Clone, Debug)]
pub struct Request {
    pub user: Option<User>,
    pub article: Article,
    pub context: Context,
}

/// Few ids, shared by all kinds, so that grants often hit and could often be confused.
fn id(rng: &mut Rng) -> i64 {
    rng.i64(1..=2)
}

pub(crate) fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

impl Request {
    pub fn random(rng: &mut Rng) -> Self {
        let user = (rng.u8(..6) > 0).then(|| User {
            id: id(rng),
            active: rng.bool(),
            grants: (0..rng.u8(..7)).map(|_| grant(rng)).collect(),
        });
        let parent = section(rng);
        let article = Article {
            id: id(rng),
            section_id: if rng.u8(..10) > 0 { parent.id } else { id(rng) },
            section: (rng.u8(..12) > 0).then_some(parent),
            author_id: id(rng),
            published: rng.bool(),
            locked: rng.bool(),
        };
        Self { user, article, context: Context { section: section(rng), open: rng.bool() } }
    }
}

fn section(rng: &mut Rng) -> Section {
    Section { id: id(rng), org_id: (rng.u8(..3) > 0).then(|| id(rng)), archived: rng.bool() }
}

fn grant(rng: &mut Rng) -> Grant {
    let kind = (rng.u8(..4) > 0).then(|| pick(rng, &["Article", "Section", "Org"]));
    let id = (kind.is_some() && rng.u8(..4) > 0).then(|| id(rng));
    Grant { role: pick(rng, &ROLES), kind, id }
}
