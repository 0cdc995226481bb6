//! What a browser really submits.

use fantoccini::key::Key;

use crate::browser::Browser;
use crate::site::NASTY;

const SUBMITTING: &str = "[data-acl-submit]";

async fn nothing_one_and_many_come_back(browser: Browser) {
    browser.open("/controls").await;
    browser.click("#send").await;
    browser.expect_text("pre", "Yes(Some(1)) Yes([1]) Yes([1]) Yes(None) No").await;
    browser.expect_text("code", NASTY).await;

    browser.open("/controls?many").await;
    for selector in ["#many option[value='3']", "#boxes label:last-child", "#radio_1", "#send"] {
        browser.click(selector).await;
    }
    browser.expect_text("pre", "Yes(Some(1)) Yes([1, 3]) Yes([1, 3]) Yes(Some(2)) No").await;

    browser.open("/controls?nothing").await;
    for selector in ["#one option[value='']", "#many option[value='1']", "#boxes_0", "#send"] {
        browser.click(selector).await;
    }
    browser.expect_text("pre", "Yes(None) Yes([]) Yes([]) Yes(None) No").await;
}

async fn a_change_submits_but_going_back_does_not(browser: Browser) {
    browser.open("/controls").await;
    browser.click(&format!("{SUBMITTING} option[value='2']")).await;
    browser.expect_text("pre", "Yes(Some(2)) No No No No").await;
    browser.client.back().await.unwrap();
    browser.expect(&format!("document.querySelector('{SUBMITTING}').value"), "2").await;
    browser.eval("new Promise((done) => setTimeout(done, 300))").await;
    assert_eq!(browser.eval("location.pathname").await, "/controls");
}

async fn the_keyboard_steps_past_options_without_submitting(browser: Browser) {
    for (path, last) in [("/controls?enter", Key::Enter), ("/controls?tab", Key::Tab)] {
        browser.open(path).await;
        for key in [Key::Down, Key::Down, last] {
            browser.press(SUBMITTING, &key).await;
        }
        browser.expect_text("pre", "Yes(Some(3)) No No No No").await;
    }
}

in_chromium!(crate::site::router:
    nothing_one_and_many_come_back,
    a_change_submits_but_going_back_does_not,
    the_keyboard_steps_past_options_without_submitting,
);
