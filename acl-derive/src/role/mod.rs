//! `derive(Role)`

mod bits;
mod expand;
mod model;

use proc_macro2::TokenStream;
use syn::DeriveInput;

use crate::errors::Errors;

pub fn derive(input: &DeriveInput, errors: &mut Errors) -> TokenStream {
    expand::expand(&model::RoleEnum::read(input, errors))
}
