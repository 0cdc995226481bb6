use proc_macro2::TokenStream;
use quote::quote;

use super::model::Object;
use super::{columns, relations, stray};
use crate::record::bounded;

pub fn expand(object: &Object) -> TokenStream {
    let Object { record, kind, kind_is_stated, id, .. } = object;
    let (acl, name) = (&record.options.acl, &record.input.ident);
    let (id_type, read_id) = match id {
        Ok(field) => {
            let (member, id_type) = (&field.member, &field.syntax.ty);
            (quote!(#id_type), quote!(&self.#member))
        }
        Err(stand_in) => (stand_in.clone(), quote!(::core::unreachable!())),
    };
    let generics = bounded(record.input, id.is_ok().then(|| quote!(#id_type: #acl::ObjectId)));
    let (impl_generics, type_generics, where_clause) = generics.split_for_impl();
    let (relations, columns) = (relations::expand(object), columns::expand(object));
    let warnings = stray::expand(object);
    let stated = kind_is_stated.then(
        || quote!(impl #impl_generics #acl::StatedKind for #name #type_generics #where_clause {}),
    );
    quote! {
        #stated

        #[automatically_derived]
        impl #impl_generics #acl::Object for #name #type_generics #where_clause {
            type Id = #id_type;
            const KIND: &'static str = #kind;
            const KIND_IS_STATED: bool = #kind_is_stated;

            #[inline]
            fn object_id(&self) -> &Self::Id {
                #read_id
            }
        }

        #relations
        #columns
        #warnings
    }
}
