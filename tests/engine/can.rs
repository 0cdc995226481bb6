//! `can(..)` in predicates.

use acl::{Reason, Target};

use crate::magazine::{
    Article, DRAFT, Role, Section, User, articles, author, global, holder, stranger,
};

#[derive(acl::Object)]
struct Comment {
    id: i64,
    #[acl(belongs_to = Article)]
    article_id: Option<i64>,
    article: Option<Article>,
}

fn on(article: Article) -> Comment {
    Comment { id: 1, article_id: Some(article.id), article: Some(article) }
}

acl::access_control! {
    policy site(user: User, hour: u8) {
        actions: Use;
        allow all if *hour < 22;
        deny Banned;
    }
}

acl::access_control! {
    policy comments(user: User, comment: Comment, hour: u8) {
        actions on comment: Show, Hide, Quote;
        scopes: Show, Quote;

        require can(site::Use) because "the site is closed to you";
        allow can(articles::Show) of comment.article to Show;
        allow Reviewer, can(articles::Destroy) of comment.article to Hide;
        allow can(comments::Show) of comment to Quote;
    }
}

#[test]
fn it_matches_whoever_the_other_action_allows() {
    use comments::Action::{Hide, Quote, Show};

    let allowed = |user: Option<User>, article| comments::Action::allowed(&user, &on(article), &9);
    assert_eq!(allowed(None, Article { published: true, ..DRAFT }), [Show, Quote]);
    assert_eq!(allowed(None, DRAFT), []);
    assert_eq!(allowed(Some(author()), DRAFT), [Show, Quote]);
    assert_eq!(allowed(Some(holder(Role::Reviewer, &DRAFT)), DRAFT), [Show, Hide, Quote]);
    assert_eq!(
        allowed(Some(holder(Role::Editor, Target::id::<Section>(3))), DRAFT),
        [Show, Hide, Quote]
    );
}

#[test]
fn policies_share_a_requirement_and_its_context() {
    let denied = comments::Show.authorize(&global(Role::Root), &on(DRAFT), &23).unwrap_err();
    assert_eq!(
        (denied.reason(), denied.because()),
        (Reason::Require, Some("the site is closed to you"))
    );
    let no_rows = comments::Show.scope(&global(Role::Root), &23).require().unwrap_err();
    assert_eq!((no_rows.reason(), no_rows.to_string()), (denied.reason(), denied.to_string()));
}

#[test]
fn it_needs_the_parent() {
    let (admin, scope) = (global(Role::Admin), comments::Quote.scope(&global(Role::Admin), &9));
    assert!(scope.contains(&on(DRAFT)));
    let unloaded = Comment { article: None, ..on(DRAFT) };
    assert_eq!(comments::Show.explain(&admin, &unloaded, &9).reason(), Reason::UnloadedParent);
    let orphan = Comment { id: 1, article_id: None, article: None };
    assert_eq!(comments::Show.explain(&admin, &orphan, &9).reason(), Reason::DefaultDeny);
    assert!(!scope.contains(&unloaded) && !scope.contains(&orphan));
}

#[test]
fn its_place_may_be_in_the_context() {
    struct Reply<'a> {
        to: &'a Article,
        quoting: std::sync::Arc<Article>,
    }
    acl::access_control! {
        policy replies(user: User, reply: Reply<'_>) {
            actions: Create;
            allow can(articles::Update) of reply.to;
            require can(articles::Show) of reply.quoting;
        }
    }
    let reply = Reply { to: &DRAFT, quoting: DRAFT.into() };
    assert!(replies::Create.allows(&author(), &reply));
    assert!(!replies::Create.allows(&stranger(), &reply));
}
