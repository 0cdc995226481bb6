//! Dependent selects.

use fantoccini::key::Key;

use crate::browser::Browser;
use crate::site::NASTY;

async fn expect_the_stored_chain(browser: &Browser) {
    browser.expect_options("home_province", "*on qc sea").await;
    browser.expect_options("home_city", "retired *ottawa toronto").await;
    browser.expect_options("home_street", "*- bank").await;
}

async fn choose_pisa(browser: &Browser) {
    for (id, value) in [
        ("home_country", "it"),
        ("home_province", "tus"),
        ("home_city", "pisa"),
        ("home_street", "arno"),
    ] {
        browser.choose(id, value).await;
    }
}

async fn a_change_refills_every_descendant_of_one_chain(browser: Browser) {
    browser.open("/chains").await;
    expect_the_stored_chain(&browser).await;
    browser.choose("work_country", "it").await;
    browser.expect_options("work_province", "*- tus sea slow flaky").await;
    expect_the_stored_chain(&browser).await;

    browser.choose("home_country", "it").await;
    browser.expect_options("home_province", "*- tus sea slow flaky").await;
    browser.expect_options("home_city", "*-").await;
    browser.expect_options("home_street", "*-").await;
    // What the server rendered comes back with its parent, a value that is no longer offered included.
    browser.choose("home_country", "ca").await;
    browser.choose("home_province", "on").await;
    browser.expect_options("home_city", "*- retired ottawa toronto").await;
}

async fn a_choice_that_is_still_valid_is_kept(browser: Browser) {
    browser.open("/chains").await;
    browser.choose("home_street", "bank").await;
    browser.choose("home_province", "qc").await;
    browser.expect_options("home_city", "laval *ottawa").await;
    browser.expect_options("home_street", "- *bank").await;

    browser.choose("home_province", "sea").await;
    browser.choose("home_city", "raft").await;
    browser.choose("home_country", "it").await;
    browser.expect_options("home_province", "tus *sea slow flaky").await;
    browser.expect_options("home_city", "- *raft").await;
    browser.expect_options("home_street", "*-").await;
}

async fn a_slow_reply_never_overwrites_a_later_one(browser: Browser) {
    browser.open("/chains").await;
    // The reply arrives even though the script cancels its request.
    browser.eval("void (fetch = ((real) => (url) => (window.replies ??= {})[new URL(url, location).search] = real(url))(fetch))").await;
    browser.choose("home_country", "it").await;
    browser.choose("home_province", "slow").await;
    browser.expect("home_city.ariaBusy", "true").await;
    browser.expect_options("home_city", "*-").await;
    browser.choose("home_province", "tus").await;
    browser.expect_options("home_city", "*- pisa siena").await;
    browser.eval("fetch('/release').then(() => replies['?v=1&parent=slow']).then(() => new Promise((done) => setTimeout(done, 300)))").await;
    browser.expect_options("home_city", "*- pisa siena").await;
}

async fn a_failed_fetch_shows_an_error_and_is_tried_again(browser: Browser) {
    const SHOWN: &str = "[...document.querySelectorAll('[role=alert]')].filter((each) => each.checkVisibility()).map((each) => each.textContent).join()";
    browser.open("/chains").await;
    choose_pisa(&browser).await;
    browser.choose("home_province", "flaky").await;
    browser.expect(SHOWN, "The options could not be loaded.").await;
    browser.expect_options("home_city", "*-").await;
    browser.expect_options("home_street", "*-").await;

    browser.eval("fetch('/release').then(() => null)").await;
    browser.press("#home_province", &Key::Tab).await;
    browser.expect_options("home_city", "*- late").await;
    browser.expect(SHOWN, "").await;
}

async fn a_reset_restores_the_stored_chain(browser: Browser) {
    browser.open("/chains").await;
    choose_pisa(&browser).await;
    browser.click("#reset").await;
    expect_the_stored_chain(&browser).await;
    choose_pisa(&browser).await;
    browser.expect_options("home_street", "- *arno").await;
}

async fn the_back_button_restores_the_choices(browser: Browser) {
    browser.open("/chains").await;
    choose_pisa(&browser).await;
    browser.eval("window.isOld = true").await;
    browser.click("#send").await;
    browser.find("pre").await;
    browser.client.back().await.unwrap();
    browser.expect_options("home_province", "*tus sea slow flaky").await;
    browser.expect_options("home_city", "*pisa siena").await;
    browser.expect_options("home_street", "- *arno").await;
    browser.expect("'isOld' in window", false).await;
}

