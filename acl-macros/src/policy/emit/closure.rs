//! The expansion of `scope!`.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::expression::Bindings;
use super::scope::is_loaded;
use crate::lifetimes::with_lifetime;
use crate::policy::condition::form::Form;
use crate::policy::model::{Condition, Policy};

/// `policy` has only its parameters.
pub fn closure(
    acl: &TokenStream,
    policy: &Policy,
    condition: &Condition,
    form: &Form,
) -> TokenStream {
    let emitter = Emitter::new(acl, policy);
    let object = policy.params.object.as_ref().map(|object| with_lifetime(&object.ty, "'static"));
    let (imports, filter_imports) = (emitter.probe_imports(), emitter.filter_imports());
    let checks = condition.uses.paths.iter().map(is_loaded);
    let filter = emitter.filter(condition, form, false);
    let mut bindings = Bindings::new(&emitter, quote!(return false));
    let predicate = bindings.condition(condition, condition.expr.clone());
    quote!({
        #imports
        #filter_imports

        #[allow(unused_parens)]
        let scope = {
            // This never runs. It has the compiler check that the condition is sound Rust.
            if false {
                let _ = |object: ::core::option::Option<&#object>| -> bool { #bindings (#predicate) };
                ::core::unreachable!();
            }
            let row = __acl_sql::Row::<#object>::root();
            let filter = { #filter };
            __acl_sql::scope::<#object>(filter #(.and(#checks))*)
        };
        scope
    })
}
