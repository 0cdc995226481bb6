//! The analysis of random policies, against their compiled predicates on every request there is.

#![allow(clippy::nonminimal_bool, clippy::overly_complex_bool_expr, clippy::eq_op)]

use std::sync::LazyLock;

use acl::Target;
use acl::testing::{
    AnalysisError, Case, Fact, ProofError, Provable, dead_rules, difference, holds,
    impossible_actions, prove, role, role_at, signed_in, untested_rules,
};
use fastrand::Rng;

use super::Role::{self, Admin, Banned, Editor, Reviewer};
use super::{Article, Section, User, sections, user};

const PLACES: [&str; 4] = ["", "article.section", "any Section", "anywhere"];
const ROLES: [Role; 4] = [Admin, Editor, Reviewer, Banned];

/// A role, and the index of the narrowest of `PLACES` that the grant counts at.
type Grant = (Role, usize);

struct Request {
    grants: &'static [Grant],
    user: Option<&'static User>,
    article: &'static Article,
}

static REQUESTS: LazyLock<Vec<Request>> = LazyLock::new(|| {
    let targets = [
        Target::global(),
        Target::id::<Section>(1),
        Target::id::<Section>(2),
        Target::class::<Article>(),
    ];
    let mut subjects = vec![vec![], vec![(Admin, 0)]];
    for place in 0..PLACES.len() {
        let held: [&[Role]; 6] =
            [&[], &[Editor], &[Reviewer], &[Banned], &[Editor, Banned], &[Reviewer, Banned]];
        let with = |grants: &Vec<Grant>| {
            held.map(|roles| {
                grants.iter().copied().chain(roles.iter().map(|role| (*role, place))).collect()
            })
        };
        subjects = subjects.iter().flat_map(with).collect();
    }
    let articles = (0..12).map(|bits| {
        let section = (bits < 8).then_some(Section { id: 1, archived: bits & 4 != 0 });
        Article {
            section_id: section.as_ref().map(|_| 1),
            section,
            author_id: bits & 1,
            published: bits & 2 != 0,
            ..Article::default()
        }
    });
    let articles: &[Article] = articles.collect::<Vec<_>>().leak();
    let users = subjects.into_iter().map(|grants| {
        let user = user(1, grants.iter().map(|&(role, place)| (role, targets[place].clone())));
        (&*grants.leak(), Some(&*Box::leak(Box::new(user))))
    });
    let all = users.chain([(&[][..], None)]).flat_map(|(grants, user)| {
        articles.iter().map(move |article| Request { grants, user, article })
    });
    // With no section, a grant on section 1 is just one more on another section.
    all.filter(|request| {
        request.article.section.is_some() || request.grants.iter().all(|grant| grant.1 != 1)
    })
    .collect()
});

impl Request {
    fn holds_role(&self, role: Role, place: usize) -> bool {
        let counts = |at| at == place || place == 3 || (at, place) == (1, 2);
        self.grants
            .iter()
            .any(|&(held, at)| counts(at) && (held == role || (held, role) == (Editor, Reviewer)))
    }

    fn condition(&self, text: &str) -> bool {
        match text {
            "article.published" => self.article.published,
            "article.author_id == user.id" => self.user.is_some() && self.article.author_id == 1,
            "user.id != article.author_id" => !self.condition("article.author_id == user.id"),
            "article.section is None" => self.article.section.is_none(),
            "article.section.archived" => {
                self.article.section.as_ref().is_some_and(|section| section.archived)
            }
            _ => panic!("unknown condition {text}"),
        }
    }

    fn size(&self) -> usize {
        let conditions = [
            "article.published",
            "article.author_id == user.id",
            "article.section is None",
            "article.section.archived",
        ];
        usize::from(self.user.is_some())
            + self.grants.len()
            + conditions.iter().filter(|text| self.condition(text)).count()
    }
}

/// A test of whether a request is one of a case's.
fn among(case: &Case) -> impl Fn(&Request) -> bool {
    let roles: Vec<_> = case
        .roles()
        .map(|(role, place, is_held)| {
            (
                role.parse().unwrap(),
                PLACES.iter().position(|known| *known == place.unwrap_or_default()).unwrap(),
                is_held,
            )
        })
        .collect();
    move |request| {
        case.is_signed_in().is_none_or(|is_signed_in| is_signed_in == request.user.is_some())
            && roles
                .iter()
                .all(|&(role, place, is_held)| request.holds_role(role, place) == is_held)
            && case.conditions().all(|(text, value)| request.condition(text) == value)
    }
}

type Test = Box<dyn Fn(&Request) -> bool>;

