//! Testing for roles at a place. Each distinct place gets one function.

use std::collections::HashMap;

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Member};

use super::expression::Bindings;
use super::{Emitter, blame};
use crate::policy::model::{Place, Root};

#[derive(Default)]
pub struct PlaceFns {
    names: HashMap<String, Ident>,
    pub items: TokenStream,
}

impl Emitter<'_> {
    /// Whether the asker holds one of `roles` at `place`.
    pub(super) fn holds_at(
        &self,
        place: &Place,
        roles: &TokenStream,
        fns: &mut PlaceFns,
    ) -> TokenStream {
        let key = match place {
            Place::Global => return quote!(asker.globally(#roles)),
            Place::Object(name, members) | Place::Context(name, members) => {
                quote!(#name #(.#members)*)
            }
            Place::Class(class) => quote!(<#class>),
            Place::Any(class) => quote!(any <#class>),
            Place::Anywhere(_) => quote!(),
        };
        let next = format_ident!("__acl_holds_at_{}", fns.names.len());
        let name = fns.names.entry(key.to_string()).or_insert_with(|| {
            fns.items.extend(self.place_fn(&next, place));
            next
        });
        quote!(#name(&asker, #roles, object, context))
    }

    fn place_fn(&self, name: &Ident, place: &Place) -> TokenStream {
        let Self { acl, private, .. } = self;
        let [subject, object, context] = self.types("'_");
        let test = match place {
            Place::Global => quote!(asker.globally(roles)),
            Place::Object(name, relations) => self.object_test(name.span(), relations),
            Place::Context(name, fields) => self.context_test(name.span(), fields),
            Place::Class(class) => {
                let class_place = quote!(#private::Place::Class(<#class as #acl::Object>::KIND));
                on(class.span(), &quote!(::core::option::Option::Some(#class_place)))
            }
            Place::Any(class) => {
                quote_spanned!(blame(class.span())=> asker.on_any(roles, <#class as #acl::Object>::KIND))
            }
            Place::Anywhere(word) => quote_spanned!(blame(*word)=> asker.anywhere(roles)),
        };
        quote! {
            #[inline]
            fn #name(
                asker: &#private::Asker<'_, #subject>,
                roles: #acl::RoleSet<__AclRole>,
                object: ::core::option::Option<&#object>,
                context: &#context,
            ) -> bool {
                #test
            }
        }
    }

    fn object_test(&self, at: Span, relations: &[Member]) -> TokenStream {
        let private = &self.private;
        let (through, place) = match relations.split_last() {
            Some((last, before)) => (before, follow("place_of", last)),
            None => (relations, quote_spanned!(blame(at)=> reached.place())),
        };
        let steps = through.iter().map(|relation| follow("through", relation));
        let test = on(at, &place);
        quote! {
            let reached = #private::Reached::new(object);
            #(let reached = #steps;)*
            #test
        }
    }

    fn context_test(&self, at: Span, fields: &[Member]) -> TokenStream {
        let private = &self.private;
        let mut bindings = Bindings::new(self, quote!(return false));
        let (before, last) = fields.split_at(fields.len().saturating_sub(1));
        let owner = bindings.reach(Root::Context, at, before);
        let place = match last {
            [last] => quote_spanned! {blame(last.span())=>
                #private::ContextPlace::context_place(&(&#private::Probe(#owner)).acl_names().#last, #owner)
            },
            _ => quote_spanned!(blame(at)=> #private::ContextPlace::context_place(#owner, &())),
        };
        let test = on(at, &place);
        quote!(#bindings #test)
    }
}

/// Calls a method of `reached` with one of its relations.
pub fn follow(method: &str, relation: &Member) -> TokenStream {
    let at = blame(relation.span());
    let method = Ident::new(method, at);
    quote_spanned!(at=> reached.#method(&reached.relations().#relation))
}

fn on(at: Span, place: &TokenStream) -> TokenStream {
    quote_spanned!(blame(at)=> asker.on(roles, #place))
}
