//! Rules that reach through loaded parents.

use std::sync::Arc;

use acl::{Reason, Target};

use crate::magazine::{Article, DRAFT, LOCKED, Role, Section, User, global, holder, stranger};

#[derive(acl::Object)]
struct Comment {
    id: i64,
    #[acl(belongs_to = Article)]
    article_id: i64,
    article: Option<Box<Article>>,
}

fn comment(article_id: i64, article: Option<Article>) -> Comment {
    Comment { id: 1, article_id, article: article.map(Box::new) }
}

fn unloaded() -> [Comment; 2] {
    [comment(DRAFT.id, None), comment(DRAFT.id + 1, Some(DRAFT))]
}

acl::access_control! {
    policy comments(user: User, comment: Comment) {
        actions on comment: ByKey, ByPlace, Field, Let, Whole, Closure, Pattern, Macro;
        let parent = comment.article;

        allow all;
        deny Banned of comment.article to ByKey;
        deny Banned of comment.article.section to ByPlace;
        deny all to Field if comment.article.locked;
        deny all to Let if parent.locked;
        deny all to Whole if is_locked(comment.article.as_deref());
        deny all to Closure if comment.article.as_ref().is_some_and(|article| article.locked);
        deny all to Pattern if matches!(comment, Comment { article: Some(found), .. } if found.locked);
        deny all to Macro if vec![comment.article.as_deref()].into_iter().any(is_locked);
    }
}

fn is_locked(article: Option<&Article>) -> bool {
    article.is_some_and(|article| article.locked)
}

#[test]
fn rules_read_a_loaded_parent() {
    use comments::Action::{self, ByKey, ByPlace};

    assert_eq!(Action::allowed(None, &comment(DRAFT.id, Some(DRAFT))), Action::ALL);
    assert_eq!(Action::allowed(None, &comment(DRAFT.id, Some(LOCKED))), [ByKey, ByPlace]);
    let banned = holder(Role::Banned, Target::id::<Section>(DRAFT.section_id));
    assert!(!comments::ByPlace.allows(&banned, &comment(DRAFT.id, Some(DRAFT))));
}

#[test]
fn a_missing_or_wrong_parent_refuses_every_action_that_reaches_through_it() {
    for comment in unloaded() {
        for user in [None, Some(global(Role::Root))] {
            assert_eq!(comments::Action::allowed(&user, &comment), [comments::Action::ByKey]);
        }
        let explanation = comments::Field.explain(None, &comment);
        assert_eq!(explanation.reason(), Reason::UnloadedParent);
        assert!(explanation.to_string().contains("in `comment.article`"), "{explanation}");
        assert!(explanation.rules().iter().all(|rule| rule.outcome() == acl::Outcome::NotTried));
    }
}

#[test]
fn the_context_and_the_subject_are_held_to_the_same_check() {
    struct Reply<'a> {
        to: &'a Comment,
    }
    #[derive(acl::Subject)]
    struct Commenter {
        last: Arc<Comment>,
        #[acl(roles)]
        roles: Option<Role>,
    }
    acl::access_control! {
        policy replies(user: User, reply: Reply<'_>) {
            actions: Read, Place;
            allow all;
            deny all to Read if reply.to.article.locked;
            deny Banned of reply.to.article.section to Place;
        }
    }
    acl::access_control! {
        policy again(user: Commenter) {
            actions: Post;
            allow all;
            deny logged_in if is_locked(user.last.article.as_deref());
        }
    }
    let commenter = |last| Commenter { last: Arc::new(last), roles: None };
    let loaded = comment(DRAFT.id, Some(DRAFT));
    assert_eq!(replies::Action::allowed(None, &Reply { to: &loaded }), replies::Action::ALL);
    assert!(again::Post.allows(&commenter(loaded)) && again::Post.allows(None));
    for comment in unloaded() {
        assert_eq!(replies::Action::allowed(None, &Reply { to: &comment }), []);
        assert!(!again::Post.allows(&commenter(comment)));
    }
}

#[test]
fn a_scope_is_nothing_if_its_context_lacks_a_parent() {
    acl::access_control! {
        policy related(user: User, article: Article, comment: Comment) {
            actions on article: Show;
            scopes: Show;
            allow all if comment.article.as_ref().unwrap().section_id == article.section_id;
        }
    }
    assert!(related::Show.scope(None, &comment(DRAFT.id, Some(DRAFT))).contains(&LOCKED));
    for comment in unloaded() {
        let refusal = related::Show.scope(None, &comment).require().unwrap_err();
        assert_eq!(refusal.reason(), Reason::UnloadedParent);
    }
}

#[test]
fn a_parent_may_be_held_by_value() {
    #[derive(acl::Object)]
    struct Photo {
        id: i64,
        #[acl(belongs_to = Article)]
        article_id: i64,
        article: Article,
    }
    acl::access_control! {
        policy photos(user: User, photo: Photo) {
            actions on photo: Show;
            allow all unless photo.article.locked;
        }
    }
    let shows =
        |article_id, article| photos::Show.allows(None, &Photo { id: 1, article_id, article });
    assert_eq!(
        [shows(DRAFT.id, DRAFT), shows(DRAFT.id, LOCKED), shows(0, DRAFT)],
        [true, false, false]
    );
}

#[derive(acl::Object)]
struct Folder {
    id: u32,
    #[acl(belongs_to = Self, name = parent)]
    inside: Option<u32>,
    parent: Option<Arc<Folder>>,
    frozen: bool,
}