async fn the_back_button_leaves_a_cleared_choice_empty(browser: Browser) {
    browser.open("/chains").await;
    browser.choose("home_province", "sea").await;
    browser.expect_options("home_city", "*- raft").await;
    browser.choose("home_province", "on").await;
    browser.click("#send").await;
    browser.find("pre").await;
    browser.client.back().await.unwrap();
    browser.expect_options("home_city", "*- retired ottawa toronto").await;
}

async fn a_submission_waits_for_the_options(browser: Browser) {
    browser.open("/chains").await;
    browser.choose("home_country", "it").await;
    browser.choose("home_province", "slow").await;
    browser.click("#send").await;
    browser.eval("new Promise((done) => setTimeout(done, 300))").await;
    assert_eq!(browser.eval("location.pathname").await, "/chains");
    browser.eval("void fetch('/release')").await;
    browser.expect("location.pathname", "/echo").await;
}

async fn a_locked_choice_goes_with_its_parent(browser: Browser) {
    const SUBMITTED: &str = "new FormData(locked.form).getAll('locked[]').join()";
    browser.open("/parents").await;
    browser.expect(SUBMITTED, ",qc").await;
    browser.click("#a_land_1").await;
    browser.expect(SUBMITTED, "").await;
    browser.eval("void locked.form.reset()").await;
    browser.expect(SUBMITTED, ",qc").await;
}

async fn a_form_that_is_added_later_works(browser: Browser) {
    browser.open("/empty").await;
    browser.eval("fetch('/fragment').then((reply) => reply.text()).then((html) => void (document.body.innerHTML = html))").await;
    choose_pisa(&browser).await;
    browser.expect_options("home_street", "- *arno").await;
    // A history snapshot keeps the options, and loses what was selected.
    browser.eval("void (document.body.innerHTML = document.body.innerHTML)").await;
    browser.expect_options("home_country", "- *ca it").await;
    browser.expect_options("home_province", "*- on qc sea").await;
}

async fn the_keyboard_is_enough(browser: Browser) {
    browser.open("/chains").await;
    browser.press("#home_country", &format!("{}{}t", Key::Down, Key::Tab)).await;
    browser.expect_options("home_city", "*- pisa siena").await;
    let focused = browser.client.active_element().await.unwrap();
    focused.send_keys(&format!("{}{}{}", Key::Tab, Key::Down, Key::Tab)).await.unwrap();
    browser.expect_options("home_street", "*- arno").await;
    browser.expect("document.activeElement.id", "home_street").await;
}

async fn a_parent_is_found_by_name_or_by_id(browser: Browser) {
    browser.open("/parents").await;
    browser.click("#a_land_1").await;
    browser.expect_options("by_name", "tus *sea slow flaky").await;
    browser.expect_options("by_id", "*- on qc sea").await;
    browser.choose("far", "it").await;
    browser.expect_options("by_id", "*- tus sea slow flaky").await;
    browser.expect_text("#by_id option", "Pick").await;
}

async fn embedded_text_stays_text(browser: Browser) {
    browser.open("/parents").await;
    browser.click("#key option:nth-child(2)").await;
    let expected = ["", "", NASTY, NASTY, "tree", "\u{a0}\u{a0}a\u{a0}\u{a0}b"];
    browser
        .expect(
            "[...odd.options].flatMap((option) => [option.value, option.textContent])",
            expected.to_vec(),
        )
        .await;
    browser.expect("document.images.length", 0).await;
    browser.choose("key", "__proto__").await;
    browser.expect_options("odd", "*- p").await;
}

in_chromium!(crate::site::router:
    a_change_refills_every_descendant_of_one_chain,
    a_choice_that_is_still_valid_is_kept,
    a_slow_reply_never_overwrites_a_later_one,
    a_failed_fetch_shows_an_error_and_is_tried_again,
    a_reset_restores_the_stored_chain,
    the_back_button_restores_the_choices,
    the_back_button_leaves_a_cleared_choice_empty,
    a_submission_waits_for_the_options,
    a_locked_choice_goes_with_its_parent,
    a_form_that_is_added_later_works,
    the_keyboard_is_enough,
    a_parent_is_found_by_name_or_by_id,
    embedded_text_stays_text,
);
