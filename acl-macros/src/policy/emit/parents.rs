//! The checks that every parent which an action's rules reach through is loaded.
//!
//! Only the types know which fields are parents, so every path gets a check. For a path without
//! one, the check compiles to nothing.

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::Ident;
use syn::ext::IdentExt;

use super::Emitter;
use super::expression::Bindings;
use crate::policy::model::{FieldPath, Place, Root, Rule, member_name};

pub struct ParentCheck {
    pub function: Ident,
    pub path: FieldPath,
    pub text: String,
    /// For each action, whether one of its rules reads the path.
    pub covers: Vec<bool>,
}

impl Emitter<'_> {
    pub(super) fn parent_checks(&self) -> Vec<ParentCheck> {
        let mut checks: Vec<ParentCheck> = Vec::new();
        let mut positions = HashMap::new();
        for rule in &self.policy.rules {
            for path in paths(rule).filter(|path| path.written.len() + path.inferred.len() > 0) {
                let text = self.path_text(&path);
                let position =
                    *positions.entry((text.clone(), path.written.len())).or_insert_with(|| {
                        let function = format_ident!("__acl_is_loaded_{}", checks.len());
                        checks.push(ParentCheck {
                            function,
                            path,
                            text,
                            covers: rule.covers.clone(),
                        });
                        checks.len() - 1
                    });
                let covers = checks[position].covers.iter_mut();
                covers.zip(&rule.covers).for_each(|(any, this)| *any |= this);
            }
        }
        checks
    }

    fn path_text(&self, path: &FieldPath) -> String {
        let root = self.policy.params.name(path.root).unraw().to_string();
        let members = path.written.iter().chain(&path.inferred).map(member_name);
        std::iter::once(root).chain(members).collect::<Vec<_>>().join(".")
    }

    pub(super) fn parent_check_fn(&self, check: &ParentCheck) -> TokenStream {
        let ParentCheck { function, path, .. } = check;
        let (private, inputs) = (&self.private, self.inputs());
        let nothing_to_load = match path.root {
            Root::Subject => quote!(subject.is_none()),
            Root::Object => quote!(object.is_none()),
            Root::Context => quote!(false),
        };
        let mut bindings = Bindings::new(self, quote!(return #nothing_to_load));
        let (entered, last) = path.written.split_at(path.written.len().saturating_sub(1));
        let start = bindings.reach(path.root, path.span, entered);
        let steps =
            last.iter().chain(&path.inferred).map(|field| self.step(field, &quote!(reached)));
        quote! {
            #[inline]
            fn #function(#inputs) -> bool {
                #bindings
                let reached = #private::Reached::Found(#start);
                #(let reached = #steps.acl_next();)*
                reached.is_loaded()
            }
        }
    }
}

/// A place's last relation needs only its key, so it is left out.
fn paths(rule: &Rule) -> impl Iterator<Item = FieldPath> {
    let place = match &rule.who.place {
        Place::Object(name, relations) => relations.split_last().map(|(_, before)| FieldPath {
            root: Root::Object,
            span: name.span(),
            written: Vec::new(),
            inferred: before.to_vec(),
        }),
        Place::Context(name, fields) => fields.split_last().map(|(_, before)| FieldPath {
            root: Root::Context,
            span: name.span(),
            written: before.to_vec(),
            inferred: Vec::new(),
        }),
        Place::Global | Place::Class(_) | Place::Any(_) | Place::Anywhere(_) => None,
    };
    place.into_iter().chain(rule.conditions().flat_map(|condition| condition.uses.paths.clone()))
}
