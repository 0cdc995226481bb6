//! On an enum, the derive lists the variants for `#[assignable(variants)]`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;
use syn::{DataEnum, DeriveInput, Fields};

use crate::attr::{Crate, each_option, set, unknown, value};
use crate::case::snake_case;
use crate::errors::Errors;

pub fn derive(input: &DeriveInput, data: &DataEnum, errors: &mut Errors) -> TokenStream {
    let mut acl = Crate::default();
    each_option("assignable", &input.attrs, errors, |name, meta| match name {
        "crate" => set(&mut acl.0, meta, value),
        _ => Err(unknown(meta, "an enum", "only `crate`")),
    });
    for variant in &data.variants {
        if !matches!(variant.fields, Fields::Unit) {
            errors.add(&variant.fields, "a variant with fields cannot be listed");
        }
        each_option("assignable", &variant.attrs, errors, |_, meta| {
            Err(unknown(meta, "a variant", "none"))
        });
    }
    let units = data
        .variants
        .iter()
        .filter(|variant| matches!(variant.fields, Fields::Unit))
        .map(|variant| &variant.ident);
    let all = data.variants.iter().map(|variant| &variant.ident);
    let names = all.clone().map(|variant| snake_case(&variant.unraw().to_string()));
    let (name, (impl_generics, type_generics, where_clause)) =
        (&input.ident, input.generics.split_for_impl());
    quote! {
        #[automatically_derived]
        #[allow(deprecated)]
        impl #impl_generics #acl::__private::assignable::Variants for #name #type_generics #where_clause {
            const ALL: &'static [Self] = &[#(Self::#units),*];

            fn variant_name(&self) -> &'static str {
                match *self {
                    #(Self::#all { .. } => #names,)*
                }
            }
        }
    }
}
