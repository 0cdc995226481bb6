//! The policy macro behind `acl`. Depend on `acl`, which re-exports and documents it.

#![forbid(unsafe_code)]

mod errors;
mod policy;

use proc_macro::TokenStream;

/// Takes the path of the `acl` crate as one token, then a policy.
#[doc(hidden)]
#[proc_macro]
pub fn access_control(input: TokenStream) -> TokenStream {
    policy::expand(input.into()).into()
}

/// Takes the path of the `acl` crate as one token, then a closure.
#[doc(hidden)]
#[proc_macro]
pub fn scope(input: TokenStream) -> TokenStream {
    policy::closure::expand(input.into()).into()
}
