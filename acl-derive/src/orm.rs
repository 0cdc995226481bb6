//! Reading the attributes of sqlx, SeaORM and Diesel. Their own derives report what is malformed.

use proc_macro2::{TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::{Attribute, LitStr, Meta, Path};

/// The tokens after `key =` in `#[orm(..)]`. They are empty if the key stands alone.
fn option(attrs: &[Attribute], orm: &str, key: &str) -> Option<TokenStream> {
    let mut lists = attrs.iter().filter_map(|attr| match &attr.meta {
        Meta::List(list) if list.path.is_ident(orm) => Some(list.tokens.clone()),
        _ => None,
    });
    lists.find_map(|list| {
        let tokens: Vec<_> = list.into_iter().collect();
        let mut options =
            tokens.split(|token| matches!(token, TokenTree::Punct(mark) if mark.as_char() == ','));
        let found =
            options.find(|option| matches!(option, [TokenTree::Ident(name), ..] if name == key))?;
        Some(found.iter().skip(2).cloned().collect())
    })
}

/// A name given as a string, or as a path that ends in it.
pub fn name(attrs: &[Attribute], orm: &str, key: &str) -> Option<String> {
    let value = option(attrs, orm, key)?;
    if let Ok(text) = syn::parse2::<LitStr>(value.clone()) {
        return Some(text.value());
    }
    let path = syn::parse2::<Path>(value).ok()?;
    Some(path.segments.last()?.ident.unraw().to_string())
}

pub fn table(attrs: &[Attribute]) -> Option<String> {
    name(attrs, "sea_orm", "table_name").or_else(|| name(attrs, "diesel", "table_name"))
}

pub fn schema(attrs: &[Attribute]) -> Option<String> {
    name(attrs, "sea_orm", "schema_name")
}
