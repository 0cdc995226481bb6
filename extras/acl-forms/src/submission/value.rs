//! The tree as a serde deserializer.

use std::collections::BTreeMap;

use serde::de::value::SeqDeserializer;
use serde::de::{
    DeserializeSeed, Deserializer, Error, IntoDeserializer, MapAccess, SeqAccess, Visitor,
};

use super::FormError;
use super::tree::Node;

impl Node {
    pub(super) fn text(text: String) -> Self {
        Self::Values { values: vec![text], is_list: false }
    }

    fn into_text(self) -> Result<String, FormError> {
        match self {
            Self::Values { mut values, is_list: false } => Ok(values.pop().unwrap_or_default()),
            _ => Err(FormError::custom("expected a single value")),
        }
    }
}

macro_rules! parsed {
    ($($method:ident $visit:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, FormError> {
            visitor.$visit(self.into_text()?.parse().map_err(FormError::custom)?)
        }
    )*};
}

impl<'de> Deserializer<'de> for Node {
    type Error = FormError;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, FormError> {
        match self {
            Self::Fields(fields) => {
                visitor.visit_map(Named { nodes: fields.into_iter(), current: None })
            }
            Self::Values { is_list: true, .. } => self.deserialize_seq(visitor),
            Self::Values { .. } => visitor.visit_string(self.into_text()?),
        }
    }

    /// A blank is a unit, which an `Option` reads as `None` and `Submitted` tells from a missing field.
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, FormError> {
        match &self {
            Self::Values { values, is_list: false }
                if values.last().is_none_or(String::is_empty) =>
            {
                visitor.visit_unit()
            }
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, FormError> {
        match self {
            Self::Values { values, .. } => {
                let given = values.into_iter().filter(|value| !value.is_empty());
                SeqDeserializer::new(given.map(Self::text)).deserialize_seq(visitor)
            }
            Self::Fields(fields) => {
                visitor.visit_seq(Named { nodes: rows(fields)?.into_iter(), current: None })
            }
        }
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, FormError> {
        match self.into_text()?.as_str() {
            "true" | "on" | "1" => visitor.visit_bool(true),
            "false" | "0" => visitor.visit_bool(false),
            _ => Err(FormError::custom("expected `true` or `false`")),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, FormError> {
        visitor.visit_enum(self.into_text()?.into_deserializer())
    }

    /// serde would fill a struct from a list, by position.
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, FormError> {
        match self {
            Self::Fields(_) => self.deserialize_any(visitor),
            Self::Values { .. } => Err(FormError::custom("expected fields, like `song[genre]`")),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, FormError> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, FormError> {
        visitor.visit_unit()
    }

    parsed! {
        deserialize_i8 visit_i8 deserialize_i16 visit_i16 deserialize_i32 visit_i32
        deserialize_i64 visit_i64 deserialize_i128 visit_i128
        deserialize_u8 visit_u8 deserialize_u16 visit_u16 deserialize_u32 visit_u32
        deserialize_u64 visit_u64 deserialize_u128 visit_u128
        deserialize_f32 visit_f32 deserialize_f64 visit_f64 deserialize_char visit_char
    }

    serde::forward_to_deserialize_any! {
        str string bytes byte_buf unit unit_struct tuple tuple_struct map identifier
    }
}

impl IntoDeserializer<'_, FormError> for Node {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

/// The numbers only give the order, so a huge one costs nothing.
fn rows(fields: BTreeMap<String, Node>) -> Result<Vec<(String, Node)>, FormError> {
    let mut rows: Vec<_> = fields.into_iter().collect();
    if let Some((name, _)) = rows.iter().find(|(name, _)| name.parse::<u128>().is_err()) {
        return Err(FormError::custom("expected the number of a row").within(name));
    }
    rows.sort_by_cached_key(|(name, _)| name.parse::<u128>().ok());
    Ok(rows)
}

/// Fields or rows, whose errors get their names.
struct Named<I> {
    nodes: I,
    current: Option<(String, Node)>,
}

fn read<'de, S: DeserializeSeed<'de>>(
    seed: S,
    (name, node): (String, Node),
) -> Result<S::Value, FormError> {
    seed.deserialize(node).map_err(|error| error.within(&name))
}

impl<'de, I: Iterator<Item = (String, Node)>> MapAccess<'de> for Named<I> {
    type Error = FormError;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, FormError> {
        self.current = self.nodes.next();
        self.current
            .as_ref()
            .map(|(name, _)| seed.deserialize(Node::text(name.clone())))
            .transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, FormError> {
        read(
            seed,
            self.current
                .take()
                .ok_or_else(|| FormError::custom("a value was read before its name"))?,
        )
    }
}

impl<'de, I: Iterator<Item = (String, Node)>> SeqAccess<'de> for Named<I> {
    type Error = FormError;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, FormError> {
        self.nodes.next().map(|row| read(seed, row)).transpose()
    }
}
