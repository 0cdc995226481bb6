//! Rules on columns that are hard to compare: case-blind text, padded ids, an enum and long lists.

use crate::database::Record;
use crate::people::User;
use crate::tasks::Org;

#[derive(Clone, Copy, PartialEq, acl::Column, sqlx::Decode)]
#[sqlx(rename_all = "snake_case")]
#[acl(stored_as = "snake_case", postgres_type = "file_state")]
pub enum State {
    Live,
    Flagged,
}

/// The derived `Type` would accept none of MariaDB's columns.
impl<DB: sqlx::Database> sqlx::Type<DB> for State
where
    str: sqlx::Type<DB>,
{
    fn type_info() -> DB::TypeInfo {
        str::type_info()
    }

    fn compatible(_: &DB::TypeInfo) -> bool {
        true
    }
}

#[derive(acl::Object)]
#[acl(table = "folders")]
pub struct Folder {
    id: String,
    #[acl(belongs_to = Org)]
    org_id: i64,
}

#[derive(acl::Object, sqlx::FromRow)]
#[acl(table = "files")]
pub struct File {
    id: i64,
    #[acl(belongs_to = Folder)]
    folder_id: String,
    #[sqlx(skip)]
    folder: Option<Box<Folder>>,
    #[acl(stored_as = "citext")]
    owner: String,
    #[acl(stored_as = "enum")]
    state: State,
    topic: i32,
}

impl Record for File {
    const NAME: &'static str = "files";

    fn id_field() -> acl::Field<Self, i64> {
        acl::field!(Self, id)
    }
}

acl::access_control! {
    pub policy rules(user: User, file: File) {
        actions on file: CaseBlindText, TextId, OrTextId, EnumState, LongNotIn, OrLongList;
        scopes: CaseBlindText, TextId, OrTextId, EnumState, LongNotIn, OrLongList;

        allow logged_in to CaseBlindText if user.emails.contains(&file.owner);
        allow Member of file.folder.org to TextId, OrTextId;
        allow logged_in to OrTextId, OrLongList if user.topics.contains(&file.topic);
        allow logged_in to EnumState if file.state == user.reviews;
        allow logged_in to LongNotIn unless user.muted.contains(&file.topic);
        allow Editor of file to OrLongList;
    }
}
