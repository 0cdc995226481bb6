//! The checks that every parent which an action's rules reach through is loaded.
//!
//! Only the types know which fields are parents, so every path gets a check. For a path without
//! one, the check compiles to nothing.

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{Ident, Member};

use super::Emitter;
use super::bindings::Bindings;
use super::probe::{step, step_from};
use crate::policy::model::{FieldPath, ResolvedPlace, Root, Rule, member_name};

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
        let inputs = self.inputs();
        let nothing_to_load = match path.root {
            Root::Subject => quote!(subject.is_none()),
            Root::Object => quote!(object.is_none()),
            Root::Context => quote!(false),
        };
        let mut bindings = Bindings::new(self, quote!(return #nothing_to_load));
        let (entered, last) = path.written.split_at(path.written.len().saturating_sub(1));
        let start = bindings.reach(path.root, path.span, entered);
        let mut names = last.iter().chain(&path.inferred);
        let first = names.next().map(|name| step_from(&quote!(#start), name));
        let first = match last {
            [last] if !path.inferred.is_empty() => quote!(#first.acl_visit(&#start.#last)),
            _ => quote!(#first.acl_next()),
        };
        let steps = names.map(|field| step(&quote!(reached), field));
        quote! {
            #[inline]
            fn #function(#inputs) -> bool {
                #bindings
                let reached = #first;
                #(let reached = #steps.acl_next();)*
                reached.is_loaded()
            }
        }
    }
}

fn paths(rule: &Rule) -> impl Iterator<Item = FieldPath> {
    // For roles, the key of a place's last relation is enough.
    let needed =
        |members: &[Member]| members.len().saturating_sub(usize::from(rule.who.can.is_empty()));
    let path = |root, name: &Ident, written: &[Member], inferred: &[Member]| FieldPath {
        root,
        span: name.span(),
        written: written.to_vec(),
        inferred: inferred.to_vec(),
    };
    let place = match &rule.who.place {
        ResolvedPlace::Object(name, relations) => {
            vec![path(Root::Object, name, &[], &relations[..needed(relations)])]
        }
        ResolvedPlace::Context(name, fields) => (1..=needed(fields))
            .map(|length| path(Root::Context, name, &fields[..length], &[]))
            .collect(),
        ResolvedPlace::Global
        | ResolvedPlace::Class(_)
        | ResolvedPlace::Any(_)
        | ResolvedPlace::Anywhere(_) => Vec::new(),
    };
    place.into_iter().chain(rule.conditions().flat_map(|condition| condition.uses.paths.clone()))
}
