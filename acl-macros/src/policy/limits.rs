//! Bounds on nesting, checked before anything recurses over the user's tokens.

use proc_macro2::{Span, TokenStream, TokenTree};

const MAX_BRACKETS: usize = 32;
const MAX_OPERATORS: usize = 512;
/// `let`s that use each other can double a condition at every step.
pub const MAX_EXPANDED_TOKENS: usize = 65_536;

/// Checks one statement, and gives its number of tokens.
///
/// An operator may nest all that follows it, as in `!!!x`, so operators are counted along with
/// those of the enclosing brackets.
pub fn check(statement: TokenStream) -> syn::Result<usize> {
    let mut tokens = 0;
    let mut open = vec![(statement.into_iter(), 0)];
    while let Some((rest, operators)) = open.last_mut() {
        let Some(token) = rest.next() else {
            open.pop();
            continue;
        };
        tokens += 1;
        *operators += usize::from(may_nest(&token));
        let operators = *operators;
        if operators > MAX_OPERATORS {
            return Err(too_deep(token.span(), MAX_OPERATORS, "operators in a row"));
        }
        if let TokenTree::Group(group) = token {
            if open.len() > MAX_BRACKETS {
                return Err(too_deep(group.span_open(), MAX_BRACKETS, "nested brackets"));
            }
            open.push((group.stream().into_iter(), operators));
        }
    }
    Ok(tokens)
}

fn may_nest(token: &TokenTree) -> bool {
    match token {
        TokenTree::Group(_) => true,
        TokenTree::Punct(mark) => !matches!(mark.as_char(), ',' | ':' | ';'),
        TokenTree::Ident(word) => matches!(
            word.to_string().as_str(),
            "as" | "become"
                | "box"
                | "break"
                | "dyn"
                | "for"
                | "if"
                | "impl"
                | "match"
                | "return"
                | "while"
                | "yield"
        ),
        TokenTree::Literal(_) => false,
    }
}

fn too_deep(at: Span, limit: usize, what: &str) -> syn::Error {
    let message = format!("a statement can have at most {limit} {what}; move this into a function");
    syn::Error::new(at, message)
}
