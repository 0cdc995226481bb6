//! The application that both frameworks serve: clients, and their notes.

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::SeqCst;

use acl::{Roles, Target};

#[derive(Clone, Copy, acl::Role)]
pub enum Role {
    Admin,
    Owner,
}

/// It is not `Clone`, and handlers still own one.
#[derive(acl::Subject)]
pub struct User {
    pub id: i64,
    #[acl(roles)]
    roles: Roles<Role>,
}

#[derive(acl::Object)]
pub struct Client {
    pub id: i64,
}

#[derive(acl::Object, acl::Assignable)]
pub struct Note {
    pub id: i64,
    #[acl(belongs_to = Client)]
    pub client_id: i64,
    #[assignable(values = ["open", "locked", "secret"])]
    pub state: String,
}

pub struct Tag(pub String);

/// Its parameter is `id`, as a note's is.
pub struct Team;

acl::access_control! {
    pub policy clients(user: User, client: Client) {
        actions: Index;
        actions on client: Show;

        allow logged_in to Index;
        allow Owner of client to Show;
    }
}

acl::access_control! {
    pub policy notes(user: User, note: Note) {
        actions on note: Show, Update;
        scopes: Show, Update;

        allow Admin;
        allow Owner of note.client;
        allow all to Show if note.state == "open";
        deny all to Update if note.state == "locked" because "the note is locked";
    }
}

acl::access_control! {
    /// It trusts that the note belongs to the client.
    pub policy filed(user: User, note: Note, client: Client) {
        actions on note: Print;

        allow Owner of client;
    }
}

acl::access_control! {
    pub policy tags(user: User, tag: Tag) {
        actions on tag: Show;

        allow all;
    }
}

acl::access_control! { pub policy teams(user: User, team: Team) { actions on team: Show; allow all; } }
acl::access_control! { pub policy shared(user: User, note: Note, team: Team) { actions on note: Show; allow all; } }

/// Another application, to which everyone is the admin.
pub struct Lax;

#[derive(Clone, Default)]
pub struct App(pub Arc<Counts>);

#[derive(Default)]
pub struct Counts {
    pub subjects: AtomicU32,
    pub extractors: AtomicU32,
    pub handlers: AtomicU32,
}

impl App {
    /// User 9 is the admin, and any other owns the client with their id.
    pub async fn user(&self, header: &str) -> io::Result<Option<User>> {
        self.0.subjects.fetch_add(1, SeqCst);
        // Other requests and extractors get their chance to overtake.
        tokio::time::sleep(std::time::Duration::from_millis(2)).await;
        if header.is_empty() {
            return Ok(None);
        }
        let id = header.parse().map_err(|_| io::Error::other("the password is swordfish"))?;
        let mut roles = Roles::empty();
        match id {
            9 => roles.grant(Role::Admin, Target::global()),
            _ => roles.grant(Role::Owner, Target::id::<Client>(id)),
        };
        Ok(Some(User { id, roles }))
    }

    pub fn handled(&self) {
        self.0.handlers.fetch_add(1, SeqCst);
    }
}

/// Client 1 has the notes 1 to 3, and client 2 has note 4.
pub fn note(id: i64) -> io::Result<Option<Note>> {
    let (client_id, state) = match id {
        1 => (1, "open"),
        2 => (1, "locked"),
        3 => (1, "secret"),
        4 => (2, "secret"),
        13 => return Err(io::Error::other("the password is swordfish")),
        _ => return Ok(None),
    };
    Ok(Some(Note { id, client_id, state: state.into() }))
}

pub struct Power(pub Option<Arc<User>>);

#[acl::powers(visitor = self.0.is_none())]
impl Power {
    #[power]
    pub fn dashboard(&self) -> io::Result<bool> {
        self.0.as_ref().map_or(Ok(false), |user| Ok(note(user.id)?.is_none()))
    }
}

/// A guard that is made from a power.
pub struct Dashboard;

/// An extractor that counts its starts.
pub struct Counted;

