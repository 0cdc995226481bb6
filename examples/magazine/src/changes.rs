//! What a form or a PATCH may say about an article. Its author and its lock are not among that.

use serde::{Deserialize, Deserializer};

use crate::model::{Article, State};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[expect(clippy::option_option, reason = "a place is left alone, cleared or set")]
pub struct Changes {
    #[serde(deserialize_with = "given")]
    title: Option<String>,
    #[serde(deserialize_with = "given")]
    body: Option<String>,
    section_id: Option<i64>,
    state: Option<State>,
    #[serde(deserialize_with = "given")]
    country: Option<Option<String>>,
    #[serde(deserialize_with = "given")]
    province: Option<Option<String>>,
    #[serde(deserialize_with = "given")]
    city: Option<Option<String>>,
}

/// `Some` of whatever is there, a blank and JSON's `null` included.
fn given<'de, T: Deserialize<'de>, D: Deserializer<'de>>(input: D) -> Result<Option<T>, D::Error> {
    T::deserialize(input).map(Some)
}

impl Changes {
    /// The changed article, which is not yet validated.
    pub fn applied_to(self, old: Article) -> Article {
        Article {
            title: self.title.unwrap_or(old.title),
            body: self.body.unwrap_or(old.body),
            section_id: self.section_id.unwrap_or(old.section_id),
            state: self.state.unwrap_or(old.state),
            country: self.country.unwrap_or(old.country),
            province: self.province.unwrap_or(old.province),
            city: self.city.unwrap_or(old.city),
            ..old
        }
    }
}