acl::access_control! {
    policy folders(user: User, folder: Folder) {
        actions on folder: Open, Write;

        allow Editor of folder.parent.parent to Open;
        allow all to Write;
        deny all to Write if folder.parent.as_ref().is_some_and(|parent| {
            parent.parent.as_ref().is_some_and(|grandparent| grandparent.frozen)
        });
    }
}

fn folder(id: u32, parent: Option<Folder>) -> Folder {
    let inside = parent.as_ref().map(|parent| parent.id);
    Folder { id, inside, parent: parent.map(Arc::new), frozen: false }
}

#[test]
fn nobody_holds_a_role_on_a_key_that_is_none() {
    let editor = holder(Role::Editor, Target::id::<Folder>(1));
    assert!(folders::Open.allows(&editor, &folder(3, Some(folder(2, Some(folder(1, None)))))));
    assert!(!folders::Open.allows(&editor, &folder(2, Some(folder(1, None)))));
    assert_eq!(folders::Open.explain(&editor, &folder(1, None)).reason(), Reason::DefaultDeny);
    assert!(folders::Open.allows(&global(Role::Root), &folder(1, None)));
}

#[test]
fn a_parent_reached_through_a_closure_must_be_loaded_too() {
    assert!(folders::Write.allows(&stranger(), &folder(2, Some(folder(1, None)))));
    let half_loaded = Folder { inside: Some(1), ..folder(2, None) };
    assert!(!folders::Write.allows(&stranger(), &folder(3, Some(half_loaded))));
}

#[test]
fn a_parent_without_a_key_is_refused() {
    let stale = Folder { inside: None, ..folder(2, Some(folder(1, None))) };
    assert_eq!(folders::Write.explain(None, &stale).reason(), Reason::UnloadedParent);
}

/// Something like a web framework's `Json<T>`.
struct Wrapper<T>(T);

impl<T> std::ops::Deref for Wrapper<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

struct Thread<'a> {
    first: &'a Comment,
    wrapped: Wrapper<Arc<Comment>>,
    pinned: Option<Comment>,
    all: Vec<Comment>,
}

impl Thread<'_> {
    fn latest(&self) -> &Comment {
        self.first
    }
}

macro_rules! same {
    ($value:expr) => {
        $value
    };
}

acl::access_control! {
    #[allow(clippy::needless_borrow, clippy::needless_return)]
    policy threads(user: User, thread: Thread<'_>) {
        actions: Let, Block, Pattern, Optional, Each, Index, Call, Wrapped, Macro, Tuple, Chain, Guard, Unless;
        let first = &thread.pinned;

        allow all;
        deny all to Let if first.as_ref().is_some_and(|c| is_locked(c.article.as_deref()));
        deny all to Block if { let c = &thread.all[0]; is_locked(c.article.as_deref()) };
        deny all to Pattern if matches!(thread.pinned, Some(Comment { article: Some(ref a), .. }) if a.locked);
        deny all to Optional if thread.pinned.as_ref().is_some_and(|c| is_locked(c.article.as_deref()));
        deny all to Each if thread.all.iter().any(|c| c.id > 0 && is_locked(c.article.as_deref()));
        deny all to Index if is_locked(thread.all[0].article.as_deref());
        deny all to Call if is_locked(thread.latest().article.as_deref());
        deny all to Wrapped if is_locked(thread.wrapped.article.as_deref());
        deny all to Macro if same!(is_locked(thread.wrapped.article.as_deref()));
        deny all to Tuple if match (&thread.pinned, 1) { (Some(c), 1) => is_locked(c.article.as_deref()), _ => false };
        deny all to Chain if let Some(c) = thread.all.first() && let Some(a) = &c.article && a.locked;
        deny all to Guard if matches!(thread.all.last(), Some(c) if is_locked(c.article.as_deref()));
        deny all to Unless unless thread.all.iter().all(|c| { return !is_locked(c.article.as_deref()) });
    }
}

#[test]
fn an_unloaded_parent_switches_no_deny_off_however_it_is_reached() {
    let allowed = |make: fn() -> Comment| {
        let thread = Thread {
            first: &make(),
            wrapped: Wrapper(make().into()),
            pinned: Some(make()),
            all: vec![make()],
        };
        threads::Action::allowed(None, &thread)
    };
    assert_eq!(allowed(|| comment(DRAFT.id, Some(DRAFT))), threads::Action::ALL);
    assert_eq!(allowed(|| comment(DRAFT.id, Some(LOCKED))), []);
    assert_eq!(allowed(|| comment(DRAFT.id, None)), []);
    assert_eq!(allowed(|| comment(DRAFT.id + 1, Some(DRAFT))), []);
}

#[test]
fn a_relation_in_the_context_goes_by_its_key_behind_any_pointer() {
    acl::access_control! {
        policy replies(user: User, thread: Thread<'_>) {
            actions: Borrowed, Wrapped;
            allow all;
            deny Banned of thread.first.article to Borrowed;
            deny Banned of thread.wrapped.article to Wrapped;
        }
    }
    let stale = || comment(5, Some(DRAFT));
    let thread =
        Thread { first: &stale(), wrapped: Wrapper(stale().into()), pinned: None, all: vec![] };
    assert_eq!(
        replies::Action::allowed(&holder(Role::Banned, Target::id::<Article>(5)), &thread),
        []
    );
    assert_eq!(
        replies::Action::allowed(&holder(Role::Banned, &DRAFT), &thread),
        replies::Action::ALL
    );
}
