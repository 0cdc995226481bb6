include!("support/models.rs");

#[derive(acl::Subject)]
struct Staff {
    #[acl(roles)]
    roles: Vec<Role>,
}

struct Context {
    hour: u8,
    section: Option<Section>,
}

acl::access_control! {
    policy staff(user: Staff, article: Article) {
        actions on article: Show;
        allow Editor of article;
        allow Editor anywhere;
    }
}

acl::access_control! {
    policy timed(user: User, context: Context) {
        actions: Show;
        allow Editor of context.hour;
        deny Banned of context.section;
        allow Editor of Context;
    }
}

fn main() {}
