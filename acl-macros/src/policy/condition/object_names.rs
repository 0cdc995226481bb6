//! Which names in a condition stand for the object, or for a part of it.

use proc_macro2::{TokenStream, TokenTree};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Ident};

use super::marker::marked_root;
use super::matches::Matches;
use crate::policy::model::{Params, Root};
use crate::policy::node::Term;

pub struct ObjectNames<'a> {
    params: &'a Params,
    /// The closure parameters in scope. One that holds a Rust value has no term.
    locals: Vec<(Ident, Option<Term>)>,
}

impl<'a> ObjectNames<'a> {
    pub fn new(params: &'a Params) -> Self {
        Self { params, locals: Vec::new() }
    }

    /// Brings a closure's parameters into scope, and gives what [`Self::leave`] takes.
    pub fn enter(&mut self, names: impl IntoIterator<Item = (Ident, Option<Term>)>) -> usize {
        let outer = self.locals.len();
        self.locals.extend(names);
        outer
    }

    pub fn leave(&mut self, outer: usize) {
        self.locals.truncate(outer);
    }

    pub fn term(&self, name: &Ident) -> Option<Term> {
        match self.locals.iter().rev().find(|(local, _)| local == name) {
            Some((_, term)) => term.clone(),
            None => (marked_root(name) == Some(Root::Object)).then(|| Term::Object(name.span())),
        }
    }

    /// It errs towards finding the object, which at worst refuses a condition.
    pub fn are_read_by(&self, expr: &Expr) -> bool {
        let mut search = Search { names: self, found: false };
        search.visit_expr_mut(&mut expr.clone());
        search.found
    }
}

struct Search<'a> {
    names: &'a ObjectNames<'a>,
    found: bool,
}

impl Search<'_> {
    fn tokens(&mut self, tokens: TokenStream) {
        for token in tokens {
            match token {
                TokenTree::Group(group) => self.tokens(group.stream()),
                TokenTree::Ident(name) => {
                    let is_object =
                        matches!(self.names.params.named(&name), Some((Root::Object, _)));
                    self.found |= is_object || self.names.term(&name).is_some();
                }
                TokenTree::Literal(_) | TokenTree::Punct(_) => {}
            }
        }
    }
}

impl VisitMut for Search<'_> {
    fn visit_expr_path_mut(&mut self, path: &mut syn::ExprPath) {
        self.found |= path.path.get_ident().is_some_and(|name| self.names.term(name).is_some());
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        match Matches::parse(call) {
            Some(mut matches) => {
                matches.expressions().for_each(|expr| visit_mut::visit_expr_mut(self, expr));
            }
            None => self.tokens(call.tokens.clone()),
        }
    }
}
