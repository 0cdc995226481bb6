//! A parent that is not loaded is noticed wherever it hides, and is named as the cause of a refusal.

use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

use acl::Reason;

use crate::magazine::{Article, DRAFT, LOCKED, Role, User, global, stranger};

#[derive(acl::Object)]
struct Comment {
    id: i64,
    #[acl(belongs_to = Article, name = about)]
    article_id: i64,
    about: Option<Article>,
}

fn comment(about: Option<Article>) -> Comment {
    Comment { id: 1, article_id: DRAFT.id, about }
}

fn is_locked(article: Option<&Article>) -> bool {
    article.is_some_and(|article| article.locked)
}

/// An object in its own right, whose other fields are those of the comment.
#[derive(acl::Object)]
struct Pinned {
    id: i64,
    comment: Comment,
}

impl Deref for Pinned {
    type Target = Comment;

    fn deref(&self) -> &Comment {
        &self.comment
    }
}

type Four<T> = Box<Rc<Arc<Box<T>>>>;

#[expect(clippy::unnecessary_box_returns, reason = "only the number of pointers matters")]
fn four<T>(value: T) -> Four<T> {
    Box::new(Rc::new(Arc::new(Box::new(value))))
}

#[test]
fn pointers_and_wrappers_do_not_hide_it() {
    struct Page {
        five: Four<Box<Comment>>,
        eight: Four<Four<Comment>>,
        pinned: Pinned,
        list: Vec<Four<Box<Pinned>>>,
    }
    acl::access_control! {
        policy pages(user: User, page: Page) {
            actions: Five, Eight, Pinned, Listed;
            allow all;
            deny all to Five if is_locked(page.five.about.as_ref());
            deny all to Eight if is_locked(page.eight.about.as_ref());
            deny all to Pinned if is_locked(page.pinned.about.as_ref());
            deny all to Listed if page.list.iter().any(|pin| is_locked(pin.about.as_ref()));
        }
    }
    let reasons = |about: fn() -> Option<Article>| {
        let pinned = || Pinned { id: 1, comment: comment(about()) };
        let page = Page {
            five: four(comment(about()).into()),
            eight: four(four(comment(about()))),
            pinned: pinned(),
            list: vec![four(pinned().into())],
        };
        pages::Action::ALL
            .iter()
            .map(|action| action.explain(None, &page).reason())
            .collect::<Vec<_>>()
    };
    assert_eq!(reasons(|| Some(DRAFT)), [Reason::Allow; 4]);
    assert_eq!(reasons(|| Some(LOCKED)), [Reason::Deny; 4]);
    assert_eq!(reasons(|| None), [Reason::UnloadedParent; 4]);
}

#[derive(acl::Object)]
struct Vote {
    id: i64,
    #[acl(belongs_to = Comment)]
    comment_id: i64,
    comment: Comment,
}

acl::access_control! {
    policy comments(user: User, comment: Comment) {
        actions on comment: Show;
        allow all unless comment.about.locked;
    }
}

acl::access_control! {
    policy votes(user: User, vote: Vote) {
        actions on vote: Show, Cast, Count;
        allow can(comments::Show) of vote.comment to Show;
        allow Admin to Show;
        allow all to Cast;
        require can(comments::Show) of vote.comment to Cast because "the comment is hidden";
        allow can(votes::Show) of vote to Count;
        deny Banned;
    }
}

#[test]
fn can_passes_on_that_its_own_parent_is_not_loaded() {
    let vote = |about| Vote { id: 1, comment_id: 1, comment: comment(about) };
    let reasons = |user: User, about| {
        let vote = vote(about);
        let reasons = votes::Action::ALL.iter().map(|action| {
            let explanation = action.explain(&user, &vote);
            assert_eq!(explanation.is_allowed(), action.allows(&user, &vote));
            explanation.reason()
        });
        reasons.collect::<Vec<_>>()
    };
    assert_eq!(reasons(stranger(), None), [Reason::UnloadedParent; 3]);
    assert_eq!(
        reasons(stranger(), Some(LOCKED)),
        [Reason::DefaultDeny, Reason::Require, Reason::DefaultDeny]
    );
    // Another rule may still allow, and a rule that refuses whatever is loaded is still the cause.
    assert_eq!(
        reasons(global(Role::Admin), None),
        [Reason::Allow, Reason::UnloadedParent, Reason::Allow]
    );
    assert_eq!(reasons(global(Role::Banned), None), [Reason::Deny; 3]);

    let explanation = votes::Count.explain(None, &vote(None)).to_string();
    assert!(explanation.contains("in `comment.about`"), "{explanation}");
    let denied = votes::Cast.authorize(None, &vote(None)).unwrap_err();
    assert_eq!(
        (denied.reason(), denied.because()),
        (Reason::UnloadedParent, Some("the comment is hidden"))
    );
}

#[test]
fn a_scope_with_no_access_names_it_too() {
    struct Thread {
        first: Comment,
        all: Vec<Comment>,
    }
    acl::access_control! {
        policy related(user: User, article: Article, thread: Thread) {
            actions on article: Can, Listed, Compared, Nested;
            scopes: Can, Listed, Compared, Nested;
            allow can(comments::Show) of thread.first to Can;
            allow all to Listed, Compared;
            deny all to Listed if thread.all.iter().any(|each| is_locked(each.about.as_ref()));
            deny all to Compared if article.locked == is_locked(thread.all[0].about.as_ref());
            allow can(related::Listed) of article to Nested;
            deny Banned;
        }
    }
    let reasons = |user: User, about: fn() -> Option<Article>| {
        let thread = Thread { first: comment(about()), all: vec![comment(about())] };
        let scopes = [
            related::Can.scope(&user, &thread),
            related::Listed.scope(&user, &thread),
            related::Compared.scope(&user, &thread),
            related::Nested.scope(&user, &thread),
        ];
        scopes.map(|scope| scope.require().err().map(|denied| denied.reason()))
    };
    assert_eq!(reasons(stranger(), || Some(DRAFT)), [None; 4]);
    assert_eq!(reasons(stranger(), || None), [Some(Reason::UnloadedParent); 4]);
    assert_eq!(reasons(global(Role::Banned), || None), [Some(Reason::Deny); 4]);
}
