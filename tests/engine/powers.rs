use std::collections::HashSet;
use std::io;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use acl::{Memo, PowerError, Reason, Scope};

#[derive(Clone, Copy, acl::Role)]
enum Role {
    Admin,
}

#[derive(acl::Subject)]
struct User {
    id: i64,
    #[acl(roles)]
    role: Option<Role>,
}

#[derive(Debug, acl::Object)]
struct Note {
    id: i64,
    owner_id: i64,
    client_id: i64,
}

acl::access_control! {
    policy notes(user: User, note: Note) {
        actions on note: Show;
        scopes: Show;

        allow Admin;
        allow logged_in if note.owner_id == user.id;
    }
}

#[derive(Default)]
struct Power {
    user: Option<User>,
    memo: Memo,
    calls: AtomicU32,
}

#[acl::powers(memo = memo, visitor = self.user.is_none())]
impl Power {
    fn of(id: i64, role: Option<Role>) -> Self {
        Self { user: Some(User { id, role }), ..Self::default() }
    }

    #[power]
    fn dashboard(&self) -> bool {
        self.calls.fetch_add(1, Relaxed);
        self.user.as_ref().is_some_and(|user| user.role.is_some())
    }

    #[power]
    fn notes(&self) -> Scope<Note> {
        notes::Show.scope(self.user.as_ref())
    }

    #[power]
    fn client_notes(&self, client: i64) -> Option<Scope<Note>> {
        (client > 0).then(|| self.notes().and(acl::scope!(|note: Note| note.client_id == client)))
    }

    #[power]
    fn tags(&self) -> Option<HashSet<String>> {
        self.user.as_ref().map(|_| self.dashboard().then(|| "urgent".into()).into_iter().collect())
    }

    #[power(contains = is_folder)]
    fn folders(&self, root: &str) -> Vec<String> {
        self.user.iter().map(|user| format!("{root}/{}/", user.id)).collect()
    }

    fn is_folder(&self, root: &str, path: &str) -> bool {
        self.folders(root).iter().any(|folder| path.starts_with(folder))
    }

    #[power(fresh)]
    fn ticks(&self) -> std::ops::Range<u32> {
        0..self.calls.fetch_add(1, Relaxed)
    }

    /// Fails at first.
    #[power]
    async fn projects(&self) -> io::Result<Option<Vec<i64>>> {
        let calls = self.calls.fetch_add(1, Relaxed);
        tokio::task::yield_now().await;
        if calls == 0 {
            return Err(io::Error::other("it is down"));
        }
        Ok(self.user.as_ref().map(|user| vec![user.id]))
    }
}

const NOTE: Note = Note { id: 1, owner_id: 7, client_id: 3 };

#[test]
fn a_flag_is_asked_and_required() {
    assert!(Power::of(1, Some(Role::Admin)).has_dashboard());
    assert!(Power::of(1, Some(Role::Admin)).require_dashboard().is_ok());
    let denied = Power::of(1, None).require_dashboard().unwrap_err();
    assert_eq!(denied.to_string(), "you have no access to dashboard");
    assert_eq!((denied.reason(), denied.is_visitor()), (Reason::NoPower, false));
    assert_eq!((denied.policy(), denied.action()), ("Power", "dashboard"));
    assert!(Power::default().require_dashboard().unwrap_err().is_visitor());
}

#[test]
fn none_differs_from_empty() {
    let (admin, user, visitor) =
        (Power::of(1, Some(Role::Admin)), Power::of(1, None), Power::default());
    assert!(user.has_tags() && user.require_tags().unwrap().is_empty());
    assert!(!visitor.has_tags() && visitor.require_tags().is_err());
    assert!(admin.tags_contains("urgent") && admin.require_tags_contains("urgent").is_ok());
    assert!(!user.tags_contains("urgent") && !visitor.tags_contains("urgent"));
    assert!(admin.require_tags_contains("other").is_err());
}

#[test]
fn a_scope_holds_records_and_keeps_its_policys_refusal() {
    let (owner, other) = (Power::of(7, None), Power::of(8, None));
    assert!(owner.notes_contains(&NOTE) && other.has_notes() && !other.notes_contains(&NOTE));
    assert_eq!(Power::default().require_notes().unwrap_err().policy(), "notes");
    assert!(owner.client_notes_contains(3, &NOTE) && !owner.client_notes_contains(4, &NOTE));
    assert!(owner.has_client_notes(4) && !owner.has_client_notes(0));
    assert!(other.require_client_notes_contains(3, &NOTE).is_err());
}

#[test]
fn a_written_item_test_replaces_the_generated_one() {
    let power = Power::of(7, None);
    assert!(
        power.folders_contains("home", "home/7/a") && !power.folders_contains("home", "home/8/")
    );
    assert!(power.require_folders_contains("home", "home/7/a").is_ok());
    assert!(power.require_folders_contains("work", "home/7/a").is_err());
}

#[test]
fn a_power_is_computed_once_until_cleared() {
    let mut power = Power::of(1, Some(Role::Admin));
    std::thread::scope(|threads| {
        for _ in 0..4 {
            threads.spawn(|| assert!(power.dashboard() && power.tags_contains("urgent")));
        }
    });
    power.user = None;
    assert!(power.has_dashboard());
    assert_eq!(power.calls.load(Relaxed), 1);
    assert!(!Power { memo: power.memo.clone(), ..Power::default() }.has_dashboard());
    power.memo.clear();
    assert!(!power.has_dashboard());
    assert_eq!([power.ticks(), power.ticks()], [0..2, 0..3]);
}

#[tokio::test]
async fn a_failure_is_no_refusal_and_is_not_remembered() {
    let power = Power::of(7, None);
    assert!(matches!(power.require_projects().await, Err(PowerError::Failed(_))));
    let (has, holds, other) = tokio::join!(
        power.has_projects(),
        power.projects_contains(&7),
        power.require_projects_contains(&8)
    );
    assert!(has.unwrap() && holds.unwrap() && matches!(other, Err(PowerError::Denied(_))));
    assert_eq!(power.calls.load(Relaxed), 2);
}

#[tokio::test]
async fn a_cancelled_power_blocks_no_later_call() {
    let power = Power::of(7, None);
    tokio::select! {
        biased;
        _ = power.projects() => panic!("it yields first"),
        () = std::future::ready(()) => {}
    }
    let later = tokio::spawn(async move { power.require_projects().await });
    assert_eq!(later.await.unwrap().unwrap(), [7]);
}

#[tokio::test]
async fn powers_are_asked_by_name() {
    let power = Power::of(7, None);
    assert_eq!(Power::POWERS, ["dashboard", "notes", "tags", "ticks", "projects"]);
    assert!(matches!(power.has_power("projects").await, Err(PowerError::Failed(_))));
    assert!(
        power.has_power("notes").await.unwrap() && !power.has_power("dashboard").await.unwrap()
    );
    assert!(matches!(power.require_power("dashboard").await, Err(PowerError::Denied(_))));
    for name in ["Notes", "client_notes", "is_folder", ""] {
        let error = power.has_power(name).await.unwrap_err();
        assert!(matches!(error, PowerError::Unknown { name: asked, .. } if asked == name));
    }
}
