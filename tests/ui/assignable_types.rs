#[derive(acl::Assignable)]
struct WrongValues {
    #[assignable(values = [1, 2])]
    genre: String,
}

#[derive(acl::Assignable)]
struct WrongRange {
    #[assignable(values = 'a'..'z')]
    year: i64,
}

#[derive(acl::Assignable)]
struct WrongDefault {
    #[assignable(values = ["a"], default = true)]
    genre: Option<String>,
}

#[derive(acl::Assignable)]
struct NeverUnset {
    #[assignable(values = 1..9, default = 1)]
    stars: u8,
}

#[derive(acl::Assignable)]
struct NoVariants {
    #[assignable(variants)]
    genre: String,
}

struct Power(Vec<u8>);

#[derive(acl::Assignable)]
#[assignable(power = Power)]
struct Story {
    #[assignable(values = &power.0)]
    desk: u8,
}

fn main() {
    let _ = Story { desk: 1 }.validate_assignable(None);
    let _ = Story { desk: 1 }.assignable_desk(None);
}
