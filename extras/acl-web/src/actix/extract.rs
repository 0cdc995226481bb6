use std::any::type_name;
use std::fmt;
use std::marker::PhantomData;
use std::pin::Pin;

use actix_web::dev::Payload;
use actix_web::web::Data;
use actix_web::{Error, FromRequest, HttpRequest};

use super::{Guard, Request};
use crate::Refusal;

/// The guard `G` as an extractor, for actix-web's own routes. The extractors `Rest` start only once
/// it has passed, so make it the handler's only argument.
///
/// It needs a `web::Data<App>`. `#[acl::authorize(.., actix = App)]` writes it for you.
pub struct Guarded<App, G, Rest = ()> {
    guard: G,
    rest: Rest,
    app: PhantomData<fn(&App)>,
}

impl<App, G, Rest> Guarded<App, G, Rest> {
    /// The guard, and what the other extractors gave.
    pub fn into_inner(self) -> (G, Rest) {
        (self.guard, self.rest)
    }
}

impl<App: 'static, G: Guard<App>, Rest: FromRequest> FromRequest for Guarded<App, G, Rest> {
    type Error = Error;
    type Future = Pin<Box<dyn Future<Output = Result<Self, Error>>>>;

    fn from_request(http: &HttpRequest, payload: &mut Payload) -> Self::Future {
        let (http, mut payload) = (http.clone(), payload.take());
        Box::pin(async move {
            let missing =
                || Refusal::from(format!("a guard needs `web::Data<{}>`", type_name::<App>()));
            let app = http.app_data::<Data<App>>().ok_or_else(missing)?;
            let guard = G::check(&mut Request::new(&http, app.get_ref())).await?;
            let rest = Rest::from_request(&http, &mut payload).await.map_err(Into::into)?;
            Ok(Self { guard, rest, app: PhantomData })
        })
    }
}

impl<App, G: fmt::Debug, Rest: fmt::Debug> fmt::Debug for Guarded<App, G, Rest> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Guarded").field(&self.guard).field(&self.rest).finish()
    }
}
