//! One casbin matcher with `g()` roles, so that no list of policy lines is scanned.

use acl_benches::workload::{Request, Workload};
use casbin::{CoreApi, DefaultModel, Enforcer, MemoryAdapter, MgmtApi};

const MODEL: &str = r#"
[request_definition]
r = sub, act, author, editor, reviewer, published, locked

[policy_definition]
p = sub

[role_definition]
g = _, _

[policy_effect]
e = some(where (p.eft == allow))

[matchers]
m = !(r.locked && (r.act == "update" || r.act == "destroy")) && ((r.act == "show" && r.published) || (r.sub == r.author && (r.act == "show" || r.act == "update")) || g(r.sub, r.editor) || (r.act == "show" && g(r.sub, r.reviewer)) || g(r.sub, "admin")) && (r.act == "show" || !g(r.sub, "banned"))
"#;

pub fn engine(workload: &Workload) -> impl FnMut(Request) -> bool {
    let names: Vec<_> = (0..workload.users.len()).map(|id| format!("user{id}")).collect();
    let mut links = Vec::new();
    for (name, user) in names.iter().zip(&workload.users) {
        let roles = (user.admin.then(|| "admin".to_owned()).into_iter())
            .chain(user.banned.then(|| "banned".to_owned()))
            .chain(user.edited_sections.iter().map(|id| format!("editor{id}")))
            .chain(user.reviewed_articles.iter().map(|id| format!("reviewer{id}")));
        links.extend(roles.map(|role| vec![name.clone(), role]));
    }
    let enforcer = futures::executor::block_on(async {
        let model = DefaultModel::from_str(MODEL).await.unwrap();
        let mut enforcer = Enforcer::new(model, MemoryAdapter::default()).await.unwrap();
        enforcer.add_grouping_policies(links).await.unwrap();
        enforcer
    });
    let roles: Vec<_> = (workload.articles.iter().enumerate())
        .map(|(id, article)| (format!("editor{}", article.section), format!("reviewer{id}")))
        .collect();

    move |request| {
        let article = &workload.articles[request.article as usize];
        let (editor, reviewer) = &roles[request.article as usize];
        let user = request.user.map_or("visitor", |id| &names[id as usize]);
        let (action, author) = (request.action.name(), &names[article.author as usize]);
        let asked = (user, action, author, editor, reviewer, article.published, article.locked);
        enforcer.enforce(asked).unwrap()
    }
}
