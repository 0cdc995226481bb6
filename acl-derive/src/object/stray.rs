//! The warning for a field that looks like a loaded parent, but does not have its relation's name.
//!
//! Rules are refused when a parent that they read is not loaded. Only the relation's name says which
//! field that is, so a parent under another name would go unchecked.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::model::{Holder, Object};
use crate::attr::Warning;
use crate::record::Field;

pub fn expand(object: &Object) -> TokenStream {
    let (input, acl) = (object.record.input, &object.record.options.acl);
    let is_accounted_for = |field: &Field| {
        field.options.allowed.contains(&Warning::StrayParent)
            || field.options.belongs_to.is_some()
            || object.id.as_ref().is_ok_and(|id| id.member == field.member)
            || object.relations.iter().any(|relation| {
                matches!(relation.holder, Holder::Parent(held) | Holder::Opaque(held) if held.member == field.member)
            })
    };
    let without_field =
        object.relations.iter().filter(|relation| matches!(relation.holder, Holder::None));
    // The compiler compares the types, so that an alias does not hide one.
    let probes = without_field.flat_map(|relation| {
        object.record.fields.iter().filter(|field| !is_accounted_for(field)).map(move |field| {
            let (member, parent) = (&field.member, &relation.parent);
            let probe = quote!(#acl::__private::Probe(&self.#member).beside_key_of::<#parent>());
            let method = quote_spanned!(field.own_span()=> acl_stray_parent);
            quote! {
                #[allow(deprecated)]
                let probe = #probe;
                (&probe).#method();
            }
        })
    });
    let probes: Vec<_> = probes.collect();
    if probes.is_empty() {
        return quote!();
    }
    let (name, (impl_generics, type_generics, where_clause)) =
        (&input.ident, input.generics.split_for_impl());
    quote! {
        const _: () = {
            #[allow(unused_imports)]
            use #acl::__private::methods::*;

            #[allow(dead_code)]
            trait __AclCheck {
                fn check(&self);
            }

            impl #impl_generics __AclCheck for #name #type_generics #where_clause {
                fn check(&self) {
                    #(#probes)*
                }
            }
        };
    }
}
