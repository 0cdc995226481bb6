//! `#[authorize]`: a handler's marked arguments are taken out, and a guard is put first.

mod emit;
mod model;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::ImplItemFn;

use crate::errors::Errors;

pub fn expand(options: TokenStream, item: &TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let Ok(mut handler) = syn::parse2::<ImplItemFn>(item.clone()) else {
        errors.add_at(Span::call_site(), "`#[acl::authorize]` goes on a handler function");
        return quote!(#errors #item);
    };
    let options = errors.keep(syn::parse2::<model::Options>(options));
    let arguments = model::Arguments::take_from(&mut handler.sig, &mut errors);
    match options {
        Some(options) => {
            arguments.check_unconditional(&options, &mut errors);
            emit::guard(&mut handler, &options, &arguments);
        }
        None => emit::unguarded(&mut handler, &arguments),
    }
    quote!(#errors #handler)
}
