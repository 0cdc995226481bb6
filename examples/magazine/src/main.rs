//! Serves the magazine on 127.0.0.1. `PORT` and `DATABASE_URL` override the defaults.

use std::env;
use std::error::Error;

use magazine::Db;
use tokio::net::TcpListener;
use tracing_subscriber::filter::LevelFilter;

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error + Send + Sync>> {
    tracing_subscriber::fmt().with_max_level(LevelFilter::WARN).with_writer(std::io::stderr).init();
    let url = env::var("DATABASE_URL").unwrap_or_else(|_| "sqlite://magazine.db".into());
    let port = env::var("PORT")
        .map_or(Ok(3000), |port| port.parse().map_err(|_| format!("PORT is not a port: {port}")))?;

    let service = magazine::router().with_state(Db::open(&url).await?).into_router()?;
    let listener = TcpListener::bind(("127.0.0.1", port)).await?;
    println!("The magazine is at http://{}", listener.local_addr()?);
    Ok(axum::serve(listener, service).await?)
}
