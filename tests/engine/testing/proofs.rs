//! Proofs, dead rules and differences, in words.

use acl::testing::{
    AnalysisError, ProofError, Rule, allowed, dead_rules, difference, holds, impossible_actions,
    prove, role, role_at, signed_in, visitor,
};

use super::Role::{Admin, Banned, Editor, Reviewer};
use super::{Article, User, articles, sections};

pub fn words(result: Result<(), ProofError>) -> String {
    result.unwrap_err().to_string()
}

#[test]
fn true_claims_are_proved() -> Result<(), ProofError> {
    prove(articles::Update).never_if(role(Banned))?;
    prove(articles::Destroy).only_if(role(Admin) | role_at(Editor, "article.section"))?;
    prove(articles::Show).always_if(role(Admin))?;
    prove(articles::Update).never_if(holds(" article .locked") | visitor())?;
    prove(articles::Action::Update).only_if(allowed(articles::Show))?;
    prove(articles::Destroy).assuming(!role(Admin)).only_if(role_at(Reviewer, "anywhere"))?;
    prove(articles::Show).always_if(holds("authored"))
}

#[test]
fn a_false_claim_has_a_smallest_counterexample() {
    assert_eq!(
        words(prove(articles::Destroy).only_if(role(Admin))),
        "articles::Destroy is allowed for a signed-in user whose only role is editor of article.section, where `article.locked` is false",
    );
    assert_eq!(
        words(prove(articles::Update).always_if(role(Admin) & !holds("article.locked"))),
        "articles::Update is denied for a signed-in user whose only roles are admin and banned, where `article.locked` is false",
    );
    assert_eq!(
        words(prove(articles::Show).only_if(signed_in())),
        "articles::Show is allowed for a visitor, where `article.published` is true"
    );
    assert_eq!(
        words(prove(articles::Update).only_if(role_at(Reviewer, "anywhere") | role(Admin))),
        "articles::Update is allowed for a signed-in user with no role, where `article.author_id == user.id` is true and `article.locked` is false",
    );
}

#[test]
fn nothing_passes_vacuously() {
    let update = || prove(articles::Update);
    assert_eq!(
        words(update().never_if(holds("article.lokced"))),
        r#"the policy has no condition `article.lokced`; it has ["article.author_id == user.id", "article.locked", "article.published", "authored"]"#,
    );
    assert!(
        words(update().never_if(role_at(Editor, "article")))
            .starts_with("the policy has no place `article`")
    );
    assert!(
        words(update().only_if(allowed(sections::Read)))
            .starts_with("the policy has no action `sections::Read`")
    );
    let contradictions = [
        update().never_if(role(Banned) & visitor()),
        update().assuming(role(Editor)).always_if(!role(Reviewer)),
        update().assuming(visitor()).never_if(holds("authored")),
        update().only_if(holds("article.locked") | !holds("article.locked")),
    ];
    for result in contradictions {
        assert_eq!(result, Err(AnalysisError::Contradiction.into()));
    }
}

#[test]
fn can_is_followed_and_a_parent_may_be_none() {
    acl::access_control! {
        policy filed(user: User, article: Article) { actions on article: Read; allow can(sections::Read) of article.section; }
    }
    prove(filed::Read).never_if(role(Banned)).unwrap();
    prove(filed::Read)
        .assuming(!role(Banned))
        .always_if(role_at(Editor, "article.section"))
        .unwrap();
    assert_eq!(
        words(prove(filed::Read).always_if(visitor() & !holds("article.section.archived"))),
        "filed::Read is denied for a visitor, where `article.section is None` is true and `article.section.archived` is false",
    );
}

#[test]
fn a_parent_whose_key_is_required_is_never_none() {
    #[derive(acl::Object)]
    struct Notice {
        id: i64,
        #[acl(belongs_to = super::Section)]
        section_id: i64,
        section: Option<super::Section>,
    }
    acl::access_control! {
        policy notices(user: User, notice: Notice) { actions on notice: Read; allow can(sections::Read) of notice.section; }
    }
    prove(notices::Read).always_if(visitor() & !holds("notice.section.archived")).unwrap();
}

#[test]
fn what_never_matters_is_found() {
    acl::access_control! {
        policy untidy(user: User, article: Article) {
            actions on article: Show, Archive, Purge;

            allow Reviewer to Show;
            allow Editor to Show if article.published;
            deny anonymous to Show;
            allow Editor to Archive if article.locked;
            deny all to Archive if article.published || article.locked;
        }
    }
    assert_eq!(
        impossible_actions(untidy::Action::ALL).unwrap(),
        [untidy::Action::Archive, untidy::Action::Purge]
    );
    assert_eq!(
        dead_rules(untidy::Action::ALL).unwrap().iter().map(Rule::text).collect::<Vec<_>>(),
        [
            "allow Editor to Show if article.published",
            "deny anonymous to Show",
            "allow Editor to Archive if article.locked"
        ],
    );
}

#[test]
fn a_difference_says_who_gains_and_who_loses() {
    acl::access_control! {
        policy before(member: User, post: Article) {
            actions on post: Update, Feature;

            allow Editor;
            deny all to Update if post.locked;
        }
    }
    acl::access_control! {
        policy after(user: User, article: Article) {
            actions on article: Update;

            allow Reviewer unless article.locked;
        }
    }
    let expected = "update is gained by:
- a signed-in user who is reviewer but not admin or editor, where `article.locked` is false
feature is lost by:
- a signed-in user who is editor
- a signed-in user who is admin";
    let found = difference(before::Action::ALL, after::Action::ALL).unwrap().to_string();
    let sorted =
        |text: &str| text.lines().map(str::to_owned).collect::<std::collections::BTreeSet<_>>();
    assert_eq!(sorted(&found), sorted(expected));
    assert_eq!(difference(after::Action::ALL, &[after::Update]).unwrap().to_string(), "no change");
}

#[derive(acl::Object)]
struct Person {
    id: i64,
    #[acl(belongs_to = Self)]
    mother_id: i64,
    mother: Option<Box<Self>>,
    #[acl(belongs_to = Self)]
    father_id: i64,
    father: Option<Box<Self>>,
}

/// Each generation doubles the rules that `can` reaches.
macro_rules! generations {
    ($last:ident) => {
        acl::access_control! { policy $last(user: User, person: Person) { actions on person: Inherit; allow Editor; } }
    };
    ($first:ident $next:ident $($rest:ident)*) => {
        acl::access_control! {
            policy $first(user: User, person: Person) {
                actions on person: Inherit;
                allow can($next::Inherit) of person.mother;
                allow can($next::Inherit) of person.father;
            }
        }
        generations!($next $($rest)*);
    };
}
generations!(g0 g1 g2 g3 g4 g5 g6 g7 g8 g9 g10 g11 g12 g13 g14 g15 g16 g17 g18 g19 g20);

#[test]
fn a_policy_past_the_limit_is_refused() {
    prove(g15::Inherit).never_if(visitor()).unwrap();
    assert_eq!(
        words(prove(g0::Inherit).never_if(visitor())),
        "the policy is too large to analyse: it has more than 5000 rules, counting those that `can` reaches",
    );
}

include!(concat!(env!("OUT_DIR"), "/pigeons.rs"));

#[test]
fn a_search_past_the_limit_is_given_up() {
    assert_eq!(
        words(prove(pigeons::Sit).never_if(signed_in())),
        "the policy is too large to analyse: it has more than 2000 dead ends in one search",
    );
}
