//! Each test runs against both frameworks.

use std::sync::atomic::Ordering::SeqCst;

use serde_json::json;

use super::client::Client;
use super::model::Counts;

const JSON: &str = "content-type: application/json";
const BROWSER: &str = "accept: application/xhtml+xml, text/html;q=0.9";

fn a_passed_check_hands_over_what_it_loaded(client: Client, _: &Counts) {
    assert_eq!(client.ask("", "GET /notes/1").body, "note 1 for None");
    assert_eq!(client.ask("1", "GET /in/fr/notes/3").body, "note 3 for Some(1)");
    assert_eq!(client.send("1", "PATCH /notes/1", &[JSON], "\"locked\"").body, "locked by 1");
    assert_eq!(client.send("1", "PATCH /native/1", &[JSON], "\"locked\"").body, "locked by 1");
    assert_eq!(client.ask("2", "POST /notes/1/follow").body, "followed by 2");
    assert_eq!(client.ask("2", "GET /notes").body, "client_id == 2 and state != \"locked\"");
    assert_eq!(client.ask("", "GET /tags/a%2Fb%2541+%C3%A9").body, "a/b%41+é");
    assert_eq!(client.ask("broken", "GET /health").body, "well");
}

fn refusals_are_problem_json(client: Client, _: &Counts) {
    let locked = client.ask("1", "PATCH /notes/2");
    assert_eq!(locked.header("content-type"), Some("application/problem+json"));
    assert_eq!(locked.header("cache-control"), Some("no-store"));
    let detail = "you are not allowed to update: the note is locked";
    assert_eq!(
        locked.json(),
        json!({ "title": "Forbidden", "status": 403, "detail": detail, "because": "the note is locked" })
    );
    let statuses = [
        ("", "GET /notes/3"),
        ("2", "GET /notes/3"),
        ("2", "GET /notes/5"),
        ("", "POST /notes/1/follow"),
        ("", "GET /mine"),
    ];
    assert_eq!(statuses.map(|(user, line)| client.status(user, line)), [401, 403, 404, 401, 401]);
}

fn errors_work_with_the_question_mark(client: Client, _: &Counts) {
    assert_eq!(["", "2", "1"].map(|user| client.status(user, "DELETE /notes/1")), [401, 403, 200]);
    let invalid = client.send("1", "PATCH /notes/1", &[JSON], "\"odd\"");
    let error =
        json!({ "field": "state", "code": "inclusion", "message": "is not included in the list" });
    assert_eq!((invalid.status, &invalid.json()["errors"]), (422, &json!([error])));
}

fn a_power_is_a_guard(client: Client, _: &Counts) {
    assert_eq!(
        ["", "1", "9", "13"].map(|user| client.status(user, "GET /dashboard")),
        [401, 403, 200, 500]
    );
}

fn a_refusal_comes_before_the_body_and_the_handler(client: Client, counts: &Counts) {
    for line in ["PATCH /notes/1", "PATCH /native/1"] {
        assert_eq!(client.send("2", line, &[JSON], "{ malformed").status, 403);
        assert_eq!(client.send("", line, &["content-type: text/plain"], "words").status, 401);
        assert_eq!(client.send("2", line, &[JSON, "content-length: 9000000000"], "\"").status, 403);
    }
    assert_eq!((counts.extractors.load(SeqCst), counts.handlers.load(SeqCst)), (0, 0));
    assert_eq!(client.send("1", "PATCH /notes/1", &[JSON], "{ malformed").status / 100, 4);
    assert_eq!((counts.extractors.load(SeqCst), counts.handlers.load(SeqCst)), (1, 0));
}

fn a_failed_loader_gives_no_rights_and_no_secrets(client: Client, counts: &Counts) {
    for reply in [client.ask("broken", "GET /notes/1"), client.ask("9", "GET /notes/13")] {
        assert_eq!(
            reply.json(),
            json!({ "title": "Internal Server Error", "status": 500, "detail": "the server could not answer" })
        );
        assert_eq!(reply.status, 500);
    }
    for line in ["PATCH /native", "PATCH /native/1/1"] {
        assert_eq!(client.send("9", line, &[JSON], "\"open\"").status, 500);
    }
    assert_eq!(counts.handlers.load(SeqCst), 0);
}

