//! The hidden items through which policies follow an object's relations.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Generics, parse_quote};

use super::model::{Holder, Object, Relation};
use crate::record::bounded;

pub fn expand(object: &Object) -> TokenStream {
    let input = object.record.input;
    let (vis, name) = (&input.vis, &input.ident);
    let acl = &object.record.options.acl;
    let private = quote!(#acl::__private);
    let names = format_ident!("{}Relations", name.unraw(), span = Span::call_site());

    let generics = bounded(input, object.relations.iter().flat_map(|r| bounds(object, r)));
    let (impl_generics, type_generics, where_clause) = generics.split_for_impl();
    let with_rest = with_rest(&input.generics);
    let (rest_impl_generics, rest_type_generics, rest_where_clause) = with_rest.split_for_impl();

    let fields = object.relations.iter().map(|Relation { name: field, parent, key, holder }| {
        let (text, key) = (field.unraw().to_string(), &key.syntax.ty);
        let holding =
            if matches!(holder, Holder::Parent(_)) { quote!(Loaded) } else { quote!(KeyOnly) };
        quote!(pub #field: #private::Relation<{ #private::name_key(#text) }, #name #type_generics, #parent, #key, #private::#holding>)
    });
    let values = object.relations.iter().map(|relation| value(object, relation));
    let held = object.relations.iter().filter_map(|relation| {
        let (Holder::Parent(field) | Holder::Opaque(field)) = relation.holder else { return None };
        let Relation { name: relation, parent, key, .. } = relation;
        let (field, key) = (field.name(), &key.syntax.ty);
        Some(quote! {
            impl #impl_generics #private::HoldsParent<{ #private::name_key(#field) }, #parent, #key>
                for #name #type_generics #where_clause
            {
                const RELATION: &'static str = #field;

                #[inline]
                fn held_parent(&self) -> #private::Reached<'_, #parent> {
                    <Self as #private::Model>::relations(()).#relation.reach(self)
                }
            }
        })
    });

    quote! {
        const _: () = {
            #[doc(hidden)]
            #vis struct #names #rest_impl_generics #rest_where_clause {
                #(#fields,)*
                __rest: #private::Rest<__Rest, #name #type_generics>,
            }

            impl #rest_impl_generics ::core::ops::Deref for #names #rest_type_generics #rest_where_clause {
                type Target = __Rest;

                #[inline]
                fn deref(&self) -> &__Rest {
                    self.__rest.get()
                }
            }

            impl #impl_generics #private::Model for #name #type_generics #where_clause {
                type Relations<__Rest> = #names #rest_type_generics;

                #[inline]
                fn relations<__Rest>(rest: __Rest) -> Self::Relations<__Rest> {
                    #names { #(#values,)* __rest: #private::Rest::new(rest) }
                }
            }

            #(#held)*
        };
    }
}

fn with_rest(generics: &Generics) -> Generics {
    let mut generics = generics.clone();
    generics.params.push(parse_quote!(__Rest));
    generics
}

fn bounds(object: &Object, relation: &Relation) -> Vec<TokenStream> {
    let acl = &object.record.options.acl;
    let (parent, key) = (&relation.parent, &relation.key.syntax.ty);
    vec![
        quote!(#parent: #acl::Object),
        quote!(#key: #acl::__private::ForeignKey<<#parent as #acl::Object>::Id>),
    ]
}

fn value(object: &Object, relation: &Relation) -> TokenStream {
    let acl = &object.record.options.acl;
    let Relation { name, parent, key, holder } = relation;
    let (key_member, key_type) = (&key.member, &key.syntax.ty);
    let read_key = quote! {
        <#key_type as #acl::__private::ForeignKey<<#parent as #acl::Object>::Id>>::parent_id(&child.#key_member)
    };
    let read_parent = if let Holder::Parent(field) = holder {
        let (member, field_type) = (&field.member, &field.syntax.ty);
        quote_spanned! {field.type_span()=>
            |child: &Self| <#field_type as #acl::__private::ParentField<#parent>>::loaded_parent(&child.#member)
        }
    } else {
        quote!(|_| ::core::option::Option::None)
    };
    quote!(#name: #acl::__private::Relation::new(|child: &Self| #read_key, #read_parent))
}
