//! Running a guard and its handler, and shaping their refusals.

use std::marker::PhantomData;
use std::pin::Pin;

use axum::extract::{FromRequest, OriginalUri};
use axum::http::StatusCode;
use axum::http::header::ACCEPT;
use axum::http::request::Parts;
use axum::middleware::{Next, from_fn};
use axum::response::{IntoResponse, Response};
use axum::routing::{MethodFilter, MethodRouter, on};

use super::router::Build;
use super::{Guard, Request};
use crate::options::{Asked, BODY_HEADERS, Options};
use crate::{Handler, Refusal};

pub type Endpoint<App> = MethodRouter<App>;
pub type Hook = dyn Fn(&Refusal, &Parts) -> Response + Send + Sync;

/// What axum asks of a router's state.
pub trait State: Clone + Send + Sync + 'static {}

impl<App: Clone + Send + Sync + 'static> State for App {}

/// A handler whose other arguments and result suit axum.
#[diagnostic::on_unimplemented(
    message = "this handler does not suit axum",
    note = "the arguments after the guard are extractors, of which only the last may read the body",
    note = "its future must be `Send`, and give something that is `IntoResponse`"
)]
pub trait Serves<Arguments, Marker, App>: Handler<Arguments> {
    fn endpoint(self, method: &'static str, options: &Options<Hook>) -> Endpoint<App>
    where
        Self::Guard: Guard<App>;
}

impl<H, Arguments: 'static, Marker: 'static, App> Serves<Arguments, Marker, App> for H
where
    H: Handler<Arguments, Rest: FromRequest<App, Marker>, Future: Send, Output: IntoResponse>
        + Send
        + Sync,
    App: Clone + Send + Sync + 'static,
{
    fn endpoint(self, method: &'static str, options: &Options<Hook>) -> Endpoint<App>
    where
        Self::Guard: Guard<App>,
    {
        let filter = match method {
            "GET" => MethodFilter::GET,
            "POST" => MethodFilter::POST,
            "PUT" => MethodFilter::PUT,
            "PATCH" => MethodFilter::PATCH,
            _ => MethodFilter::DELETE,
        };
        on(
            filter,
            Guarded {
                handler: self,
                options: options.clone(),
                types: PhantomData::<fn(Arguments, Marker)>,
            },
        )
    }
}

#[derive(Clone)]
struct Guarded<H, Types> {
    handler: H,
    options: Options<Hook>,
    types: Types,
}

impl<H, Arguments: 'static, Marker: 'static, App> axum::handler::Handler<(), App>
    for Guarded<H, PhantomData<fn(Arguments, Marker)>>
where
    H: Handler<
            Arguments,
            Guard: Guard<App>,
            Rest: FromRequest<App, Marker>,
            Future: Send,
            Output: IntoResponse,
        > + Send
        + Sync,
    App: Send + Sync + 'static,
{
    type Future = Pin<Box<dyn Future<Output = Response> + Send>>;

    fn call(self, request: axum::extract::Request, app: App) -> Self::Future {
        let Self { handler, options, types: PhantomData } = self;
        let head = (!options.is_none()).then(|| head(&request));
        let serve = async move {
            let (mut parts, body) = request.into_parts();
            let guard = match H::Guard::check(&mut Request::new(&mut parts, &app)).await {
                Ok(guard) => guard,
                Err(refusal) => return refusal.into_response(),
            };
            let running =
                match H::Rest::from_request(axum::extract::Request::from_parts(parts, body), &app)
                    .await
                {
                    Ok(rest) => handler.run(guard, rest),
                    Err(rejection) => return rejection.into_response(),
                };
            running.await.into_response()
        };
        match head {
            Some(head) => Box::pin(async move { shape(serve.await, &head, &options) }),
            None => Box::pin(serve),
        }
    }
}

pub(super) fn merged<App: Clone>(build: Vec<Build<App>>, options: &Options<Hook>) -> Endpoint<App> {
    build.into_iter().map(|build| build(options)).reduce(MethodRouter::merge).unwrap_or_default()
}

/// Shapes the refusals of a layer, before the layers around it see them.
pub(super) fn shaped<App: Clone + Send + Sync + 'static>(
    endpoint: Endpoint<App>,
    options: &Options<Hook>,
) -> Endpoint<App> {
    if options.is_none() {
        return endpoint;
    }
    let options = options.clone();
    endpoint.layer(from_fn(move |request: axum::extract::Request, next: Next| {
        let (head, options) = (head(&request), options.clone());
        async move { shape(next.run(request).await, &head, &options) }
    }))
}

/// The handler consumes the request, so the options get a copy.
fn head(request: &axum::extract::Request) -> Parts {
    let (mut head, ()) = axum::http::Request::new(()).into_parts();
    let original = request.extensions().get::<OriginalUri>();
    head.uri = original.map_or(request.uri(), |original| &original.0).clone();
    (head.method, head.version, head.headers) =
        (request.method().clone(), request.version(), request.headers().clone());
    head
}

fn shape(mut response: Response, head: &Parts, options: &Options<Hook>) -> Response {
    let Some(refusal) = response.extensions_mut().remove::<Refusal>() else { return response };
    let asked = Asked {
        method: head.method.as_str(),
        path_and_query: head.uri.path_and_query().map_or("", |path| path.as_str()),
        accept: head.headers.get(ACCEPT).map_or(b"", |accept| accept.as_bytes()),
    };
    let refusal = options.apply(refusal, &asked);
    let mut hooked = options.hook.as_ref().map(|hook| hook(&refusal, head));
    let plain = refusal.into_response();
    if let Some(hooked) = hooked.as_mut().filter(|hooked| hooked.status() == StatusCode::OK) {
        *hooked.status_mut() = plain.status();
    }
    let mut shaped = [plain].into_iter().chain(hooked).fold(response, replace);
    shaped.extensions_mut().remove::<Refusal>();
    shaped
}

/// Keeps the old headers that the new response does not set, such as cookies and `Location`.
fn replace(old: Response, mut new: Response) -> Response {
    let mut headers = old.into_parts().0.headers;
    for name in BODY_HEADERS {
        headers.remove(name);
    }
    headers.extend(std::mem::take(new.headers_mut()));
    *new.headers_mut() = headers;
    new
}
