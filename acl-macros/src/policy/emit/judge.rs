//! The one function that reports every rule to a judge.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::Ident;

use super::expression::is_plain;
use super::place::PlaceFns;
use super::{Emitter, action_set, blame};
use crate::policy::model::{Effect, Place, Rule, Who};

/// How much it takes to evaluate a rule.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cost {
    /// Less than a branch, so it is always evaluated.
    Trivial,
    Condition,
    Lookup,
}

impl Emitter<'_> {
    pub(super) fn rules(&self) -> TokenStream {
        let Self { private, policy, .. } = self;
        let (module, inputs) = (&policy.name, self.inputs());
        let [subject, object, context] = self.types("'_");

        let needs_object: Vec<_> =
            policy.actions.iter().map(|action| action.needs_object).collect();
        let needs_object = self.covered(&needs_object);
        let checks = self.parent_checks();
        let check_fns = checks.iter().map(|check| self.parent_check_fn(check));
        let check_reports = checks.iter().map(|check| {
            let (covered, function, text) =
                (self.covered(&check.covers), &check.function, &check.text);
            quote!(judge.parent(#covered, #function(subject, object, context), #text);)
        });

        let mut places = PlaceFns::default();
        let reports: Vec<_> =
            self.in_order().map(|(index, rule)| self.report(index, rule, &mut places)).collect();
        let place_fns = places.items;
        let condition_fns = self.condition_fns();

        quote! {
            #(#check_fns)*
            #place_fns
            #condition_fns

            #[automatically_derived]
            impl #private::Rules<#subject, #object, #context> for #module::__Policy {
                #[inline]
                fn judge(judge: &mut impl #private::Judge, action: impl #private::Declared, #inputs) {
                    let action = #private::Declared::action_index(action);
                    let asker = #private::Asker::new(subject);
                    judge.object(#needs_object, object.is_some());
                    #(#check_reports)*
                    #(#reports)*
                }

                fn identify<'object>(object: &'object #object) -> ::core::option::Option<#private::Place<'object>> {
                    (&#private::Probe(object)).acl_identify()
                }
            }
        }
    }

    /// The order that `Judge::wants` asks for, and within it the cheaper rules first.
    fn in_order(&self) -> impl Iterator<Item = (usize, &Rule)> {
        let default = if self.policy.allows_by_default { Effect::Allow } else { Effect::Deny };
        let mut rules: Vec<_> = self.policy.rules.iter().enumerate().collect();
        rules.sort_by_cached_key(|(_, rule)| {
            let cost = cost(rule);
            (cost != Cost::Trivial, rule.effect == Effect::Require, rule.effect == default, cost)
        });
        rules.into_iter()
    }

    fn covered(&self, actions: &[bool]) -> TokenStream {
        let (private, set) = (&self.private, action_set(actions));
        quote!(#private::covers(action, #set))
    }

    fn report(&self, index: usize, rule: &Rule, places: &mut PlaceFns) -> TokenStream {
        let (effect, covered) = (self.effect(rule.effect), self.covered(&rule.covers));
        let roles = self.role_set(&rule.who).map(|roles| quote!(let roles = #roles;));
        let who = self.who(rule, places);
        let conditions = conditions(index, rule);
        let evaluate = if rule.effect == Effect::Require {
            quote!(let holds = #conditions; let who = holds && #who;)
        } else {
            quote!(let who = #who; let holds = who && #conditions;)
        };
        if cost(rule) == Cost::Trivial {
            return quote!({ #roles #evaluate judge.rule(#index, #effect, #covered, who, holds); });
        }
        let may_match = may_match(rule);
        quote!({
            #roles
            if judge.wants(#effect, #covered, #may_match) {
                #evaluate
                judge.rule(#index, #effect, true, who, holds);
            }
        })
    }

    /// The roles that count as one of those named.
    pub(super) fn role_set(&self, who: &Who) -> Option<TokenStream> {
        let private = &self.private;
        let mut sets = who.roles.iter().map(|role| {
            let role = quote_spanned!(blame(role.span())=> __AclRole::#role);
            quote!(#private::implying::<__AclRole>(#role))
        });
        let first = sets.next()?;
        Some(quote!(#first #(| #sets)*))
    }

    fn who(&self, rule: &Rule, places: &mut PlaceFns) -> TokenStream {
        let Who { roles, place, .. } = &rule.who;
        let without_lookup = without_lookup(rule);
        let who = if roles.is_empty() {
            without_lookup
        } else {
            let holds = self.holds_at(place, &quote!(roles), places);
            let or = if matches!(place, Place::Global) { quote!(|) } else { quote!(||) };
            quote!((#without_lookup #or #holds))
        };
        // A visitor cannot meet a requirement that reads the subject.
        let needs_subject = rule.effect == Effect::Require && rule.refuses_visitors();
        if needs_subject { quote!((subject.is_some() && #who)) } else { who }
    }

    fn condition_fns(&self) -> TokenStream {
        let mut is_used = vec![false; self.policy.lets.len()];
        let mut fns = TokenStream::new();
        for (index, rule) in self.policy.rules.iter().enumerate() {
            // Where a condition cannot be evaluated, a restriction applies and an `allow` does not.
            let applies = rule.effect != Effect::Allow;
            fns.extend(
                rule.when.iter().map(|when| self.condition_fn(&when_fn(index), when, applies)),
            );
            fns.extend(
                rule.unless
                    .iter()
                    .map(|unless| self.condition_fn(&unless_fn(index), unless, !applies)),
            );
            for &position in rule.conditions().flat_map(|condition| &condition.uses.lets) {
                is_used[position] = true;
            }
        }
        let unused = self.policy.lets.iter().zip(is_used).filter(|(_, is_used)| !is_used);
        fns.extend(unused.filter_map(|(unused, _)| Some(self.unused_let(unused.value.as_ref()?))));
        fns
    }
}

/// Whether a rule's conditions hold. Those of a restriction that reads the subject hold for visitors.
fn conditions(index: usize, rule: &Rule) -> TokenStream {
    let when = rule.when.iter().map(|_| when_fn(index));
    let unless = rule.unless.iter().map(|_| unless_fn(index));
    let hold = quote! {
        true #(&& #when(subject, object, context))* #(&& !#unless(subject, object, context))*
    };
    if rule.refuses_visitors() { quote!((subject.is_none() || #hold)) } else { hold }
}

fn when_fn(rule: usize) -> Ident {
    format_ident!("__acl_if_{rule}")
}

fn unless_fn(rule: usize) -> Ident {
    format_ident!("__acl_unless_{rule}")
}

fn cost(rule: &Rule) -> Cost {
    if !matches!(rule.who.place, Place::Global) {
        Cost::Lookup
    } else if rule.conditions().all(|condition| is_plain(&condition.expr)) {
        Cost::Trivial
    } else {
        Cost::Condition
    }
}

/// The part of a rule's `who` that is settled by pseudo-roles and by being a superuser.
fn without_lookup(rule: &Rule) -> TokenStream {
    let pseudo_roles = match (rule.who.visitors, rule.who.signed_in) {
        (true, true) => quote!(true),
        (true, false) => quote!(subject.is_none()),
        (false, true) => quote!(subject.is_some()),
        (false, false) => quote!(false),
    };
    if rule.who.roles.is_empty() || rule.effect == Effect::Deny {
        pseudo_roles
    } else {
        quote!((#pseudo_roles | asker.is_superuser()))
    }
}

/// A test without branches that is false only if evaluating the rule can change nothing.
fn may_match(rule: &Rule) -> TokenStream {
    let without_lookup = without_lookup(rule);
    match &rule.who.place {
        _ if rule.effect == Effect::Require => quote!(true),
        _ if rule.who.roles.is_empty() => without_lookup,
        Place::Global => quote!(#without_lookup | asker.globally(roles)),
        Place::Object(..) | Place::Any(_) => {
            quote!(#without_lookup | asker.maybe_on_objects(roles))
        }
        Place::Context(..) | Place::Class(_) | Place::Anywhere(_) => quote!(true),
    }
}