fn a_malformed_key_is_a_bad_request(client: Client, _: &Counts) {
    for path in ["notes/one", "notes/99999999999999999999", "notes/1%20", "tags/%FF", "tags/a%00"] {
        assert_eq!(client.status("9", &format!("GET /{path}")), 400, "{path}");
    }
}

fn a_note_of_another_client_is_not_found(client: Client, _: &Counts) {
    assert_eq!(client.ask("1", "GET /clients/1/notes/3").body, "1 3 Some(1)");
    assert_eq!(client.ask("2", "PUT /clients/02/notes/4").body, "2 4");
    assert_eq!(client.status("2", "GET /clients/2/notes/1"), 404);
    assert_eq!(client.status("2", "PUT /clients/2/notes/3"), 404);
    assert_eq!(client.status("2", "GET /clients/1/notes/1"), 403);
    assert_eq!(client.status("2", "PUT /clients/1/notes/3"), 403);
    assert_eq!(["PUT /late/4/2", "PUT /late/3/2"].map(|line| client.status("2", line)), [200, 404]);
}

fn one_parameter_never_names_two_types(client: Client, _: &Counts) {
    assert_eq!(client.status("9", "GET /shared/1"), 500);
}

fn a_guard_asks_its_own_application(client: Client, counts: &Counts) {
    assert_eq!(client.status("1", "GET /own/notes/3"), 200);
    assert_eq!((counts.subjects.load(SeqCst), counts.handlers.load(SeqCst)), (0, 0));
    assert_eq!(client.status("", "GET /lax/3"), 401);
}

fn a_refusal_may_have_any_error_status(client: Client, _: &Counts) {
    let conflict = json!({ "title": "Conflict", "status": 409, "detail": "as asked" });
    assert_eq!(client.ask("", "GET /status/409").json(), conflict);
    assert_eq!(client.status("", "GET /status/200"), 500);
    assert_eq!(client.ask("", "GET /hidden/status/404"), client.ask("", "GET /hidden/notes/3"));
}

fn the_subject_is_loaded_once(client: Client, counts: &Counts) {
    for line in [
        "GET /notes",
        "GET /clients/1/notes/1",
        "PATCH /notes/1",
        "PATCH /native/1",
        "POST /notes/1/follow",
    ] {
        assert_eq!(client.send("1", line, &[JSON], "\"open\"").status, 200);
        assert_eq!(counts.subjects.swap(0, SeqCst), 1, "{line}");
    }
}

fn head_follows_get(client: Client, _: &Counts) {
    assert_eq!(["", "2", "1"].map(|user| client.status(user, "HEAD /notes/3")), [401, 403, 200]);
    assert_eq!(client.ask("1", "HEAD /notes/3").body, "");
    let other = client.ask("1", "POST /notes/3");
    assert_eq!((other.status, other.header("allow")), (405, Some("GET,HEAD,PATCH,DELETE")));
}

fn a_preflight_is_answered_and_runs_nothing(client: Client, counts: &Counts) {
    let origin = "origin: http://localhost:1";
    let reply =
        client.send("", "OPTIONS /notes/3", &[origin, "access-control-request-method: PATCH"], "");
    assert_eq!(reply.status, 200);
    assert!(reply.header("access-control-allow-methods").is_some());
    assert_eq!((counts.subjects.load(SeqCst), counts.handlers.load(SeqCst)), (0, 0));
    let refused = client.send("", "GET /hooked/notes/3", &[origin], "");
    assert!(refused.status == 401 && refused.header("access-control-allow-origin").is_some());
}

fn concurrent_users_stay_apart(client: Client, _: &Counts) {
    std::thread::scope(|threads| {
        for user in 20..36 {
            threads.spawn(move || {
                for _ in 0..20 {
                    assert_eq!(
                        client.ask(&user.to_string(), "GET /notes/1").body,
                        format!("note 1 for Some({user})")
                    );
                }
            });
        }
    });
}

