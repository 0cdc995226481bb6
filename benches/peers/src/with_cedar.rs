//! Cedar with its entities and requests built in advance, and no schema to validate against.

use std::collections::{HashMap, HashSet};

use acl_benches::workload::{Request, Workload};
use cedar_policy::{
    Authorizer, Context, Decision, Entities, Entity, EntityUid, PolicySet, RestrictedExpression,
};

const POLICIES: &str = r#"
permit (principal in Group::"admin", action, resource);
permit (principal, action == Action::"show", resource) when { resource.published };
permit (principal, action, resource) when { principal in resource.editors };
permit (principal, action == Action::"show", resource) when { principal in resource.reviewers };
permit (principal, action in [Action::"show", Action::"update"], resource)
    when { principal == resource.author };
forbid (principal in Group::"banned", action, resource) unless { action == Action::"show" };
forbid (principal, action in [Action::"update", Action::"destroy"], resource)
    when { resource.locked };
"#;

fn uid(kind: &str, id: impl std::fmt::Display) -> EntityUid {
    format!("{kind}::\"{id}\"").parse().unwrap()
}

pub fn engine(workload: &Workload) -> impl FnMut(Request) -> bool {
    let requests: Vec<_> = (workload.requests.iter())
        .map(|request| {
            let user = request.user.map_or_else(|| uid("User", "visitor"), |id| uid("User", id));
            let (action, article) =
                (uid("Action", request.action.name()), uid("Article", request.article));
            cedar_policy::Request::new(user, action, article, Context::empty(), None).unwrap()
        })
        .collect();
    let (policies, entities): (PolicySet, _) = (POLICIES.parse().unwrap(), entities(workload));
    let authorizer = Authorizer::new();
    // Requests always come in the workload's order.
    let mut order = (0..requests.len()).cycle();
    move |_| {
        let request = &requests[order.next().unwrap()];
        authorizer.is_authorized(request, &policies, &entities).decision() == Decision::Allow
    }
}

fn entities(workload: &Workload) -> Entities {
    let users = workload.users.iter().enumerate().map(|(id, user)| {
        let groups = (user.admin.then(|| uid("Group", "admin")).into_iter())
            .chain(user.banned.then(|| uid("Group", "banned")))
            .chain(user.edited_sections.iter().map(|id| uid("Editors", id)))
            .chain(user.reviewed_articles.iter().map(|id| uid("Reviewers", id)));
        Entity::new_no_attrs(uid("User", id), groups.collect())
    });
    let articles = workload.articles.iter().enumerate().map(|(id, article)| {
        let attributes = [
            ("published", RestrictedExpression::new_bool(article.published)),
            ("locked", RestrictedExpression::new_bool(article.locked)),
            ("author", RestrictedExpression::new_entity_uid(uid("User", article.author))),
            ("editors", RestrictedExpression::new_entity_uid(uid("Editors", article.section))),
            ("reviewers", RestrictedExpression::new_entity_uid(uid("Reviewers", id))),
        ];
        let attributes = HashMap::from(attributes.map(|(name, value)| (name.to_owned(), value)));
        Entity::new(uid("Article", id), attributes, HashSet::new()).unwrap()
    });
    Entities::from_entities(users.chain(articles), None).unwrap()
}
