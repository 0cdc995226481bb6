#[derive(acl::Object)]
struct Section {
    id: i64,
}

#[derive(acl::Object)]
struct NoId {
    key: i64,
}

#[derive(acl::Object)]
struct FloatId {
    id: f64,
}

#[derive(acl::Object)]
struct Model {
    id: i64,
}

#[derive(acl::Object)]
struct Generic<T> {
    id: i64,
    body: T,
}

#[derive(acl::Object)]
#[acl(tabel = "relations")]
struct Relations {
    id: i64,
    #[acl(belongs_to = Section)]
    desk: i64,
    #[acl(belongs_to = Section)]
    section_id: i64,
    #[acl(belongs_to = Section, name = section)]
    other_id: i64,
    #[acl(name = home)]
    home_id: i64,
    #[acl(belongs_to = Section, name = former)]
    old_id: i64,
    old: Option<Section>,
}

#[derive(acl::Object)]
struct WrongTypes {
    id: i64,
    #[acl(belongs_to = Section)]
    section_id: String,
    #[acl(belongs_to = Section)]
    desk_id: i64,
    desk: String,
}

#[derive(acl::ObjectId)]
struct Pair(i64, i64);

fn main() {
    let _ = acl::Target::class::<NoId>();
}
