//! The two users.

use std::ops::Range;

use acl::{Object, Roles, Target};

use crate::files::{File, State};
use crate::tasks::{Account, Org, Project};

#[derive(Clone, Copy, acl::Role)]
pub enum Role {
    Admin,
    Member,
    Editor,
    Banned,
}

#[derive(acl::Subject)]
pub struct User {
    pub id: i64,
    #[acl(roles)]
    roles: Roles<Role>,
    /// The people who report to this one.
    pub reports: Vec<i64>,
    pub emails: Vec<String>,
    pub topics: Vec<i32>,
    pub muted: Vec<i32>,
    pub reviews: State,
}

/// A user, and the same grants and values as the lists that a query by hand binds.
pub struct Person {
    pub sees: &'static str,
    pub user: User,
    pub lists: Vec<(&'static str, Vec<i64>)>,
}

impl Person {
    pub fn who_sees_few() -> Self {
        let lists = vec![
            ("me", vec![42]),
            ("accounts", vec![7]),
            ("orgs", vec![7]),
            ("projects", vec![7, 1_234, 5_000, 9_001]),
            ("reports", vec![7, 42]),
            ("topics", vec![7]),
            ("muted", (0..1_000).collect()),
        ];
        Self::new("few", lists, State::Flagged)
    }

    pub fn who_sees_most() -> Self {
        let most = |ids: Range<i64>| ids.filter(|id| id % 7 > 0 && id % 17 > 0).collect();
        let lists = vec![
            ("me", vec![1]),
            ("accounts", most(1..1_001)),
            ("orgs", most(1..2_001)),
            ("projects", most(1..10_001)),
            ("reports", most(1..5_000)),
            ("topics", most(0..1_000)),
            ("muted", (900..1_900).collect()),
        ];
        Self::new("most", lists, State::Live)
    }

    fn new(sees: &'static str, mut lists: Vec<(&'static str, Vec<i64>)>, reviews: State) -> Self {
        fn on<T: Object<Id = i64>>(
            role: Role,
            ids: Vec<i64>,
        ) -> impl Iterator<Item = (Role, Target)> {
            ids.into_iter().map(move |id| (role, Target::id::<T>(id)))
        }
        lists.push(("bans", vec![1_234, 1_500]));
        lists.push(("files", (1..=1_001).map(|id| id * 197).collect()));
        let list = |name| lists.iter().find(|list| list.0 == name).unwrap().1.clone();
        let narrow = |name| list(name).into_iter().map(|id| id.try_into().unwrap()).collect();
        let roles = on::<Account>(Role::Admin, list("accounts"))
            .chain(on::<Org>(Role::Member, list("orgs")))
            .chain(on::<Project>(Role::Editor, list("projects")))
            .chain(on::<File>(Role::Editor, list("files")))
            .chain(on::<Org>(Role::Banned, list("bans")));
        let user = User {
            id: list("me")[0],
            roles: roles.collect(),
            reports: list("reports"),
            emails: list("topics").iter().map(|n| format!("{}@example.com", n + 1_000)).collect(),
            topics: narrow("topics"),
            muted: narrow("muted"),
            reviews,
        };
        Self { sees, user, lists }
    }
}
