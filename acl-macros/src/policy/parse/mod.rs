//! From tokens to `syntax`.

mod body;
mod groups;
mod header;
mod role_in_condition;
mod rule;

use proc_macro2::TokenStream;
use syn::Ident;
use syn::ext::IdentExt;
use syn::parse::ParseStream;

pub use self::groups::parenthesize;
use super::syntax::Policy;
use crate::errors::Errors;

pub fn policy(input: TokenStream, errors: &mut Errors) -> Option<Policy> {
    let (mut policy, body) = header::parse(input, errors)?;
    policy.body = body::parse(body, errors);
    Some(policy)
}

/// The next token, if it is a word.
fn peek_word(input: ParseStream) -> Option<String> {
    input.cursor().ident().map(|(word, _)| word.to_string())
}

/// Takes the next token if it is this word.
fn take_word(input: ParseStream, word: &str) -> Option<Ident> {
    (peek_word(input)? == word).then(|| Ident::parse_any(input).ok())?
}

/// Takes everything that is left.
fn skip_rest(input: ParseStream) {
    let _ = input.parse::<TokenStream>();
}

fn is_lower_case(name: &Ident) -> bool {
    name.unraw().to_string().starts_with(|c: char| c.is_lowercase() || c == '_')
}

/// `chief_editor` gives `ChiefEditor`.
fn upper_camel_case(name: &str) -> String {
    let capitalized = name.split(['_', '-', ' ']).flat_map(|word| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters)
    });
    capitalized.collect()
}
