//! Random policies that the compiler must accept.

use fastrand::Rng;

use crate::world::{ROLES, pick};

/// The first needs no article.
pub const ACTIONS: [&str; 4] = ["Index", "Show", "Update", "Destroy"];

#[derive(Clone, Debug)]
pub struct Policy {
    pub allows_by_default: bool,
    pub rules: Vec<Rule>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub effect: Effect,
    pub who: Vec<Who>,
    pub place: Place,
    /// Those that it is written to cover.
    pub actions: Vec<&'static str>,
    pub when: Option<Condition>,
    pub unless: Option<Condition>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Allow,
    Deny,
    Require,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Who {
    Role(&'static str),
    All,
    Anonymous,
    LoggedIn,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Global,
    Article,
    ArticleSection,
    ArticleSectionOrg,
    ContextSection,
    ContextSectionOrg,
    Class(&'static str),
    Any(&'static str),
    Anywhere,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Condition {
    Published,
    Locked,
    Authored,
    SectionArchived,
    UserActive,
    Open,
    /// The same as `Open`, behind a call that the macro cannot see into.
    OpenByCall,
    Not(Box<Self>),
    And(Box<Self>, Box<Self>),
    Or(Box<Self>, Box<Self>),
}

/// The same policies on every call. Every tenth is long enough for the enum to dispatch on the action.
#[must_use]
pub fn policies() -> Vec<Policy> {
    let mut rng = Rng::with_seed(0xac1);
    let policies = (0..80).map(|index| {
        let count = if index % 10 == 9 { 26 } else { rng.usize(2..9) };
        let rules = std::iter::repeat_with(|| Rule::random(&mut rng)).filter(Rule::is_legal);
        Policy { allows_by_default: index % 4 == 3, rules: rules.take(count).collect() }
    });
    policies.collect()
}

impl Rule {
    fn random(rng: &mut Rng) -> Self {
        use Effect::{Allow, Deny, Require};

        let who: Vec<_> = (0..pick(rng, &[1, 1, 1, 2, 3])).map(|_| Who::random(rng)).collect();
        let has_role = who.iter().any(|who| matches!(who, Who::Role(_)));
        let is_for_all = rng.u8(..4) == 0;
        Self {
            effect: pick(rng, &[Allow, Allow, Allow, Allow, Deny, Deny, Require]),
            place: if has_role { Place::random(rng) } else { Place::Global },
            who,
            actions: ACTIONS.into_iter().filter(|_| is_for_all || rng.bool()).collect(),
            when: rng.bool().then(|| Condition::random(rng, 2)),
            unless: (rng.u8(..4) == 0).then(|| Condition::random(rng, 1)),
        }
    }

    fn is_legal(&self) -> bool {
        let reads_user = self.reads_user();
        let subject_is_fine = match self.effect {
            Effect::Allow => !(reads_user && self.names_visitors()),
            Effect::Deny => true,
            Effect::Require => {
                !(self.who.contains(&Who::All) || reads_user && self.who.contains(&Who::LoggedIn))
            }
        };
        let may_drop_index = self.effect == Effect::Allow && self.actions == ACTIONS;
        let object_is_fine =
            !self.reads_article() || !self.actions.contains(&"Index") || may_drop_index;
        subject_is_fine && object_is_fine && !self.actions.is_empty()
    }

    pub(crate) fn names_visitors(&self) -> bool {
        self.who.contains(&Who::All) || self.who.contains(&Who::Anonymous)
    }

    fn reads(&self, any_of: &[Condition]) -> bool {
        self.when.iter().chain(&self.unless).any(|condition| condition.has(any_of))
    }

    pub(crate) fn reads_user(&self) -> bool {
        self.reads(&[Condition::Authored, Condition::UserActive])
    }

    pub(crate) fn reads_article(&self) -> bool {
        matches!(self.place, Place::Article | Place::ArticleSection)
            || self.reads(&[Condition::Published, Condition::Locked, Condition::Authored])
            || self.reads_loaded_section()
    }

    pub(crate) fn reads_loaded_section(&self) -> bool {
        self.place == Place::ArticleSectionOrg || self.reads(&[Condition::SectionArchived])
    }
}

impl Who {
    fn random(rng: &mut Rng) -> Self {
        match rng.u8(..10) {
            0 => Self::All,
            1 => Self::Anonymous,
            2 => Self::LoggedIn,
            _ => Self::Role(pick(rng, &ROLES)),
        }
    }
}

impl Place {
    fn random(rng: &mut Rng) -> Self {
        let kind = pick(rng, &["Article", "Section"]);
        pick(
            rng,
            &[
                Self::Global,
                Self::Global,
                Self::Article,
                Self::ArticleSection,
                Self::ArticleSectionOrg,
                Self::ContextSection,
                Self::ContextSectionOrg,
                Self::Class(kind),
                Self::Any(kind),
                Self::Anywhere,
            ],
        )
    }
}

impl Condition {
    fn random(rng: &mut Rng, depth: u8) -> Self {
        let choice = rng.u8(..if depth == 0 { 7 } else { 11 });
        let mut inner = || Box::new(Self::random(rng, depth - 1));
        match choice {
            0 => Self::Published,
            1 => Self::Locked,
            2 => Self::Authored,
            3 => Self::SectionArchived,
            4 => Self::UserActive,
            5 => Self::Open,
            6 => Self::OpenByCall,
            7 | 8 => Self::Not(inner()),
            9 => Self::And(inner(), inner()),
            _ => Self::Or(inner(), inner()),
        }
    }

    fn has(&self, any_of: &[Self]) -> bool {
        match self {
            Self::Not(inner) => inner.has(any_of),
            Self::And(left, right) | Self::Or(left, right) => left.has(any_of) || right.has(any_of),
            atom => any_of.contains(atom),
        }
    }
}