/// The loaders, handlers and routes. They name what each framework's module imports.
macro_rules! application {
    () => {
        use acl::web::{Authorized, Check, Parent, Public, Refusal, Scoped};
        use std::sync::atomic::Ordering::SeqCst;

        use super::model::{
            self, App, Client, Counted, Dashboard, Lax, Note, Power, Tag, Team, User, clients,
            filed, notes, shared, tags, teams,
        };

        impl LoadSubject<App> for User {
            async fn load(request: &mut Request<'_, App>) -> Result<Option<Self>, Refusal> {
                Ok(request.app().user(&user_header(request)).await?)
            }
        }

        impl LoadObject<App> for Client {
            type Key = i64;
            const PARAMETER: &str = "client_id";
            const PARENTS: &[Parent<Self>] = &[Parent::unchecked("id")];

            async fn load(id: i64, _: &mut Request<'_, App>) -> Result<Option<Self>, Refusal> {
                Ok(Some(Self { id }))
            }
        }

        impl LoadContext<App> for Client {
            async fn load(request: &mut Request<'_, App>) -> Result<Self, Refusal> {
                request.object().await
            }
        }

        impl LoadObject<App> for Note {
            type Key = i64;
            const PARAMETER: &str = "id";
            const PARENTS: &[Parent<Self>] =
                &[Parent::key("client_id", |note| &note.client_id), Parent::unchecked("language")];

            async fn load(id: i64, _: &mut Request<'_, App>) -> Result<Option<Self>, Refusal> {
                Ok(model::note(id)?)
            }
        }

        impl LoadObject<App> for Tag {
            type Key = String;
            const PARAMETER: &str = "tag";

            async fn load(name: String, _: &mut Request<'_, App>) -> Result<Option<Self>, Refusal> {
                Ok(Some(Self(name)))
            }
        }

        impl LoadSubject<Lax> for User {
            async fn load(_: &mut Request<'_, Lax>) -> Result<Option<Self>, Refusal> {
                Ok(App::default().user("9").await?)
            }
        }

        impl LoadObject<App> for Team {
            type Key = i64;
            const PARAMETER: &str = "id";

            async fn load(_: i64, _: &mut Request<'_, App>) -> Result<Option<Self>, Refusal> {
                Ok(Some(Self))
            }
        }

        impl LoadContext<App> for Team {
            async fn load(request: &mut Request<'_, App>) -> Result<Self, Refusal> {
                request.object().await
            }
        }

        struct AskedLax;

        impl Guard<App> for AskedLax {
            async fn check(request: &mut Request<'_, App>) -> Result<Self, Refusal> {
                for_app(request, &Lax).subject::<User>().await?;
                Ok(Self)
            }
        }

        pub fn sharing_a_parameter() -> Router<App> {
            let both = async |_: (Authorized<teams::Show>, Authorized<notes::Show>)| "both";
            Router::new().route("/{id}", get(both))
        }

        impl Guard<App> for Dashboard {
            async fn check(request: &mut Request<'_, App>) -> Result<Self, Refusal> {
                Power(request.subject().await?).require_dashboard()?;
                Ok(Self)
            }

            fn checks() -> Vec<Check> {
                vec![Check::named("dashboard")]
            }
        }

        async fn health(_: Public) -> &'static str {
            "well"
        }

        pub async fn show(note: Authorized<notes::Show>, app: State<App>) -> String {
            app.handled();
            format!("note {} for {:?}", note.id, note.subject().map(|user| user.id))
        }

        #[acl::authorize(notes::Update)]
        async fn update(
            app: State<App>,
            #[object] mut note: Note,
            #[subject] user: User,
            _: Counted,
            Json(state): Json<String>,
        ) -> Result<String, acl::Invalid> {
            app.handled();
            note.state = state;
            note.validate_assignable(None)?;
            Ok(format!("{} by {}", note.state, user.id))
        }

        /// It decides again by hand.
        #[acl::authorize(notes::Show)]
        async fn destroy(
            #[subject] user: Option<User>,
            #[object] note: &Note,
        ) -> Result<&'static str, acl::Denied> {
            notes::Update.authorize(&user, note)?;
            Ok("gone")
        }

        #[acl::authorize(notes::Show)]
        async fn follow(#[subject] user: &User) -> String {
            format!("followed by {}", user.id)
        }

        async fn index((_, scope): (Authorized<clients::Index>, Scoped<notes::Update>)) -> String {
            scope.to_string()
        }

        #[acl::authorize(notes::Show)]
        async fn nested(
            #[guard] client: Authorized<clients::Show>,
            #[subject] user: Option<&User>,
            #[object] note: Note,
        ) -> String {
            format!("{} {} {:?}", client.id, note.id, user.map(|user| user.id))
        }

        #[acl::authorize(filed::Print)]
        async fn print(#[context] client: Client, #[object] Note { id, .. }: Note) -> String {
            format!("{} {id}", client.id)
        }

        async fn stated(_: Public, code: Path<u16>) -> Result<String, Refusal> {
            Err(Refusal::with_status(*code, "as asked"))
        }

        pub fn plain() -> Router<App> {
            let notes = Router::new()
                .route("/", get(index))
                .route("/{id}", get(show).patch(update))
                .route("/{id}", delete(destroy))
                .route("/{id}/follow", post(follow));
            let of_a_client = Router::new().route("/notes/{id}", get(nested).put(print));
            let others = Router::new()
                .route("/health", get(health))
                .route("/mine", get(async |scope: Scoped<notes::Update>| scope.to_string()))
                .route("/dashboard", get(async |_: Dashboard| "figures"))
                .route("/tags/{tag}", get(async |tag: Authorized<tags::Show>| tag.into_object().0))
                .route("/in/{language}/notes/{id}", get(show))
                .route("/late/{id}/{client_id}", put(print))
                .route("/shared/{id}", get(async |_: Authorized<shared::Show>| "shared"))
                .route("/lax/{id}", get(async |_: (AskedLax, Authorized<notes::Show>)| "lax"))
                .route("/status/{code}", get(stated));
            Router::new()
                .nest("/notes", notes)
                .nest("/clients/{client_id}/", of_a_client)
                .merge(others)
        }

        pub fn router() -> Router<App> {
            // Options are set before, after and around the routes that they hold for.
            let hooked = Router::new().nest("/hidden", plain().hide_forbidden()).merge(plain());
            Router::new()
                .merge(plain())
                .nest("/own", plain().with_state(own_state()))
                .nest("/hidden", Router::new().hide_forbidden().merge(plain()))
                .nest("/site", plain().sign_in_page("/sign-in"))
                .nest("/private", plain().hide_forbidden().sign_in_page("/sign-in?by=mail"))
                .nest(
                    "/hooked",
                    with_hook(hooked.nest("/closed", closed(plain())).sign_in_page("/sign-in")),
                )
        }
    };
}
pub(super) use application;
