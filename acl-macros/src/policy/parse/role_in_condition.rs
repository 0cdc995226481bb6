//! The error for `allow Viewer of doc if Editor of doc.folder`. A condition is Rust, and cannot test a role.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::policy::syntax::Effect;
use crate::policy::text::one_line;

/// A role with a place, as it was written.
struct Mention {
    tokens: TokenStream,
    is_negated: bool,
}

/// `rest` is the statement from the start of the condition.
pub fn refuse(rest: TokenStream, effect: Effect, is_unless: bool) -> syn::Result<()> {
    let is_next_clause =
        |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == "unless");
    let condition = rest.into_iter().take_while(|token| !is_next_clause(token)).collect();
    let Some(Mention { tokens, is_negated }) = find(condition) else { return Ok(()) };
    let role = one_line(tokens.clone());
    let matches_holders = is_unless == is_negated;
    let advice = match (effect, matches_holders) {
        (Effect::Allow, true) | (Effect::Deny, false) => format!(
            "to demand that role as well, write `require {role};`, and add `to ..` if only some actions need it"
        ),
        (Effect::Allow, false) | (Effect::Deny, true) if !role.starts_with("can") => {
            format!("to refuse whoever holds that role, write `deny {role};`")
        }
        _ => format!("name it before the condition, as in `require {role};`"),
    };
    Err(syn::Error::new_spanned(tokens, format!("a condition cannot test a role; {advice}")))
}

/// No Rust expression has these words in a row, so a condition that compiles is never refused.
fn find(tokens: TokenStream) -> Option<Mention> {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let is_mark = |index: Option<usize>, wanted| matches!(index.and_then(|at| tokens.get(at)), Some(TokenTree::Punct(mark)) if mark.as_char() == wanted);
    (0..tokens.len()).find_map(|start| {
        let before = start.checked_sub(1);
        let who = match &tokens[start..] {
            // A macro may take any words, and a block may hold a `for` loop or an `impl`.
            [TokenTree::Group(group), ..] => {
                let is_macro = is_mark(before, '!')
                    && matches!(
                        start.checked_sub(2).map(|at| &tokens[at]),
                        Some(TokenTree::Ident(_))
                    );
                let is_plain = group.delimiter() == Delimiter::Parenthesis && !is_macro;
                return is_plain.then(|| find(group.stream())).flatten();
            }
            [TokenTree::Ident(can), TokenTree::Group(_), ..] if can == "can" => 2,
            [TokenTree::Ident(role), ..]
                if role.to_string().starts_with(char::is_uppercase)
                    && !is_mark(before, ':')
                    && !is_mark(before, '=') =>
            {
                1
            }
            _ => return None,
        };
        let has_loop = tokens[..start]
            .iter()
            .any(|token| matches!(token, TokenTree::Ident(word) if word == "for"));
        let end = start + who + place_length(&tokens[start + who..], has_loop)?;
        Some(Mention {
            tokens: tokens[start..end].iter().cloned().collect(),
            is_negated: is_mark(before, '!'),
        })
    })
}

/// The number of tokens in the place that `tokens` start with, such as `of doc.folder`.
fn place_length(tokens: &[TokenTree], has_loop: bool) -> Option<usize> {
    let word = |index: usize| match tokens.get(index) {
        Some(TokenTree::Ident(word)) => word.to_string(),
        _ => String::new(),
    };
    match word(0).as_str() {
        "anywhere" => return Some(1),
        "of" | "at" | "on" | "by" | "for" => {}
        "in" if !has_loop => {}
        _ => return None,
    }
    let mut length = if word(1) == "any" && !word(2).is_empty() { 3 } else { 2 };
    while matches!(tokens.get(length), Some(TokenTree::Punct(dot)) if dot.as_char() == '.') {
        length += 2;
    }
    Some(length.min(tokens.len()))
}
