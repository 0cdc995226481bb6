use std::future::{Ready, ready};
use std::net::TcpListener;

use acl::web::actix::{
    Guard, LoadContext, LoadObject, LoadSubject, Request, Router, delete, get, post, put,
};
use actix_web::body::BoxBody;
use actix_web::dev::{Payload, ServiceRequest, ServiceResponse};
use actix_web::middleware::{Next, from_fn};
use actix_web::web::{self, Data as State, Json, Path};
use actix_web::{Error, FromRequest, HttpRequest, HttpResponse, HttpServer};

super::model::application!();

fn user_header(request: &Request<'_, App>) -> String {
    request.http().headers().get("x-user").unwrap().to_str().unwrap().to_owned()
}

fn for_app<'a, Other>(request: &mut Request<'a, App>, app: &'a Other) -> Request<'a, Other> {
    Request::new(request.http(), app)
}

fn own_state() -> State<App> {
    State::default()
}

impl FromRequest for Counted {
    type Error = Error;
    type Future = Ready<Result<Self, Error>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        request.app_data::<State<App>>().unwrap().0.extractors.fetch_add(1, SeqCst);
        ready(Ok(Self))
    }
}

fn with_hook(router: Router<App>) -> Router<App> {
    router.on_refusal(|refusal, request| {
        HttpResponse::Ok().body(format!("{}: {refusal}", request.uri))
    })
}

fn closed(router: Router<App>) -> Router<App> {
    router.wrap(from_fn(async |_: ServiceRequest, _: Next<BoxBody>| {
        Err::<ServiceResponse, _>(Refusal::forbidden().into())
    }))
}

#[acl::authorize(notes::Update, actix = App)]
async fn native(
    #[subject] user: User,
    app: State<App>,
    _: Counted,
    Json(state): Json<String>,
) -> String {
    app.handled();
    format!("{state} by {}", user.id)
}

pub fn serve(listener: TcpListener, app: App) {
    let app = State::new(app);
    let server = HttpServer::new(move || {
        let guarded = router().wrap(actix_cors::Cors::permissive()).with_state(app.clone());
        let paths = ["/native/{id}", "/native/{other}/{id}", "/native"];
        let native = web::resource(paths).app_data(app.clone()).patch(native);
        actix_web::App::new().service(guarded.into_resources().unwrap()).service(native)
    });
    let serving = async { server.workers(2).disable_signals().listen(listener)?.run().await };
    actix_web::rt::System::new().block_on(serving).unwrap();
}

pub fn problem_with(paths: &[&str]) -> String {
    let router = paths.iter().fold(Router::new(), |router, path| router.route(path, get(show)));
    router.with_state(State::default()).into_resources().err().unwrap().to_string()
}
