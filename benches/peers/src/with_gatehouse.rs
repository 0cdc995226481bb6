//! One gatehouse policy for each rule, over data that is already loaded, with tracing off.

use acl_benches::workload::{Action, Request, User, Workload};
use futures::FutureExt;
use gatehouse::{EvaluationSession, PermissionChecker, PolicyBuilder, PolicyDomain};

type Subject = Option<(u32, User)>;
type Resource = (u32, acl_benches::workload::Article);

struct Magazine;

impl PolicyDomain for Magazine {
    type Subject = Subject;
    type Action = Action;
    type Resource = Resource;
    type Context = ();
}

pub fn engine(workload: &Workload) -> impl FnMut(Request) -> bool {
    let users: Vec<Subject> = (0..).zip(workload.users.iter().cloned()).map(Some).collect();
    let articles: Vec<Resource> = (0..).zip(workload.articles.iter().cloned()).collect();
    let (checker, session) = (checker(), EvaluationSession::empty());
    move |request| {
        let user = request.user.map_or(&None, |id| &users[id as usize]);
        let evaluator = checker.bind(&session, user, &request.action, &());
        // Nothing is loaded, so the future is ready at once and needs no executor.
        evaluator.check(&articles[request.article as usize]).now_or_never().unwrap().is_granted()
    }
}

fn checker() -> PermissionChecker<Magazine> {
    use Action::{Destroy, Show, Update};

    let rule = |name, test: fn(&Subject, Action, &Resource) -> bool| {
        PolicyBuilder::<Magazine>::new(name)
            .when(move |user, action, article, (): &()| test(user, *action, article))
    };
    let mut checker = PermissionChecker::new();
    for grant in [
        rule("published", |_, action, (_, article)| action == Show && article.published),
        rule("author", |user, action, (_, article)| {
            matches!(action, Show | Update)
                && matches!(user, Some((id, _)) if *id == article.author)
        }),
        rule(
            "editor",
            |user, _, (_, article)| matches!(user, Some((_, user)) if user.edited_sections.contains(&article.section)),
        ),
        rule("reviewer", |user, action, (id, _)| {
            action == Show && matches!(user, Some((_, user)) if user.reviewed_articles.contains(id))
        }),
        rule("admin", |user, _, _| matches!(user, Some((_, user)) if user.admin)),
    ] {
        checker.add_policy(grant.build());
    }
    for veto in [
        rule("locked", |_, action, (_, article)| {
            matches!(action, Update | Destroy) && article.locked
        }),
        rule("banned", |user, action, _| {
            action != Show && matches!(user, Some((_, user)) if user.banned)
        }),
    ] {
        checker.add_veto(veto.build_veto());
    }
    checker
}
