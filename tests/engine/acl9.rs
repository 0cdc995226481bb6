//! Decisions recorded from the Ruby library acl9. The tests of the role store use this file too.

use acl::prelude::*;
use acl::{Roles, Target};
use serde::Deserialize;
use serde_json::Value;

#[derive(Clone, Copy, acl::Role)]
pub enum Role {
    Admin,
    Editor,
    Reviewer,
    ChiefEditor,
    Banned,
}

#[derive(acl::Subject)]
struct User(#[acl(roles)] Roles<Role>);

#[derive(acl::Object)]
#[acl(table = "sections")]
pub struct Section {
    id: i64,
}

#[derive(Deserialize, acl::Object)]
#[acl(table = "articles")]
pub struct Article {
    id: i64,
    #[acl(belongs_to = Section)]
    section_id: i64,
    published: bool,
    locked: bool,
}

#[derive(Deserialize)]
struct Recorded {
    actions: Vec<String>,
    articles: Vec<Article>,
    users: Vec<RecordedUser>,
    policies: Vec<RecordedPolicy>,
}

#[derive(Deserialize)]
struct RecordedUser {
    grants: Vec<Vec<Value>>,
}

#[derive(Deserialize)]
struct RecordedPolicy {
    rules: String,
    decisions: String,
}

type Decide = fn(Option<&User>, &Article, &str) -> bool;

include!(concat!(env!("OUT_DIR"), "/acl9.rs"));

fn grant(recorded: &[Value]) -> (Role, Target) {
    let target =
        match (recorded.get(1).and_then(Value::as_str), recorded.get(2).and_then(Value::as_i64)) {
            (None, _) => Target::global(),
            (Some("Article"), None) => Target::class::<Article>(),
            (Some("Article"), Some(id)) => Target::id::<Article>(id),
            (Some("Section"), None) => Target::class::<Section>(),
            (Some("Section"), Some(id)) => Target::id::<Section>(id),
            (Some(other), _) => panic!("unknown type {other}"),
        };
    (Role::from_name(recorded[0].as_str().unwrap()).unwrap(), target)
}

fn recorded() -> Recorded {
    serde_json::from_str(include_str!("../generator/acl9-decisions.json")).unwrap()
}

/// The roles of users 1 to 11.
pub fn recorded_roles() -> Vec<Roles<Role>> {
    recorded().users.iter().map(|user| user.grants.iter().map(|g| grant(g)).collect()).collect()
}

pub fn assert_recorded_decisions(roles: Vec<Roles<Role>>) {
    let (recorded, users) = (recorded(), roles.into_iter().map(User));
    let subjects: Vec<_> = std::iter::once(None).chain(users.map(Some)).collect();

    let mut compared = 0;
    for (policy, decide) in recorded.policies.iter().zip(POLICIES) {
        let mut decisions = String::new();
        for subject in &subjects {
            for article in &recorded.articles {
                let allowed =
                    recorded.actions.iter().map(|action| decide(subject.as_ref(), article, action));
                decisions.extend(allowed.map(|allowed| if allowed { '1' } else { '0' }));
            }
        }
        assert_eq!(decisions, policy.decisions, "{}", policy.rules);
        compared += decisions.len();
    }
    assert_eq!(compared, 43_200);
}

#[test]
fn every_decision_is_that_of_acl9() {
    assert_recorded_decisions(recorded_roles());
}
