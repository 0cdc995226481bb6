//! The magazine's form.

use crate::browser::Browser;

async fn magazine() -> axum::Router {
    let db = magazine::Db::open("sqlite::memory:").await.unwrap();
    magazine::router().with_state(db).into_router().unwrap()
}

async fn edit_as(browser: &Browser, user: u8) {
    browser.open("/sign-in?next=/articles/7/edit").await;
    browser.click(&format!("button[value='{user}']")).await;
}

async fn the_states_differ_by_role(browser: Browser) {
    edit_as(&browser, 3).await;
    browser.expect_options("article_state", "*draft in_review").await;
    edit_as(&browser, 2).await;
    browser.expect_options("article_state", "*draft in_review published").await;
}

async fn a_place_is_chosen_and_saved(browser: Browser) {
    edit_as(&browser, 3).await;
    browser.expect_options("article_city", "- Florence Pisa *Siena").await;
    for (id, value) in [
        ("article_country", "Canada"),
        ("article_province", "Québec"),
        ("article_city", "Montréal"),
    ] {
        browser.choose(id, value).await;
    }
    browser.click(".primary").await;
    browser.expect_text(".byline", "DraftTravel · Montréal, Canada").await;
}

async fn a_city_of_another_province_comes_back_with_a_message(browser: Browser) {
    edit_as(&browser, 3).await;
    browser.press("#article_title", " & more").await;
    browser.eval("void article_city.add(new Option('Uji', 'Uji', true, true))").await;
    browser.click(".primary").await;
    browser.expect_text(".error", "City is not included in the list").await;
    browser.expect("article_title.value", "A walk between two hills & more").await;
    browser.expect_options("article_province", "- Sicily *Tuscany").await;
    browser.expect_options("article_city", "*- Florence Pisa Siena").await;
}

in_chromium!(super::magazine:
    the_states_differ_by_role,
    a_place_is_chosen_and_saved,
    a_city_of_another_province_comes_back_with_a_message,
);
