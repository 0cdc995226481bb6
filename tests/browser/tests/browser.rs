//! Chromium under ChromeDriver, pointed at a server on loopback.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use fantoccini::elements::Element;
use fantoccini::{Client, ClientBuilder, Locator};
use hyper_util::client::legacy::connect::HttpConnector;
use serde_json::{Value, json};

#[derive(Clone)]
pub struct Browser {
    pub client: Client,
    address: String,
}

fn on_path(name: &str) -> PathBuf {
    let mut paths = std::env::split_paths(&std::env::var_os("PATH").unwrap())
        .map(|folder| folder.join(name))
        .collect::<Vec<_>>()
        .into_iter();
    paths
        .find(|path| path.is_file())
        .unwrap_or_else(|| panic!("`{name}` is not on PATH; `.ci/install` installs it"))
}

fn arguments() -> Vec<&'static str> {
    let mut arguments = vec![
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        // Back must load the page again, which is the hard case.
        "--disable-features=BackForwardCache",
    ];
    // Chromium does not start as root with its sandbox.
    let is_root = Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n");
    arguments.extend(is_root.then_some("--no-sandbox"));
    arguments
}

impl Browser {
    /// Closes the browser whether or not the test passes.
    pub async fn run<F: Future<Output = ()> + Send + 'static>(
        router: axum::Router,
        test: fn(Self) -> F,
    ) {
        let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
        let address = format!("http://{}", listener.local_addr().unwrap());
        tokio::spawn(async { axum::serve(listener, router).await });

        let mut driver = Command::new(on_path("chromedriver"))
            .arg("--port=0")
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut lines = BufReader::new(driver.stdout.take().unwrap()).lines().map(Result::unwrap);
        let port = lines
            .find_map(|line| Some(line.split_once("successfully on port ")?.1.replace('.', "")))
            .unwrap();
        let options = json!({ "binary": on_path("chromium"), "args": arguments() });
        let mut builder = ClientBuilder::new(HttpConnector::new());
        builder.capabilities([("goog:chromeOptions".into(), options)].into_iter().collect());
        let outcome = match builder.connect(&format!("http://127.0.0.1:{port}")).await {
            Ok(client) => {
                let outcome = tokio::spawn(test(Self { client: client.clone(), address })).await;
                client.close().await.unwrap();
                outcome.map_err(|failure| failure.to_string())
            }
            Err(failure) => Err(failure.to_string()),
        };
        driver.kill().unwrap();
        driver.wait().unwrap();
        outcome.unwrap();
    }

    pub async fn open(&self, path: &str) {
        self.client.goto(&format!("{}{path}", self.address)).await.unwrap();
    }

    pub async fn find(&self, selector: &str) -> Element {
        self.client.wait().for_element(Locator::Css(selector)).await.unwrap()
    }

    pub async fn click(&self, selector: &str) {
        self.find(selector).await.click().await.unwrap();
    }

    pub async fn choose(&self, id: &str, value: &str) {
        self.click(&format!("#{id} option[value='{value}']")).await;
    }

    pub async fn press(&self, selector: &str, keys: &str) {
        self.find(selector).await.send_keys(keys).await.unwrap();
    }

    pub async fn eval(&self, expression: &str) -> Value {
        self.client.execute(&format!("return {expression}"), vec![]).await.unwrap()
    }

    /// Waits until the expression has this value.
    pub async fn expect(&self, expression: &str, expected: impl Into<Value>) {
        let (expected, start) = (expected.into(), Instant::now());
        loop {
            let found = self.client.execute(&format!("return {expression}"), vec![]).await;
            if found.as_ref().is_ok_and(|found| *found == expected) {
                return;
            }
            assert!(
                start.elapsed() < Duration::from_secs(20),
                "expected {expected}, found {found:?}, for {expression}"
            );
            tokio::time::sleep(Duration::from_millis(25)).await;
        }
    }

    /// Waits until a select has these values, with `-` for an empty one and `*` before the selected.
    pub async fn expect_options(&self, id: &str, expected: &str) {
        let shown = "(option.selected ? '*' : '') + (option.value || '-')";
        self.expect(
            &format!(
                "[...document.getElementById('{id}').options].map(option => {shown}).join(' ')"
            ),
            expected,
        )
        .await;
    }

    pub async fn expect_text(&self, selector: &str, expected: &str) {
        self.expect(&format!("document.querySelector('{selector}').textContent"), expected).await;
    }
}
