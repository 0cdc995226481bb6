//! Guards and routers, over real HTTP. Each framework serves the same application.

mod client;
pub mod model;
mod requests;
mod routes;
mod with_actix;
pub mod with_axum;

use std::net::{SocketAddr, TcpListener};
use std::sync::Arc;

use self::client::Client;
use self::model::{App, Counts};

fn start(serve: fn(TcpListener, App)) -> (Client, Arc<Counts>) {
    let listener = TcpListener::bind(SocketAddr::from(([127, 0, 0, 1], 0))).unwrap();
    let (client, app) = (Client(listener.local_addr().unwrap()), App::default());
    let counts = Arc::clone(&app.0);
    std::thread::spawn(move || serve(listener, app));
    (client, counts)
}
