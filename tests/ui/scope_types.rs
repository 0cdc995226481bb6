include!("support/models.rs");

#[derive(PartialEq, acl::Column)]
struct Slug(String);

impl Slug {
    fn as_str(&self) -> &str {
        self.0.trim()
    }
}

#[derive(acl::Object)]
struct Page {
    id: i64,
    rank: f64,
    title: String,
    slug: Slug,
    #[acl(skip)]
    cached: bool,
}

acl::access_control! {
    policy pages(user: User, page: Page) {
        actions on page: Show;
        scopes: Show;

        allow all if page.rank > 0.5;
        allow all if page.cached;
        allow all if page.titel == "x";
        allow all if page.slug.as_str() == "x";
        allow all if page.slug.0 == "x";
        allow all if "some text".contains(&page.title);
    }
}

fn main() {}
