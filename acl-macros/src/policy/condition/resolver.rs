//! A policy's `let`s, which may come in any order and use each other.

use std::collections::HashMap;

use proc_macro2::TokenTree;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Expr, Ident};

use super::names::{Problem, resolve};
use crate::errors::Errors;
use crate::policy::limits::{self, MAX_EXPANDED_TOKENS};
use crate::policy::model::{Condition, Let, Params, Uses};
use crate::policy::syntax;

pub struct Resolver<'a> {
    pub(super) params: &'a Params,
    positions: HashMap<Ident, usize>,
    pub(super) lets: Vec<Definition>,
}

pub(super) struct Definition {
    written: syntax::Let,
    pub(super) state: State,
}

pub(super) enum State {
    Unresolved,
    /// It is waiting for other `let`s.
    Waiting,
    Resolved {
        value: Box<Condition>,
        tokens: usize,
    },
    Failed,
}

impl<'a> Resolver<'a> {
    pub fn new(params: &'a Params, lets: Vec<syntax::Let>, errors: &mut Errors) -> Self {
        let mut resolver = Self { params, positions: HashMap::new(), lets: Vec::new() };
        for written in lets {
            let name = &written.name;
            if params.named(name).is_some() || resolver.position(name).is_some() {
                errors.add(
                    name,
                    format_args!("the policy already has a `{name}`; choose another name"),
                );
                continue;
            }
            resolver.positions.insert(name.unraw(), resolver.lets.len());
            resolver.lets.push(Definition { written, state: State::Unresolved });
        }
        for position in 0..resolver.lets.len() {
            resolver.define(position, errors);
        }
        resolver
    }

    pub(super) fn position(&self, name: &Ident) -> Option<usize> {
        self.positions.get(&name.unraw()).copied()
    }

    /// Resolves a `let` after those it uses. A loop, so that a long chain needs no stack.
    fn define(&mut self, position: usize, errors: &mut Errors) {
        let mut waiting = vec![position];
        while let Some(&current) = waiting.last() {
            if matches!(self.lets[current].state, State::Resolved { .. } | State::Failed) {
                waiting.pop();
                continue;
            }
            self.lets[current].state = State::Waiting;
            let value = self.lets[current].written.value.clone();
            match value.map_or(Err(Problem::Reported), |value| self.expand(value)) {
                Ok((Condition { uses: Uses { returns: Some(at), .. }, .. }, _)) => {
                    errors
                        .add_at(at, "a `let` is evaluated where it is used, so it cannot `return`");
                    self.lets[current].state = State::Failed;
                }
                Ok((value, tokens)) => {
                    self.lets[current].state = State::Resolved { value: Box::new(value), tokens };
                }
                Err(Problem::Needs(other)) => waiting.push(other),
                Err(problem) => {
                    problem.report(errors);
                    self.lets[current].state = State::Failed;
                }
            }
        }
    }

    pub fn condition(&self, expr: Expr, errors: &mut Errors) -> Option<Condition> {
        self.expand(expr)
            .map(|(condition, _)| condition)
            .map_err(|problem| problem.report(errors))
            .ok()
    }

    fn expand(&self, expr: Expr) -> Result<(Condition, usize), Problem> {
        let start = expr.to_token_stream().into_iter().next().as_ref().map(TokenTree::span);
        let condition = resolve(self, expr)?;
        let tokens = limits::check(condition.expr.to_token_stream()).map_err(|error| {
            let message = format!("with its `let`s written out, this is too deep: {error}");
            Problem::Mistake(syn::Error::new(start.unwrap_or(error.span()), message))
        })?;
        Ok((condition, tokens))
    }

    pub fn into_lets(self) -> Vec<Let> {
        let lets = self.lets.into_iter().map(|Definition { written, state }| Let {
            name: written.name.unraw().to_string(),
            text: written.text,
            value: if let State::Resolved { value, .. } = state { Some(*value) } else { None },
        });
        lets.collect()
    }
}

pub(super) fn too_long(at: &Ident) -> syn::Error {
    syn::Error::new_spanned(
        at,
        format!(
            "with its `let`s written out, this has over {MAX_EXPANDED_TOKENS} tokens; move some into a function"
        ),
    )
}
