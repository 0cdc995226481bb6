//! The magazine's tests. `policy` needs no database or server.

mod http;
mod policy;
mod server;
