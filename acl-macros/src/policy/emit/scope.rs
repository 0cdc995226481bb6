//! The `scope` of each action under `scopes:`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;

use super::can::can_fn;
use super::filter::name_key;
use super::judge::{unless_fn, when_fn, without_lookup};
use super::parents::ParentCheck;
use super::place::{PlaceFns, follow};
use super::signature::{Signature, Takes};
use super::{Emitter, action_set, blame};
use crate::policy::model::{Condition, Effect, FieldPath, Place, Root, Rule};

impl Emitter<'_> {
    pub(super) fn scopes(&self, checks: &[ParentCheck], places: &mut PlaceFns) -> TokenStream {
        let Self { private, policy, .. } = self;
        if !policy.actions.iter().any(|action| action.is_scoped) {
            return quote!();
        }
        let ([subject, _, context], [_, object, _]) = (self.types("'_"), self.types("'static"));
        let (module, imports) = (&policy.name, self.filter_imports());
        let inputs = quote!(subject: ::core::option::Option<&#subject>, context: &#context);

        let checks = checks.iter().filter(|check| policy.has_scope(&check.covers)).map(|check| {
            let (actions, function) = (action_set(&check.covers), &check.function);
            let is_loaded = match check.path.root {
                Root::Object => is_loaded(&check.path),
                Root::Subject | Root::Context => {
                    constant(&quote!(#function(subject, ::core::option::Option::None, context)))
                }
            };
            quote!(if builder.wants(#actions) { builder.parent(#is_loaded); })
        });

        let mut filter_fns = TokenStream::new();
        let mut reports = TokenStream::new();
        for (index, rule) in
            policy.rules.iter().enumerate().filter(|(_, rule)| policy.has_scope(&rule.covers))
        {
            let applies = rule.effect != Effect::Allow;
            let mut condition = |condition: &Option<Condition>,
                                 form,
                                 predicate: syn::Ident,
                                 if_missing| {
                let condition = condition.as_ref()?;
                let Some(form) = form else {
                    return Some(constant(
                        &quote!(#predicate(subject, ::core::option::Option::None, context)),
                    ));
                };
                let (name, filter) =
                    (format_ident!("{predicate}_filter"), self.filter(condition, form, if_missing));
                filter_fns.extend(quote! {
                    fn #name(row: &__acl_sql::Row<#object>, #inputs) -> __acl_sql::Filter { #filter }
                });
                Some(quote!(#name(&row, subject, context)))
            };
            let when =
                condition(&rule.when, rule.when_form.as_ref(), when_fn(index), applies).into_iter();
            let unless =
                condition(&rule.unless, rule.unless_form.as_ref(), unless_fn(index), !applies)
                    .into_iter();
            let refused = constant(&if rule.refuses_visitors() {
                quote!(subject.is_none())
            } else {
                quote!(false)
            });
            let holds = quote! {
                #refused.or_else(|| __acl_sql::Filter::TRUE #(.and_then(|| #when))* #(.and_then(|| !#unless))*)
            };
            let (actions, who) = (action_set(&rule.covers), self.who_filter(index, rule, places));
            reports.extend(
                quote!(if builder.wants(#actions) { builder.rule(#index, #who, || #holds); }),
            );
        }

        let methods = (0..policy.actions.len()).filter(|&index| policy.actions[index].is_scoped);
        let methods = methods.map(|index| self.scope_method(index));
        let root = quote_spanned!(blame(object.span())=> __acl_sql::Row::<#object>::root());
        quote! {
            #imports
            #filter_fns

            #[automatically_derived]
            impl #private::ScopeRules<#subject, #object, #context> for #module::__Policy {
                fn filters(builder: &mut #private::ScopeBuilder, #inputs) {
                    let asker = #private::Asker::new(subject);
                    let row = #root;
                    #(#checks)*
                    #reports
                }
            }

            #(#methods)*
        }
    }

    fn who_filter(&self, index: usize, rule: &Rule, places: &mut PlaceFns) -> TokenStream {
        let place = &rule.who.place;
        let mut alternatives = Vec::new();
        if let Some(roles) = self.role_set(&rule.who) {
            let held = if let Place::Object(root, relations) = place {
                let (through, last) = relations.split_at(relations.len().saturating_sub(1));
                let at = blame(root.span());
                let column = last.first().map_or_else(
                    || quote_spanned!(at=> reached.place()),
                    |last| follow("place_of", last),
                );
                from_row(through, &quote_spanned!(at=> asker.rows_with(roles, #column)))
            } else {
                constant(&self.role_test(place, places).exact)
            };
            alternatives.push(quote!({ let roles = #roles; #held }));
        }
        alternatives.extend(rule.who.can.iter().enumerate().map(|(position, action)| {
            if let Place::Object(_, relations) = place {
                let ask = quote_spanned!(blame(action.span())=> asker.rows_where_can::<#action, _, _>(context, &reached));
                from_row(relations, &ask)
            } else {
                let can = can_fn(index, position);
                constant(&quote!(#can(&asker, ::core::option::Option::None, context)))
            }
        }));
        let settled = constant(&without_lookup(rule));
        let who = quote!(#settled #(.or_else(|| #alternatives))*);
        if rule.effect == Effect::Require && rule.refuses_visitors() {
            quote!(__acl_sql::Filter::Constant(subject.is_some()).and_then(|| #who))
        } else {
            who
        }
    }

    fn scope_method(&self, index: usize) -> TokenStream {
        let Self { acl, private, policy, .. } = self;
        let (vis, module, name) = (&policy.vis, &policy.name, &policy.actions[index].name);
        let Signature { generics, params, prelude } = self.signature(Takes::NoObject);
        let ([_, object, _], rules) = (self.types("'static"), self.rule_docs(index));
        quote! {
            impl #module::#name {
                /// The objects of which `allows` is true, as a condition for queries.
                #[doc = #rules]
                #vis fn scope #generics (self, #params) -> #acl::Scope<#object> {
                    #prelude
                    #private::scope(self, subject, context)
                }
            }

            #[automatically_derived]
            impl #acl::ScopedAction for #module::#name {
                fn scope(
                    self,
                    subject: ::core::option::Option<&Self::Subject>,
                    context: &Self::Context,
                ) -> #acl::Scope<#object> {
                    #private::scope(self, subject, context)
                }
            }
        }
    }
}

fn constant(test: &TokenStream) -> TokenStream {
    quote!(__acl_sql::Filter::Constant(#test))
}

/// `test`, with `reached` for the parent at the end of these relations.
fn from_row(relations: &[syn::Member], test: &TokenStream) -> TokenStream {
    let steps = relations.iter().map(|relation| follow("through", relation));
    quote!({ let reached = row.here(); #(let reached = #steps;)* #test })
}

/// The rows that have every parent along a path from the object.
pub fn is_loaded(path: &FieldPath) -> TokenStream {
    let steps = path.written.iter().chain(&path.inferred).map(|member| {
        let key = name_key(member);
        quote_spanned!(blame(member.span())=> (&reached.walk::<#key>()).acl_walk())
    });
    quote!({ let reached = row.here(); #(let reached = #steps;)* reached.is_loaded() })
}
