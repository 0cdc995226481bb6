//! Requests per second on loopback, for a guarded route and the same route checked by hand.
//!
//! The loaders read no database, so that the guard's own cost shows as much as it can.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};

use acl::web::{Refusal, actix as on_actix, axum as on_axum};
use acl::{Roles, Target};
use acl_benches::timing::{Entry, medians};
use actix_web::{HttpRequest, HttpServer, web};

const CONNECTIONS: usize = 32;
const ROUNDS: usize = 50;
const RUNS: usize = 21;
const PATH: &str = "/articles/{id}";

#[derive(Clone, Copy, acl::Role)]
enum Role {
    Editor,
}

#[derive(acl::Subject)]
struct User {
    id: i64,
    #[acl(roles)]
    roles: Roles<Role>,
}

#[derive(acl::Object)]
struct Article {
    id: i64,
    published: bool,
}

acl::access_control! {
    policy articles(user: User, article: Article) {
        actions on article: Show;

        allow all if article.published;
        allow Editor of article;
    }
}

#[derive(Clone)]
struct App;

fn user(header: Option<&[u8]>) -> Option<User> {
    let mut user = User { id: str::from_utf8(header?).ok()?.parse().ok()?, roles: Roles::empty() };
    user.roles.grant(Role::Editor, Target::id::<Article>(7));
    Some(user)
}

fn article(id: i64) -> Option<Article> {
    (id < 100).then_some(Article { id, published: false })
}

fn by_hand(user: Option<&User>, id: i64) -> Option<String> {
    let article = article(id)?;
    let is_allowed =
        article.published || user.is_some_and(|user| user.roles.has(Role::Editor, &article));
    is_allowed.then(|| format!("article {}.", article.id))
}

#[acl::authorize(articles::Show)]
async fn guarded(#[object] article: Article) -> String {
    format!("article {}.", article.id)
}

macro_rules! loaders {
    ($framework:ident, |$request:ident| $headers:expr) => {
        impl $framework::LoadSubject<App> for User {
            async fn load(
                $request: &mut $framework::Request<'_, App>,
            ) -> Result<Option<Self>, Refusal> {
                Ok(user($headers.get("x-user").map(AsRef::as_ref)))
            }
        }

        impl $framework::LoadObject<App> for Article {
            type Key = i64;
            const PARAMETER: &str = "id";

            async fn load(
                id: i64,
                _: &mut $framework::Request<'_, App>,
            ) -> Result<Option<Self>, Refusal> {
                Ok(article(id))
            }
        }
    };
}
loaders!(on_axum, |request| request.parts().headers);
loaders!(on_actix, |request| request.http().headers());

#[derive(Clone, Copy, PartialEq)]
enum Check {
    ByHand,
    Guard,
    GuardWithAnOption,
}

fn serve_axum(listener: TcpListener, check: Check) {
    let router = if check == Check::ByHand {
        let handler = async |axum::extract::Path(id), request: axum::extract::Request| {
            let user = user(request.headers().get("x-user").map(AsRef::as_ref));
            by_hand(user.as_ref(), id).ok_or(axum::http::StatusCode::FORBIDDEN)
        };
        axum::Router::new().route(PATH, axum::routing::get(handler))
    } else {
        let router = on_axum::Router::new().route(PATH, on_axum::get(guarded));
        let router = if check == Check::Guard { router } else { router.hide_forbidden() };
        router.with_state(App).into_router().unwrap()
    };
    listener.set_nonblocking(true).unwrap();
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    runtime
        .block_on(async { axum::serve(tokio::net::TcpListener::from_std(listener)?, router).await })
        .unwrap();
}

fn serve_actix(listener: TcpListener, check: Check) {
    let server = HttpServer::new(move || {
        if check == Check::ByHand {
            let handler = async |id: web::Path<i64>, request: HttpRequest| {
                by_hand(user(request.headers().get("x-user").map(AsRef::as_ref)).as_ref(), *id)
            };
            return actix_web::App::new().route(PATH, web::get().to(handler));
        }
        let router = on_actix::Router::new().route(PATH, on_actix::get(guarded));
        let router = if check == Check::Guard { router } else { router.hide_forbidden() };
        actix_web::App::new()
            .service(router.with_state(web::Data::new(App)).into_resources().unwrap())
    });
    let serving = async { server.workers(1).disable_signals().listen(listener)?.run().await };
    actix_web::rt::System::new().block_on(serving).unwrap();
}

/// Keeps a request open on each connection, so that the server's one thread is the limit.
fn load(streams: &mut [TcpStream]) {
    const REQUEST: &[u8] =
        b"GET /articles/7 HTTP/1.1\r\nhost: localhost\r\naccept: */*\r\nx-user: 3\r\n\r\n";
    let mut reply = [0; 512];
    for round in 0..=ROUNDS {
        for stream in &mut *streams {
            if round > 0 {
                let length = stream.read(&mut reply).unwrap();
                assert!(reply[..length].ends_with(b"article 7."));
            }
            if round < ROUNDS {
                stream.write_all(REQUEST).unwrap();
            }
        }
    }
}

fn main() {
    for (name, serve) in
        [("axum", serve_axum as fn(TcpListener, Check)), ("actix-web", serve_actix)]
    {
        let mut clients = [Check::ByHand, Check::Guard, Check::GuardWithAnOption].map(|check| {
            let listener = TcpListener::bind("127.0.0.1:0").unwrap();
            let address = listener.local_addr().unwrap();
            std::thread::spawn(move || serve(listener, check));
            [(); CONNECTIONS].map(|()| TcpStream::connect(address).unwrap())
        });
        let runs = [(); RUNS].map(|()| {
            medians(
                clients
                    .each_mut()
                    .map(|streams| Entry::new(CONNECTIONS * ROUNDS, || load(streams))),
            )
        });
        let middle = |figure: fn([f64; 3]) -> f64| {
            let mut figures = runs.map(figure);
            figures.sort_by(f64::total_cmp);
            figures[RUNS / 2]
        };
        println!(
            "{name}: by hand {:.0}/s; guarded {:.2} of that; with a router option {:.2}",
            middle(|[hand, ..]| 1e9 / hand),
            middle(|[hand, guarded, _]| hand / guarded),
            middle(|[hand, _, with_option]| hand / with_option),
        );
    }
}
