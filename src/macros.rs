//! The function-like macros. They are declared here so that `$crate` is `acl`, under any name.

/// Declares a policy: a module with a type for each action, and the enum `Action` of them all.
///
/// Each has `allows`, `authorize` and `explain`. [The policy language](crate::guide::policies) has the
/// whole grammar.
///
/// ```
/// # #[derive(Clone, Copy, acl::Role)] enum Role { Admin }
/// # #[derive(acl::Subject)] struct User { id: i64, #[acl(roles)] roles: Vec<Role> }
/// # #[derive(acl::Object)] struct Note { id: i64, owner_id: i64 }
/// acl::access_control! {
///     policy notes(user: User, note: Note) {
///         actions on note: Show, Destroy;
///
///         allow Admin;
///         allow logged_in to Show if note.owner_id == user.id;
///     }
/// }
///
/// let (user, note) = (User { id: 1, roles: vec![] }, Note { id: 7, owner_id: 1 });
/// assert!(notes::Show.allows(&user, &note));
/// assert!(notes::Destroy.authorize(&user, &note).is_err());
/// ```
#[macro_export]
macro_rules! access_control {
    ($($policy:tt)*) => {
        $crate::__private::access_control! { $crate $($policy)* }
    };
}

/// A [`Scope`](crate::Scope) from a condition in Rust, to narrow or widen an action's.
///
/// What [translates](crate::guide::scopes#what-translates) is the same as in a policy. Whatever does not
/// mention the parameter is evaluated at once.
///
/// ```
/// # #[derive(acl::Object)] struct Article { id: i64, title: String }
/// let search = "Rust";
/// let scope = acl::scope!(|article: Article| article.title.starts_with(search));
/// assert!(scope.contains(&Article { id: 1, title: "Rust 2024".into() }));
/// ```
#[macro_export]
macro_rules! scope {
    ($($closure:tt)*) => {
        $crate::__private::scope! { $crate $($closure)* }
    };
}

/// Names a column as a [`Field`](crate::Field), to list or order by: `field!(Section, name)`.
///
/// It does not compile for a field that is private here, or is no column.
#[macro_export]
macro_rules! field {
    ($object:ty, $field:ident $(,)?) => {
        $crate::Field::<$object, _, _>::new::<
            $crate::__private::Named<{ $crate::__private::name_key(::core::stringify!($field)) }>,
        >(|record| &record.$field)
    };
}
