//! The functions that report every rule to a judge.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::Ident;

use super::can::can_fn;
use super::expression::is_plain;
use super::place::{PlaceFns, RoleTest};
use super::{Emitter, action_set, blame};
use crate::policy::model::{Effect, Place, Rule, Who};

/// How much it takes to evaluate a rule.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cost {
    /// Less than a branch, so it is always evaluated.
    Trivial,
    Condition,
    Lookup,
    OtherAction,
}

/// The statements of those functions, by stage.
#[derive(Default)]
struct Reports {
    cheap: TokenStream,
    announcements: TokenStream,
    costly: TokenStream,
}

impl Emitter<'_> {
    pub(super) fn rules(&self) -> TokenStream {
        let Self { private, policy, .. } = self;
        let (module, inputs) = (&policy.name, self.inputs());
        let [subject, object, context] = self.types("'_");

        let needs_object: Vec<_> =
            policy.actions.iter().map(|action| action.needs_object).collect();
        let needs_object = action_set(&needs_object);
        let checks = self.parent_checks();
        let check_fns = checks.iter().map(|check| self.parent_check_fn(check));
        let check_reports = checks.iter().map(|check| {
            let (covered, function, text) =
                (action_set(&check.covers), &check.function, &check.text);
            quote!(judge.parent(#covered, #function(subject, object, context), #text);)
        });

        let mut places = PlaceFns::default();
        let mut reports = Reports::default();
        for (index, rule) in self.in_order() {
            self.report(index, rule, &mut places, &mut reports);
        }
        let Reports { cheap, announcements, costly } = reports;
        let scopes = self.scopes(&checks, &mut places);
        let (place_fns, condition_fns, can_fns) =
            (places.items, self.condition_fns(), self.can_fns());

        quote! {
            #(#check_fns)*
            #place_fns
            #condition_fns
            #can_fns
            #scopes

            #[automatically_derived]
            impl #private::Rules<#subject, #object, #context> for #module::__Policy {
                #[inline]
                fn cheap(judge: &mut impl #private::Judge, #inputs) {
                    let asker = #private::Asker::new(subject);
                    judge.object(#needs_object, object.is_some());
                    #(#check_reports)*
                    #cheap
                    #announcements
                }

                #[inline]
                fn costly(judge: &mut impl #private::Judge, #inputs) {
                    let asker = #private::Asker::new(subject);
                    #costly
                }

                fn identify<'object>(object: &'object #object) -> ::core::option::Option<#private::TargetRef<'object>> {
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
            (rule.effect == Effect::Require, rule.effect == default, cost(rule))
        });
        rules.into_iter()
    }

    fn report(&self, index: usize, rule: &Rule, places: &mut PlaceFns, reports: &mut Reports) {
        let (effect, actions) = (self.effect(rule.effect), action_set(&rule.covers));
        let roles = self.role_set(&rule.who).map(|roles| quote!(let roles = #roles;));
        let test = roles.is_some().then(|| self.role_test(&rule.who.place, places));
        let (who, conditions) = (who(index, rule, test.as_ref()), conditions(index, rule));
        let evaluate = if rule.effect == Effect::Require {
            quote!(let holds = #conditions; let who = holds && #who;)
        } else {
            quote!(let who = #who; let holds = who && #conditions;)
        };
        let report = quote!(#evaluate judge.rule(#index, #effect, #actions, who, holds););
        if cost(rule) == Cost::Trivial {
            return reports.cheap.extend(quote!({ #roles #report }));
        }
        let may_matter = may_matter(rule, test.as_ref());
        reports
            .announcements
            .extend(quote!({ #roles judge.announce(#effect, #actions, #may_matter); }));
        reports
            .costly
            .extend(quote!({ #roles if judge.wants(#effect, #actions, #may_matter) { #report } }));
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

pub fn when_fn(rule: usize) -> Ident {
    format_ident!("__acl_if_{rule}")
}

pub fn unless_fn(rule: usize) -> Ident {
    format_ident!("__acl_unless_{rule}")
}

fn cost(rule: &Rule) -> Cost {
    if !rule.who.can.is_empty() {
        Cost::OtherAction
    } else if !matches!(rule.who.place, Place::Global) {
        Cost::Lookup
    } else if rule.conditions().all(|condition| is_plain(&condition.expr)) {
        Cost::Trivial
    } else {
        Cost::Condition
    }
}

/// The part of a rule's `who` that is settled by pseudo-roles and by being a superuser.
pub fn without_lookup(rule: &Rule) -> TokenStream {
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

fn who(index: usize, rule: &Rule, test: Option<&RoleTest>) -> TokenStream {
    let without_lookup = without_lookup(rule);
    let who = match test {
        None => without_lookup,
        Some(RoleTest { exact, .. }) if matches!(rule.who.place, Place::Global) => {
            quote!((#without_lookup | #exact))
        }
        Some(RoleTest { exact, .. }) => quote!((#without_lookup || #exact)),
    };
    let can = (0..rule.who.can.len()).map(|position| can_fn(index, position));
    let who = quote!((#who #(|| #can(&asker, object, context))*));
    // A visitor cannot meet a requirement that reads the subject.
    let needs_subject = rule.effect == Effect::Require && rule.refuses_visitors();
    if needs_subject { quote!((subject.is_some() && #who)) } else { who }
}

/// A test without branches that is false only if evaluating the rule can change nothing.
fn may_matter(rule: &Rule, test: Option<&RoleTest>) -> TokenStream {
    let (without_lookup, rough) = (without_lookup(rule), test.map(|test| &test.rough).into_iter());
    if rule.effect == Effect::Require || !rule.who.can.is_empty() {
        quote!(true)
    } else {
        quote!(#without_lookup #(| #rough)*)
    }
}
