//! The server's side of forms, for axum.

use std::fmt::Display;

use acl_core::FormField;
use acl_core::web::Refusal;
use axum::body::Bytes;
use axum::extract::{FromRequest, FromRequestParts, Request};
use axum::http::Method;
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE};
use axum::http::request::Parts;
use axum::response::{IntoResponse, Response};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::value::spelled;
use crate::{SCRIPT, from_bytes};

fn read<T: DeserializeOwned>(form: impl AsRef<[u8]>) -> Result<T, Refusal> {
    from_bytes(form).map_err(|error| Refusal::bad_request(error.to_string()))
}

/// Extracts a submitted form with [`from_bytes`]: the query of a `GET`, or else the body.
///
/// One that cannot be read is refused with 400, and another type of body with 415. axum's body limit applies.
#[derive(Clone, Copy, Debug)]
pub struct Form<T>(pub T);

impl<T: DeserializeOwned, S: Send + Sync> FromRequest<S> for Form<T> {
    type Rejection = Response;

    async fn from_request(request: Request, state: &S) -> Result<Self, Response> {
        const KIND: &str = "application/x-www-form-urlencoded";
        if [Method::GET, Method::HEAD].contains(request.method()) {
            return read(request.uri().query().unwrap_or_default())
                .map(Self)
                .map_err(Refusal::into_response);
        }
        let kind = request
            .headers()
            .get(CONTENT_TYPE)
            .and_then(|kind| kind.to_str().ok()?.split(';').next());
        if !kind.is_some_and(|kind| kind.trim().eq_ignore_ascii_case(KIND)) {
            return Err(Refusal::with_status(415, format!("expected {KIND}")).into_response());
        }
        let body =
            Bytes::from_request(request, state).await.map_err(IntoResponse::into_response)?;
        read(body).map(Self).map_err(Refusal::into_response)
    }
}

/// Extracts the value that a [fetched](crate::Select::fetched) select wants the options for.
#[derive(Clone, Copy, Debug)]
pub struct ParentValue<T>(pub T);

impl<T: DeserializeOwned, S: Sync> FromRequestParts<S> for ParentValue<T> {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Refusal> {
        #[derive(Deserialize)]
        struct Query<T> {
            parent: T,
        }
        read(parts.uri.query().unwrap_or_default()).map(|Query { parent }| Self(parent))
    }
}

/// The response to a [fetched](crate::Select::fetched) select. No cache keeps it, as it may depend on the user.
#[derive(Clone, Debug)]
#[must_use]
pub struct Options(Vec<(String, String)>);

impl Options {
    /// From `(value, label)` pairs, in order. A value that is a list or a struct is left out.
    pub fn new<V: Serialize, L: Display>(options: impl IntoIterator<Item = (V, L)>) -> Self {
        Self(
            options
                .into_iter()
                .filter_map(|(value, label)| Some((spelled(&value)?, label.to_string())))
                .collect(),
        )
    }

    /// From `(label, id)` pairs, in the form that a scope's `pairs` lists them.
    pub fn listing<L: Display, V: Serialize>(rows: impl IntoIterator<Item = (L, V)>) -> Self {
        Self::new(rows.into_iter().map(|(label, id)| (id, label)))
    }
}

/// The choices of an assignable field, so that a refill offers what validation accepts.
impl<V: Serialize> From<FormField<V>> for Options {
    fn from(field: FormField<V>) -> Self {
        Self::new(field.choices().iter().map(|(value, label)| (value, label)))
    }
}

impl IntoResponse for Options {
    fn into_response(self) -> Response {
        let headers = [(CONTENT_TYPE, "application/json"), (CACHE_CONTROL, "no-store")];
        (headers, serde_json::to_string(&self.0).unwrap_or_default()).into_response()
    }
}

/// [`SCRIPT`] as a response.
#[derive(Clone, Copy, Debug)]
pub struct Script;

impl IntoResponse for Script {
    fn into_response(self) -> Response {
        ([(CONTENT_TYPE, "text/javascript; charset=utf-8")], SCRIPT).into_response()
    }
}
