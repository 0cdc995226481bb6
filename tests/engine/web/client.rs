//! An HTTP client that sends exactly what it is told to.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::time::Duration;

/// These differ between two replies that are otherwise the same.
const VARYING: [&str; 2] = ["date", "access-control-expose-headers"];

#[derive(Clone, Copy)]
pub struct Client(pub SocketAddr);

#[derive(Debug, PartialEq)]
pub struct Reply {
    pub status: u16,
    headers: Vec<(String, String)>,
    pub body: String,
}

impl Client {
    /// `line` is the method and the path. A visitor is the user `""`.
    pub fn ask(self, user: &str, line: &str) -> Reply {
        self.send(user, line, &[], "")
    }

    pub fn status(self, user: &str, line: &str) -> u16 {
        self.ask(user, line).status
    }

    pub fn send(self, user: &str, line: &str, headers: &[&str], body: &str) -> Reply {
        let (user, length) = (format!("x-user: {user}"), format!("content-length: {}", body.len()));
        let has_length = headers.iter().any(|header| header.starts_with("content-length"));
        let length = if has_length { "x-length: stated" } else { &length };
        let headers = [headers, &["host: localhost", "connection: close", &user, length]].concat();
        let mut stream = TcpStream::connect(self.0).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(30))).unwrap();
        let request = format!("{line} HTTP/1.1\r\n{}\r\n\r\n{body}", headers.join("\r\n"));
        stream.write_all(request.as_bytes()).unwrap();

        let mut reader = BufReader::new(stream);
        let mut lines =
            (&mut reader).lines().map(Result::unwrap).take_while(|line| !line.is_empty());
        let status = lines.next().unwrap()[9..12].parse().unwrap();
        let headers = lines.map(|line| {
            line.split_once(": ").map(|(name, value)| (name.to_lowercase(), value.into())).unwrap()
        });
        let mut reply = Reply {
            status,
            headers: headers.filter(|(name, _)| !VARYING.contains(&name.as_str())).collect(),
            body: String::new(),
        };
        reply.headers.sort();
        let length = reply.header("content-length").map_or(0, |length| length.parse().unwrap());
        reader.take(length).read_to_string(&mut reply.body).unwrap();
        reply
    }
}

impl Reply {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.iter().find(|(other, _)| other == name).map(|(_, value)| value.as_str())
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.body).unwrap()
    }
}
