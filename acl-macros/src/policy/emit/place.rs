//! Testing for roles at a place.

use std::collections::HashMap;

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Member};

use super::expression::Bindings;
use super::{Emitter, blame};
use crate::policy::model::{Place, Root};

/// The functions that follow a path to a place. Rules with the same path share one.
#[derive(Default)]
pub struct PlaceFns {
    names: HashMap<String, Ident>,
    pub items: TokenStream,
}

impl PlaceFns {
    fn get(
        &mut self,
        root: &Ident,
        members: &[Member],
        define: impl FnOnce(&Ident) -> TokenStream,
    ) -> Ident {
        let next = format_ident!("__acl_place_{}", self.names.len());
        let name = self.names.entry(quote!(#root #(.#members)*).to_string()).or_insert_with(|| {
            self.items.extend(define(&next));
            next
        });
        name.clone()
    }
}

/// Whether `asker` holds one of `roles` at a place.
pub struct RoleTest {
    pub exact: TokenStream,
    /// A test without branches that is false only if the exact one is.
    pub rough: TokenStream,
}

impl Emitter<'_> {
    pub(super) fn role_test(&self, place: &Place, fns: &mut PlaceFns) -> RoleTest {
        let Self { acl, private, .. } = self;
        let mut rough = quote!(true);
        let exact = match place {
            Place::Global => {
                rough = quote!(asker.globally(roles));
                rough.clone()
            }
            Place::Object(root, relations) => {
                let find =
                    fns.get(root, relations, |name| self.object_fn(name, root.span(), relations));
                rough = quote!(asker.maybe_on(roles, #find(object)));
                on(root.span(), &quote!(#find(object)))
            }
            Place::Context(root, fields) => {
                let test = fns.get(root, fields, |name| self.context_fn(name, root.span(), fields));
                quote!(#test(&asker, roles, context))
            }
            Place::Class(class) => {
                let class_place =
                    quote!(#private::TargetRef::Class(<#class as #acl::Object>::KIND));
                on(class.span(), &quote!(::core::option::Option::Some(#class_place)))
            }
            Place::Any(class) => {
                quote_spanned!(blame(class.span())=> asker.on_any(roles, <#class as #acl::Object>::KIND))
            }
            Place::Anywhere(word) => quote_spanned!(blame(*word)=> asker.anywhere(roles)),
        };
        RoleTest { exact, rough }
    }

    fn object_fn(&self, name: &Ident, at: Span, relations: &[Member]) -> TokenStream {
        let (private, [_, object, _]) = (&self.private, self.types("'_"));
        let (through, place) = match relations.split_last() {
            Some((last, before)) => (before, follow("place_of", last)),
            None => (relations, quote_spanned!(blame(at)=> reached.place())),
        };
        let steps = through.iter().map(|relation| follow("through", relation));
        quote! {
            #[inline]
            fn #name<'object>(
                object: ::core::option::Option<&'object #object>,
            ) -> ::core::option::Option<#private::TargetRef<'object>> {
                let reached = #private::Reached::new(object);
                #(let reached = #steps;)*
                #place
            }
        }
    }

    /// This one also does the test, because the place borrows from a local.
    fn context_fn(&self, name: &Ident, at: Span, fields: &[Member]) -> TokenStream {
        let Self { acl, private, .. } = self;
        let [subject, _, context] = self.types("'_");
        let mut bindings = Bindings::new(self, quote!(return false));
        let (before, last) = fields.split_at(fields.len().saturating_sub(1));
        let owner = bindings.reach(Root::Context, at, before);
        let found = if let [last] = last { quote!(&names.#last) } else { quote!(#owner) };
        let place = quote_spanned! {blame(last.first().map_or(at, Member::span))=>
            #private::Probe(found).place_after(model)
        };
        let test = on(at, &place);
        quote! {
            #[inline]
            fn #name(
                asker: &#private::Asker<'_, #subject>,
                roles: #acl::RoleSet<__AclRole>,
                context: &#context,
            ) -> bool {
                #bindings
                let model = (&&&&&&#private::Probe(#owner)).acl_model();
                let names = #private::names(model, #owner);
                let found = #found;
                #test
            }
        }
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
