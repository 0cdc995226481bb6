//! `derive(Role)`

mod bits;
mod expand;
mod model;
mod places;

use proc_macro2::TokenStream;
use syn::DeriveInput;

use crate::errors::Errors;

pub fn derive(input: &DeriveInput, errors: &mut Errors) -> TokenStream {
    let model = model::RoleEnum::read(input, errors);
    places::check(&model, errors);
    expand::expand(&model)
}
