//! A condition's SQL form as code that builds a filter.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Ident, Member};

use super::expression::Bindings;
use super::watch::Watch;
use super::{Emitter, blame};
use crate::policy::condition::form::{Constant, Form, Op, Term};
use crate::policy::condition::marker;
use crate::policy::model::{Condition, Root, member_name};

impl Emitter<'_> {
    /// Brings in `__acl_sql`. Code that blames the user's tokens cannot name the crate itself.
    pub(super) fn filter_imports(&self) -> TokenStream {
        let private = &self.private;
        quote! {
            #[allow(unused_imports)]
            use #private::translate::{self as __acl_sql, ReadColumn as _, ReadParent as _, WalkOn as _};
        }
    }

    /// Statements that end in the filter, where `row` is the scope's row.
    pub(super) fn filter(
        &self,
        condition: &Condition,
        form: &Form,
        if_missing: bool,
    ) -> TokenStream {
        let if_missing = quote!(__acl_sql::Filter::Constant(#if_missing));
        let mut bindings = Bindings::new(self, quote!(return #if_missing));
        bindings.bind_params(condition, |root| root != Root::Object);
        let mut code = FilterCode { bindings, watch: Watch::new(self) };
        let filter = code.form(form);
        let FilterCode { bindings, watch } = code;
        let filter = watch.finish(filter, &if_missing);

        let params = &self.policy.params;
        let name = params.name(Root::Object);
        let marker = marker(params, Root::Object, name.span());
        // The name is bound so that nothing else by that name is read by mistake.
        quote! {
            #bindings
            #[allow(unused_variables)]
            let (#marker, #name) = (row.here(), row.here());
            #filter
        }
    }
}

struct FilterCode<'a> {
    bindings: Bindings<'a>,
    watch: Watch<'a>,
}

impl FilterCode<'_> {
    fn form(&mut self, form: &Form) -> TokenStream {
        match form {
            Form::Rust(test) => {
                self.with_value(test, |test| quote!(__acl_sql::Filter::Constant(#test)))
            }
            Form::Not(inner) => {
                let inner = self.form(inner);
                quote!((!#inner))
            }
            Form::And(left, right) => self.lazily(left, &quote!(and_then), right),
            Form::Or(left, right) => self.lazily(left, &quote!(or_else), right),
            Form::Truth(field) => {
                let code = term(field);
                quote_spanned!(span(field)=> __acl_sql::truth(#code))
            }
            Form::FieldToValue(field, op, value) => self.with_value(value, |value| {
                call("field_to_value", field, *op, &borrowed(&value, *op))
            }),
            Form::ValueToField(value, op, field) => self.with_value(value, |value| {
                call("value_to_field", field, *op, &borrowed(&value, *op))
            }),
            Form::FieldToField(left, op, right) => call("field_to_field", left, *op, &term(right)),
            Form::Pattern(field, op, Constant::Other(value)) => {
                call("pattern", field, *op, &borrowed(value, *op))
            }
            Form::Pattern(field, op, Constant::Integer(number, at)) => call(
                "pattern",
                field,
                *op,
                &quote_spanned!(blame(*at)=> &__acl_sql::IntegerLiteral(#number)),
            ),
            Form::Contains(values, item) => {
                let (at, item) = (blame(values.span()), term(item));
                self.with_value(
                    values,
                    |values| quote_spanned!(at=> __acl_sql::contains(&(#values), &#item)),
                )
            }
            Form::StartsWith(text, prefix) => {
                let (at, text) = (blame(prefix.span()), term(text));
                self.with_value(
                    prefix,
                    |prefix| quote_spanned!(at=> __acl_sql::starts_with(#text, &(#prefix))),
                )
            }
            Form::IsSomeAnd { option, name, references, test } => {
                let (code, test) = (term(option), self.form(test));
                let dereference = |inner| Term::View(Box::new(inner), "Dereference", name.span());
                let inside = term(
                    &(0..*references).fold(Term::Name(name.clone()), |inner, _| dereference(inner)),
                );
                quote_spanned! {span(option)=>
                    __acl_sql::is_some_and(#code, |#name| {
                        #[allow(unused_variables)]
                        let #name = #inside;
                        #test
                    })
                }
            }
            Form::ValueIsSomeAnd(option, pattern, test) => {
                let test = self.form(test);
                self.with_value(
                    option,
                    |option| quote!((#option).map_or(__acl_sql::Filter::FALSE, |#pattern| #test)),
                )
            }
        }
    }

    fn lazily(&mut self, left: &Form, method: &TokenStream, right: &Form) -> TokenStream {
        let (left, right) = (self.form(left), self.form(right));
        quote!(#left.#method(|| #right))
    }

    /// The filter that `build` makes of a value from Rust.
    fn with_value(&mut self, value: &Expr, build: impl FnOnce(Expr) -> TokenStream) -> TokenStream {
        let mut value = value.clone();
        let checks = self.watch.add_to(&mut value);
        self.bindings.rewrite(&mut value);
        let filter = build(value);
        if checks.is_empty() { filter } else { quote!(({ #(#checks)* #filter })) }
    }
}

fn borrowed(value: &Expr, op: Op) -> TokenStream {
    quote_spanned!(blame(op.span)=> &(#value))
}

fn call(function: &str, field: &Term, op: Op, other: &TokenStream) -> TokenStream {
    let at = blame(op.span);
    let (function, op, field) = (Ident::new(function, at), Ident::new(op.name, at), term(field));
    quote_spanned!(at=> __acl_sql::#function(#field, __acl_sql::Op::#op, #other))
}

fn span(term: &Term) -> Span {
    blame(match term {
        Term::Name(name) => name.span(),
        Term::Field(_, member) => member.span(),
        Term::View(_, _, at) => *at,
    })
}

fn term(whole: &Term) -> TokenStream {
    let at = span(whole);
    match whole {
        Term::Name(name) => quote_spanned!(at=> ::core::clone::Clone::clone(&#name)),
        Term::Field(owner, member) => {
            let (owner, key) = (term(owner), name_key(member));
            quote_spanned!(at=> (&__acl_sql::field::<#key, _, _>(#owner, |record| &record.#member)).acl_read())
        }
        Term::View(inner, how, _) => {
            let (inner, how) = (term(inner), Ident::new(how, at));
            quote_spanned!(at=> __acl_sql::view::<__acl_sql::#how, _>(#inner))
        }
    }
}

pub fn name_key(member: &Member) -> TokenStream {
    let name = member_name(member);
    quote!({ __acl_sql::name_key(#name) })
}
