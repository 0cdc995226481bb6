//! `derive(Assignable)`

mod check;
mod choices;
mod code;
mod defaults;
mod expression;
mod form;
mod labels;
mod model;
mod options;
mod variants;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput};

use self::model::Model;
use crate::errors::Errors;

pub fn derive(input: &DeriveInput, errors: &mut Errors) -> TokenStream {
    if let Data::Enum(data) = &input.data {
        return variants::derive(input, data, errors);
    }
    let model = Model::read(input, errors);
    let (acl, name, label) = (&model.options.acl, &input.ident, &model.name);
    let (impl_generics, type_generics, where_clause) = input.generics.split_for_impl();
    let fallback = model.options.labels_from.as_ref().map_or_else(
        || quote!(::core::option::Option::None),
        |other| quote!(::core::option::Option::Some(<#other as __acl::Model>::NAME)),
    );
    let (validation, defaults) = (model.validation(), model.defaults());
    let fields = model.fields.iter().flat_map(|field| {
        [model.permission(field), model.choices(field), model.labels(field), model.for_form(field)]
    });
    quote! {
        #[allow(dead_code, non_snake_case, private_interfaces, unused_parens, clippy::ref_option)]
        #[allow(clippy::future_not_send, clippy::unused_unit)]
        const _: () = {
            use #acl::__private::{Probe as __AclProbe, assignable as __acl};
            #[allow(unused_imports)]
            use __acl::{
                AsItems as _, AsSpan as _, AsSteps as _, BlankText as _, IsCertain as _, IsOptional as _,
                KeyOfOther as _, KeyOfVariant as _, NeverBlank as _,
            };

            #[automatically_derived]
            impl #impl_generics __acl::Model for #name #type_generics #where_clause {
                const NAME: &'static __acl::ModelName = &__acl::ModelName { name: #label, fallback: #fallback };
            }

            impl #impl_generics #name #type_generics #where_clause {
                #validation
                #defaults
                #(#fields)*
            }
        };
    }
}
