#![deny(unused_must_use)]

struct Power;

#[acl::powers]
impl Power {
    #[power]
    fn admin(&self) -> bool {
        false
    }

    #[power]
    async fn tags(&self) -> Vec<u8> {
        Vec::new()
    }
}

async fn careless(power: Power) {
    power.has_admin();
    power.tags_contains(&1).await;
}

fn main() {
    drop(careless(Power));
}
