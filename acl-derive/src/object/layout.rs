//! The items of `Table`: the table's name, and the list of columns for the start-up check.

use proc_macro2::TokenStream;
use quote::quote;

use super::columns::column;
use super::model::{Holder, Object};
use crate::orm;

pub fn expand(object: &Object) -> TokenStream {
    let record = object.record;
    let acl = &record.options.acl;
    let layout = quote!(#acl::__private::layout);
    let columns = record.fields.iter().filter(|field| !object.holds_parent(field)).filter_map(|field| {
        let (name, ty) = (column(record, field)?, &field.syntax.ty);
        let mut holds = quote!(#layout::Inspect::<#ty>::HOLDS);
        if let Some(stored_as) = &field.options.stored_as {
            let stored_as = stored_as.value(acl, ty);
            holds = quote!(#layout::Holds::declared(#holds, #stored_as));
        }
        let is_id = object.is_id(field);
        let is_key = field.options.belongs_to.is_some();
        Some(quote!(#layout::ColumnLayout { name: #name, holds: #holds, is_id: #is_id, is_key: #is_key }))
    });
    let parents = object.relations.iter().filter_map(|relation| {
        let (key, parent) = (column(record, relation.key)?, &relation.parent);
        matches!(relation.holder, Holder::Parent(_))
            .then(|| quote!((#key, #layout::Inspect::<#parent>::LAYOUT)))
    });
    let (table, opaque) = (table_name(object), quote!(use #acl::__private::methods::*;));
    quote! {
        const TABLE: #acl::__private::TableName = #table;
        const COLUMNS: &'static [#layout::ColumnLayout] = { #opaque &[#(#columns),*] };
        const PARENTS: &'static [#layout::ParentLayout] = { #opaque &[#(#parents),*] };
    }
}

fn table_name(Object { record, table, schema, .. }: &Object) -> TokenStream {
    let acl = &record.options.acl;
    let stated = quote!(#acl::__private::TableName::new(#table));
    if let Some(schema) = schema {
        return quote!(#stated.in_schema(#schema));
    }
    let Some(module) = orm::diesel_table(&record.input.attrs) else { return stated };
    let name_is_stated = record.options.table.is_some();
    let module = module.get_ident().map_or_else(|| quote!((#module)), |name| quote!(#name));
    quote!(#acl::__private::diesel_table!(#stated, #name_is_stated, #module))
}
