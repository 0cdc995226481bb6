//! Tokens as one line of text, spaced as they were written.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

pub fn one_line(tokens: TokenStream) -> String {
    let mut line = Line::default();
    line.push_all(tokens);
    line.text
}

#[derive(Default)]
struct Line {
    text: String,
    /// Where the last token ended.
    end: (usize, usize),
}

impl Line {
    fn push_all(&mut self, tokens: TokenStream) {
        for token in tokens {
            let TokenTree::Group(group) = &token else {
                self.push(&token.to_string(), token.span());
                continue;
            };
            let (open, close) = match group.delimiter() {
                Delimiter::Parenthesis => ("(", ")"),
                Delimiter::Bracket => ("[", "]"),
                Delimiter::Brace => ("{", "}"),
                Delimiter::None => {
                    self.push_all(group.stream());
                    continue;
                }
            };
            self.push(open, group.span_open());
            self.push_all(group.stream());
            self.push(close, group.span_close());
        }
    }

    fn push(&mut self, token: &str, span: Span) {
        let was_apart = if proc_macro::is_available() {
            // This `unwrap` only converts to the compiler's span, which alone knows lines and columns.
            let span = span.unwrap();
            let end = (span.end().line(), span.end().column());
            (span.line(), span.column()) != std::mem::replace(&mut self.end, end)
        } else {
            // The snapshot test runs outside the compiler.
            !(self.text.ends_with('=') && token == "=")
        };
        let clings = matches!(token, "," | "." | ")" | "]") || self.text.ends_with(['(', '[', '.']);
        if was_apart && !clings && !self.text.is_empty() {
            self.text.push(' ');
        }
        self.text.push_str(&token.replace('\n', "\\n"));
    }
}
