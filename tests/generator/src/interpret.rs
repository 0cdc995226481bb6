//! The meaning of a policy, written to be plainly right.

use crate::world::IMPLIES;
use crate::{Condition, Effect, Place, Policy, Request, Rule, User, Who};

impl Policy {
    #[must_use]
    pub fn allows(&self, action: &str, request: &Request) -> bool {
        let rules = self.rules_for(action);
        let article = &request.article;
        let section_is_loaded =
            article.section.is_some_and(|section| section.id == article.section_id);
        if !section_is_loaded && rules.iter().any(|rule| rule.reads_loaded_section()) {
            return false;
        }
        let with = |effect| rules.iter().filter(move |rule| rule.effect == effect);
        let matches = |rule: &&Rule| rule.names(request) && rule.holds(request);
        let (a, d) = (with(Effect::Allow).any(matches), with(Effect::Deny).any(matches));
        let requirements_are_met = with(Effect::Require).all(|rule| {
            let refuses = request.user.is_none() && rule.reads_user();
            !refuses && (!rule.holds(request) || rule.names(request))
        });
        requirements_are_met && if self.allows_by_default { a || !d } else { a && !d }
    }

    #[must_use]
    pub fn rules_for(&self, action: &str) -> Vec<&Rule> {
        let applies = |rule: &&Rule| {
            rule.actions.contains(&action) && !(action == "Index" && rule.reads_article())
        };
        self.rules.iter().filter(applies).collect()
    }
}

impl Rule {
    fn names(&self, request: &Request) -> bool {
        let Some(user) = &request.user else { return self.names_visitors() };
        let is_superuser =
            self.effect != Effect::Deny && user.holds("Root", Place::Global, request);
        self.who.iter().any(|who| match *who {
            Who::All | Who::LoggedIn => true,
            Who::Anonymous => false,
            Who::Role(role) => is_superuser || user.holds(role, self.place, request),
        })
    }

    fn holds(&self, request: &Request) -> bool {
        if request.user.is_none() && self.reads_user() {
            return true;
        }
        self.when.iter().all(|when| when.is_true(request))
            && !self.unless.iter().any(|unless| unless.is_true(request))
    }
}

impl User {
    fn holds(&self, role: &str, place: Place, request: &Request) -> bool {
        let Request { article, context, .. } = request;
        self.grants.iter().filter(|grant| implies(grant.role, role)).any(|grant| {
            let is_on =
                |kind, id: Option<i64>| grant.kind == Some(kind) && id.is_some() && grant.id == id;
            match place {
                Place::Global => grant.kind.is_none(),
                Place::Article => is_on("Article", Some(article.id)),
                Place::ArticleSection => is_on("Section", Some(article.section_id)),
                Place::ArticleSectionOrg => {
                    is_on("Org", article.section.and_then(|section| section.org_id))
                }
                Place::ContextSection => is_on("Section", Some(context.section.id)),
                Place::ContextSectionOrg => is_on("Org", context.section.org_id),
                Place::Class(kind) => grant.kind == Some(kind) && grant.id.is_none(),
                Place::Any(kind) => grant.kind == Some(kind) && grant.id.is_some(),
                Place::Anywhere => true,
            }
        })
    }
}

fn implies(held: &str, wanted: &str) -> bool {
    held == wanted || IMPLIES.iter().any(|&(from, to)| from == held && implies(to, wanted))
}

impl Condition {
    fn is_true(&self, request: &Request) -> bool {
        let Request { user, article, context } = request;
        match self {
            Self::Published => article.published,
            Self::Locked => article.locked,
            Self::Authored => user.as_ref().is_some_and(|user| user.id == article.author_id),
            Self::SectionArchived => article.section.is_some_and(|section| section.archived),
            Self::UserActive => user.as_ref().is_some_and(|user| user.active),
            Self::Open | Self::OpenByCall => context.open,
            Self::Not(inner) => !inner.is_true(request),
            Self::And(left, right) => left.is_true(request) && right.is_true(request),
            Self::Or(left, right) => left.is_true(request) || right.is_true(request),
        }
    }
}
