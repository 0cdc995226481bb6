//! The macros of the feature `testing`. They are here so that `$crate` is `acl`.

/// Asserts that an action is allowed. It takes the action, and then the arguments of its `allows`.
///
/// A failure prints the explanation, with the text, file and line of each deciding rule.
#[cfg(feature = "testing")]
#[macro_export]
macro_rules! assert_allowed {
    ($action:expr, $($argument:expr),+ $(,)?) => {
        $crate::testing::assert_decision(&$action.explain($($argument),+), true)
    };
}

/// Asserts that an action is refused. It takes the action, and then the arguments of its `allows`.
/// A refusal for a parent that the test forgot to load does not count.
///
/// A failure prints the explanation, with the text, file and line of each deciding rule.
#[cfg(feature = "testing")]
#[macro_export]
macro_rules! assert_denied {
    ($action:expr, $($argument:expr),+ $(,)?) => {
        $crate::testing::assert_decision(&$action.explain($($argument),+), false)
    };
}

/// Asserts that a scope lists exactly the rows of a real table that `allows` is true of:
/// `assert_scope!(articles::Show, &user, &pool)`, with any context last. It awaits two queries.
///
/// It loads no parents. For rules that reach through them, and for other ORMs, call
/// [`assert_scope_law`](crate::testing::assert_scope_law).
#[cfg(all(feature = "testing", feature = "_sqlx"))]
#[macro_export]
macro_rules! assert_scope {
    ($action:expr, $subject:expr, $db:expr $(,)?) => {
        $crate::assert_scope!($action, $subject, $db, &())
    };
    ($action:expr, $subject:expr, $db:expr, $context:expr $(,)?) => {
        match ($action, ::core::convert::Into::into($subject), $context) {
            (action, subject, context) => {
                let scope = $crate::ScopedAction::scope(action, subject, context);
                let all = $crate::Scope::all();
                let rows = $crate::sql::SqlxScope::fetch_all(&all, $db)
                    .await
                    .expect("the table can be read");
                let listed = $crate::sql::SqlxScope::fetch_all(&scope, $db)
                    .await
                    .expect("the scope's query runs");
                $crate::testing::assert_scope_law(action, subject, context, &rows, &listed)
            }
        }
    };
}
