use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;
use syn::{DataEnum, DeriveInput, Fields};

use super::stored::{Storage, Stored};
use crate::attr::EnumOptions;
use crate::errors::Errors;

pub fn derive(input: &DeriveInput, data: &DataEnum, errors: &mut Errors) -> TokenStream {
    let options = EnumOptions::read(&input.attrs, errors);
    let (acl, name) = (&options.acl, &input.ident);
    let value = quote!(#acl::__private::value);
    let (variants, with_fields): (Vec<_>, Vec<_>) =
        data.variants.iter().partition(|variant| matches!(variant.fields, Fields::Unit));
    for variant in with_fields {
        errors.add(&variant.fields, "a variant with fields has no SQL form");
    }

    let storage = Storage::read(input, &options, &variants, errors);
    let postgres_type = storage.postgres_type.map_or_else(
        || quote!(::core::option::Option::None),
        |name| quote!(::core::option::Option::Some(#name)),
    );
    let names: Vec<_> = variants.iter().map(|variant| &variant.ident).collect();
    let described = names.iter().zip(storage.values).map(|(name, stored)| {
        let stored = match stored {
            Stored::Text(text) => quote!(Text(#text)),
            Stored::Integer(number) => quote!(Integer(#number)),
            Stored::Discriminant => quote!(Integer(Self::#name as i128)),
        };
        let name = name.unraw().to_string();
        quote!(#value::Variant { name: #name, stored: #value::Stored::#stored })
    });
    let (indices, count) = (0..names.len(), names.len());
    let (impl_generics, type_generics, where_clause) = input.generics.split_for_impl();
    quote! {
        #[automatically_derived]
        #[allow(deprecated)]
        impl #impl_generics #acl::Column for #name #type_generics #where_clause {
            type Base = Self;
            type Presence = #acl::__private::Required;
            const ENCODING: #value::Encoding = #value::Encoding::Enum(&#value::Variants {
                all: &[#(#described),*],
                postgres_type: #postgres_type,
                relate: |left, right| {
                    #[allow(unused_imports)]
                    use #acl::__private::methods::*;
                    let all: [Self; #count] = [#(Self::#names),*];
                    (&&#acl::__private::Probe(&all[left])).acl_relate(&all[right])
                },
            });

            fn column_value(&self) -> ::core::option::Option<#value::Value<'_>> {
                match *self {
                    #(Self::#names => ::core::option::Option::Some(#value::Value::Variant(#indices)),)*
                    // Reached only by variants that were reported as mistakes.
                    #[allow(unreachable_patterns)]
                    _ => ::core::option::Option::None,
                }
            }
        }
    }
}
