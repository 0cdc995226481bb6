//! The models and the policy that most tests share.

use acl::{Roles, Target};

#[derive(Clone, Copy, Debug, PartialEq, Eq, acl::Role)]
pub enum Role {
    #[acl(superuser)]
    Root,
    Admin,
    #[acl(implies(Reviewer))]
    Editor,
    Reviewer,
    #[acl(alias = "blocked")]
    Banned,
}

#[derive(acl::Subject)]
pub struct User {
    pub id: i64,
    #[acl(roles)]
    pub roles: Roles<Role>,
}

#[derive(Clone, acl::Object)]
#[acl(table = "sections")]
pub struct Section {
    pub id: i64,
}

#[derive(Clone, acl::Object)]
#[acl(table = "articles")]
pub struct Article {
    pub id: i64,
    #[acl(belongs_to = Section)]
    pub section_id: i64,
    pub author_id: i64,
    pub published: bool,
    pub locked: bool,
}

pub const FIRST_RULE_LINE: u32 = line!() + 9;
acl::access_control! {
    /// Who may do what with articles.
    pub policy articles(user: User, article: Article) {
        actions: Index;
        actions on article: Show, Update, Destroy, SendToPrint;
        scopes: Show, Update;
        let authored = article.author_id == user.id;

        allow Admin;
        allow all to Index;
        allow all to Show if article.published;
        allow Editor of article.section;
        allow Reviewer of article to Show;
        actions Show, Update {
            allow logged_in if authored because "it is theirs";
        }
        deny Banned except Index, Show;
        deny all to Update, Destroy
            if article.locked because "the article is locked";
    }
}

pub const DRAFT: Article =
    Article { id: 10, section_id: 3, author_id: 1, published: false, locked: false };
pub const LOCKED: Article = Article { locked: true, ..DRAFT };

pub fn author() -> User {
    User { id: DRAFT.author_id, roles: Roles::empty() }
}

pub fn stranger() -> User {
    User { id: 99, roles: Roles::empty() }
}

pub fn holder(role: Role, target: impl acl::AsTarget) -> User {
    User { id: 99, roles: Roles::from_iter([(role, target)]) }
}

pub fn global(role: Role) -> User {
    holder(role, Target::global())
}
