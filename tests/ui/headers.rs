include!("support/models.rs");

acl::access_control! {}
acl::access_control! { articles(user: User) {} }
acl::access_control! { policy no_subject() {} }
acl::access_control! { policy no_type(user) {} }
acl::access_control! { policy generic<T>(user: User) {} }
acl::access_control! { policy no_body(user: User) }
acl::access_control! { policy first(user: User) {} policy second(user: User) {} }
acl::access_control! { policy many(user: User, article: Article, day: u8, hour: u8) {} }
acl::access_control! { policy same(user: User, user: u8) {} }
acl::access_control! { policy no_object(user: User) { actions on article: Show; } }
acl::access_control! { policy optional(user: Option<User>) { actions: Use; allow Admin; } }
acl::access_control! { policy swapped(user: User, from: Article, to: Article) { actions on to: Move; } }

fn main() {}