fn a_hidden_object_looks_like_a_missing_one(client: Client, _: &Counts) {
    for (user, accept) in [("", JSON), ("", BROWSER), ("2", JSON), ("2", BROWSER)] {
        let ask = |line| client.send(user, line, &[accept], "");
        assert_eq!(ask("GET /hidden/notes/3"), ask("GET /hidden/notes/5"));
        assert_eq!(ask("GET /hidden/notes/3").status, 404);
        assert_eq!(ask("PATCH /private/notes/3"), ask("PATCH /private/notes/5"));
        assert_eq!(ask("DELETE /private/notes/3"), ask("DELETE /private/notes/5"));
    }
    assert_eq!(client.send("", "DELETE /private/notes/5", &[BROWSER], "").status, 303);
    assert_eq!(client.status("2", "DELETE /hidden/notes/1"), 404);
    assert_eq!(
        ["GET /hidden/notes", "GET /hidden/mine"].map(|line| client.status("", line)),
        [401, 401]
    );
}

fn a_browser_is_sent_to_sign_in(client: Client, _: &Counts) {
    let sent_to = |user, line| {
        let reply = client.send(user, line, &[BROWSER], "");
        format!("{} {}", reply.status, reply.header("location").unwrap_or_default())
    };
    assert_eq!(
        sent_to("", "GET /site/notes/3?a=b&c"),
        "303 /sign-in?next=%2Fsite%2Fnotes%2F3%3Fa%3Db%26c"
    );
    assert_eq!(sent_to("", "GET /private/mine"), "303 /sign-in?by=mail&next=%2Fprivate%2Fmine");
    assert_eq!(sent_to("", "DELETE /site/notes/1"), "303 /sign-in");
    assert_eq!(sent_to("", "GET /site/notes/5"), "404 ");
    assert_eq!(sent_to("2", "GET /site/notes/3"), "403 ");
    assert_eq!(client.send("", "GET /site/notes/3", &["accept: */*"], "").status, 401);
}

fn one_hook_shapes_every_refusal(client: Client, _: &Counts) {
    let refusals = [
        ("2", "GET /hooked/notes/3", 403, "you are not allowed to show"),
        ("2", "DELETE /hooked/notes/1", 403, "you are not allowed to update"),
        ("2", "GET /hooked/hidden/notes/3", 404, "there is nothing here"),
        ("2", "GET /hooked/closed/health", 403, "you are not allowed to do this"),
        ("1", "PATCH /hooked/notes/1", 422, "state is not included in the list"),
        ("broken", "GET /hooked/notes/1", 500, "the server could not answer"),
    ];
    for (user, line, status, text) in refusals {
        let reply = client.send(user, line, &[JSON], "\"odd\"");
        assert_ne!(reply.header("content-type"), Some("application/problem+json"));
        assert_eq!(
            (reply.status, reply.body),
            (status, format!("{}: {text}", line.split_once(' ').unwrap().1))
        );
    }
    let redirect = client.send("", "DELETE /hooked/notes/1", &[BROWSER], "");
    assert_eq!((redirect.status, redirect.header("location")), (303, Some("/sign-in")));
}

macro_rules! in_each_framework {
    ($($test:ident,)*) => {$(
        mod $test {
            use crate::web::{start, with_actix, with_axum};

            #[test]
            fn axum() {
                let (client, counts) = start(with_axum::serve);
                super::$test(client, &counts);
            }

            #[test]
            fn actix() {
                let (client, counts) = start(with_actix::serve);
                super::$test(client, &counts);
            }
        }
    )*};
}
in_each_framework!(
    a_passed_check_hands_over_what_it_loaded,
    refusals_are_problem_json,
    errors_work_with_the_question_mark,
    a_power_is_a_guard,
    a_refusal_comes_before_the_body_and_the_handler,
    a_failed_loader_gives_no_rights_and_no_secrets,
    a_malformed_key_is_a_bad_request,
    a_note_of_another_client_is_not_found,
    one_parameter_never_names_two_types,
    a_guard_asks_its_own_application,
    a_refusal_may_have_any_error_status,
    the_subject_is_loaded_once,
    head_follows_get,
    a_preflight_is_answered_and_runs_nothing,
    concurrent_users_stay_apart,
    a_hidden_object_looks_like_a_missing_one,
    a_browser_is_sent_to_sign_in,
    one_hook_shapes_every_refusal,
);