fn fact(rng: &mut Rng, depth: u8) -> (Fact<Role>, Test) {
    match rng.u8(..if depth == 0 { 6 } else { 14 }) {
        0 => (signed_in(), Box::new(|request| request.user.is_some())),
        1 | 2 => {
            let text = rng.choice(["article.published", "article.author_id == user.id"]).unwrap();
            (holds(text), Box::new(move |request| request.condition(text)))
        }
        3..6 => {
            let held = rng.choice(ROLES).unwrap();
            let place = if held == Admin { 0 } else { rng.usize(..PLACES.len()) };
            let fact = if place == 0 { role(held) } else { role_at(held, PLACES[place]) };
            (fact, Box::new(move |request| request.holds_role(held, place)))
        }
        6 | 7 => {
            let (inner, test) = fact(rng, depth - 1);
            (!inner, Box::new(move |request| !test(request)))
        }
        choice => {
            let ((left, first), (right, second)) = (fact(rng, depth - 1), fact(rng, depth - 1));
            match choice {
                8 => (left | right, Box::new(move |request| first(request) || second(request))),
                _ => (left & right, Box::new(move |request| first(request) && second(request))),
            }
        }
    }
}

trait Random: Provable<Subject = User, Object = Article, Context = ()> + PartialEq {}

impl<A: Provable<Subject = User, Object = Article, Context = ()> + PartialEq> Random for A {}

fn decisions(action: impl Random) -> Vec<bool> {
    REQUESTS.iter().map(|request| action.allows(request.user, request.article, &())).collect()
}

/// Counts the proofs that passed, were refuted, and contradicted themselves.
fn check_proofs(action: impl Random, decisions: &[bool], rng: &mut Rng, counts: &mut [u32; 3]) {
    for _ in 0..10 {
        let ((fact, test), claimed) = (fact(rng, 2), rng.bool());
        let result =
            if claimed { prove(action).always_if(fact) } else { prove(action).never_if(fact) };
        let about: Vec<_> =
            REQUESTS.iter().zip(decisions).filter(|(request, _)| test(request)).collect();
        let mut refuting =
            about.iter().filter(|(_, allows)| **allows != claimed).map(|(request, _)| *request);
        match result {
            Ok(()) => {
                assert!(!about.is_empty() && refuting.next().is_none(), "a false claim was proved");
                counts[0] += 1;
            }
            Err(ProofError::Refuted { counterexample: case, .. }) => {
                let size = usize::from(case.is_signed_in().unwrap())
                    + case.roles().count()
                    + case.conditions().filter(|(_, value)| *value).count();
                assert_eq!(refuting.clone().map(Request::size).min(), Some(size), "{case}");
                let is_told = among(&case);
                assert!(
                    refuting.any(|request| is_told(request) && request.size() == size),
                    "{case}"
                );
                counts[1] += 1;
            }
            Err(error) => {
                assert!(
                    about.is_empty() && error == AnalysisError::Contradiction.into(),
                    "{error}"
                );
                counts[2] += 1;
            }
        }
    }
}

/// It takes `Show` and `Update` in turn.
fn check<A: Random, B: Random>(seed: u64, actions: &[A], previous: &[B], counts: &mut [u32; 3]) {
    let (rng, action, old) = (
        &mut Rng::with_seed(seed),
        actions[usize::from(seed.is_multiple_of(2))],
        previous[usize::from(seed.is_multiple_of(2))],
    );
    let (now, before) = (decisions(action), decisions(old));
    check_proofs(action, &now, rng, counts);
    assert_eq!(impossible_actions(&[action]).unwrap().is_empty(), now.contains(&true));

    let cases = actions.iter().flat_map(|action| {
        REQUESTS.iter().map(|request| action.explain(request.user, request.article, &()))
    });
    assert_eq!(dead_rules(actions).unwrap(), untested_rules(actions, cases), "policy {seed}");

    let found = difference(&[old], &[action]).unwrap();
    for is_gain in [true, false] {
        let change = found.changes().iter().find(|change| change.is_gain() == is_gain);
        let groups: Vec<_> = change.iter().flat_map(|change| change.cases()).map(among).collect();
        let has_more = change.is_some_and(acl::testing::Change::has_more);
        for (index, request) in REQUESTS.iter().enumerate() {
            let (is_changed, is_told) = (
                (before[index], now[index]) == (!is_gain, is_gain),
                groups.iter().any(|group| group(request)),
            );
            assert!(is_changed == is_told || is_changed && has_more, "policy {seed}: {found}");
        }
    }
}

include!(concat!(env!("OUT_DIR"), "/provable.rs"));

#[test]
fn the_analysis_agrees_with_every_request() {
    let mut counts = [0; 3];
    check_all(&mut counts);
    assert!(
        counts[0] >= 30 && counts[1] >= 30 && counts[2] >= 1,
        "too few of one result: {counts:?}"
    );
}
