//! From names with brackets to a tree.

use std::collections::BTreeMap;

use percent_encoding::percent_decode;
use serde::de::Error;

use super::FormError;

const MOST_LEVELS: usize = 16;
/// A group takes some 600 bytes, and three bytes of a name make one.
const MOST_NODES: usize = 50_000;

pub enum Node {
    /// Every value that was submitted under one name. `is_list` says that the name ends in `[]`.
    Values {
        values: Vec<String>,
        is_list: bool,
    },
    Fields(BTreeMap<String, Node>),
}

pub fn parse(form: &[u8]) -> Result<Node, FormError> {
    // `form_urlencoded` would replace the bad bytes, and so store what nobody typed.
    if percent_decode(form).decode_utf8().is_err() {
        return Err(FormError::custom("the form is not UTF-8"));
    }
    let (mut root, mut nodes) = (Node::Fields(BTreeMap::new()), 0);
    for (name, value) in form_urlencoded::parse(form) {
        nodes += root
            .insert(&name, value.into_owned())
            .map_err(|problem| FormError::custom(problem).within(&name))?;
        if nodes > MOST_NODES {
            return Err(FormError::custom("the form has more than 50,000 fields and groups"));
        }
    }
    Ok(root)
}

impl Node {
    /// Gives the number of nodes that it added.
    fn insert(&mut self, name: &str, value: String) -> Result<usize, &'static str> {
        const CLASH: &str = "the name has both a value and fields";
        let (name, is_list) = name.strip_suffix("[]").map_or((name, false), |name| (name, true));
        let parts = parts(name)?;
        let (mut node, mut added) = (self, 0);
        for (level, part) in parts.iter().enumerate() {
            let Self::Fields(fields) = node else { return Err(CLASH) };
            node = fields.entry((*part).to_owned()).or_insert_with(|| {
                added += 1;
                if level + 1 == parts.len() {
                    Self::Values { values: Vec::new(), is_list }
                } else {
                    Self::Fields(BTreeMap::new())
                }
            });
        }
        let Self::Values { values, .. } = node else { return Err(CLASH) };
        values.push(value);
        Ok(added)
    }
}

fn parts(name: &str) -> Result<Vec<&str>, &'static str> {
    let mut pieces = name.split('[');
    let first = pieces.next();
    let parts: Option<Vec<_>> = [first]
        .into_iter()
        .chain(pieces.map(|piece| piece.strip_suffix(']')))
        .take(MOST_LEVELS + 1)
        .collect();
    match parts {
        Some(parts) if parts.len() > MOST_LEVELS => Err("the name has more than 16 levels"),
        Some(parts) if parts.iter().all(|part| !part.is_empty() && !part.contains(']')) => {
            Ok(parts)
        }
        _ => Err("expected a name like `song[genre]`, `tags[]` or `songs[0][genre]`"),
    }
}
