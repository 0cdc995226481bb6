//! The policy as logic, for proofs. `acl` drops it unless the feature `testing` is on.

use proc_macro2::{Delimiter, Group, Ident, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{BinOp, Expr, Lit, Member, UnOp};

use super::place::follow;
use super::{Emitter, blame};
use crate::policy::condition::{is_let_chain, marked_root, marker, unwrapped};
use crate::policy::model::{Condition, Place, Root, Rule, member_name};
use crate::policy::text::one_line;

impl Emitter<'_> {
    pub(super) fn logic(&self) -> TokenStream {
        let Self { private, policy, .. } = self;
        let module = &policy.name;
        let names = [Root::Subject, Root::Object, Root::Context]
            .map(|root| policy.params.name(root).unraw().to_string());
        let lets = policy.lets.iter().filter_map(|each| {
            let (name, formula) = (&each.name, self.formula(each.value.as_ref()?));
            Some(quote!((#name, #formula)))
        });
        // A closure for each rule keeps the stack frames small.
        let rules = policy.rules.iter().map(|rule| self.rule_logic(rule));
        quote! {
            #private::if_testing! {
                use #private::logic as __acl_logic;

                #[automatically_derived]
                impl __acl_logic::Described for #module::__Policy {
                    fn logic() -> __acl_logic::Logic {
                        let rules: &[fn() -> __acl_logic::RuleLogic] = &[#(|| #rules),*];
                        __acl_logic::Logic {
                            id: ::core::any::TypeId::of::<Self>(),
                            info: &__ACL_POLICY,
                            names: [#(#names),*],
                            lets: &[#(#lets),*],
                            rules: __acl_logic::each(rules),
                        }
                    }
                }
            }
        }
    }

    fn rule_logic(&self, rule: &Rule) -> TokenStream {
        let (visitors, signed_in, refuses_visitors) =
            (rule.who.visitors, rule.who.signed_in, rule.refuses_visitors());
        let roles =
            rule.who.roles.iter().map(|role| quote_spanned!(blame(role.span())=> __AclRole::#role));
        let can = rule.who.can.iter().map(|action| {
            quote_spanned!(blame(syn::spanned::Spanned::span(action))=> __acl_logic::delegate::<#action>())
        });
        let when = rule.when.iter().map(|when| self.formula(when));
        let unless = rule.unless.iter().map(|unless| self.formula(unless));
        let place = self.place_logic(rule);
        quote! {
            __acl_logic::RuleLogic {
                names_visitors: #visitors,
                names_signed_in: #signed_in,
                roles: __acl_logic::indices::<__AclRole>(&[#(#roles),*]),
                can: ::std::vec![#(#can),*],
                place: #place,
                condition: &__acl_logic::Formula::All(&[#(#when,)* #(__acl_logic::Formula::Not(&#unless),)*]),
                refuses_visitors: #refuses_visitors,
            }
        }
    }

    fn place_logic(&self, rule: &Rule) -> TokenStream {
        let (acl, option) = (self.acl, quote!(::core::option::Option));
        let of_class = |variant: TokenStream, class: &syn::Type| {
            let name = one_line(class.to_token_stream());
            quote!(__acl_logic::Where::#variant { name: #name, kind: <#class as #acl::Object>::KIND })
        };
        match &rule.who.place {
            Place::Global => quote!(__acl_logic::Where::Global),
            Place::Anywhere(_) => quote!(__acl_logic::Where::Anywhere),
            Place::Class(class) => of_class(quote!(Class), class),
            Place::Any(class) => of_class(quote!(Any), class),
            Place::Context(name, fields) => {
                let root = marker(&self.policy.params, Root::Context, name.span()).to_string();
                let fields = fields.iter().map(member_name);
                let steps = quote!(
                    ::std::vec![#(__acl_logic::PathStep { name: #fields, is_optional: false }),*]
                );
                quote!(__acl_logic::Where::Path { root: #root, steps: #steps, kind: #option::None })
            }
            Place::Object(_, relations) => self.object_path(relations),
        }
    }

    /// Only the types know which keys are optional, and what kind the path ends in.
    fn object_path(&self, relations: &[Member]) -> TokenStream {
        let (private, [_, object, _]) = (&self.private, self.types("'_"));
        let steps = relations.iter().map(|relation| {
            let (name, step) = (member_name(relation), follow("step_to", relation));
            quote!(let (reached, is_optional) = #step; steps.push(__acl_logic::PathStep { name: #name, is_optional });)
        });
        quote!({
            #[allow(unused_mut)]
            let mut steps = ::std::vec::Vec::new();
            let reached = #private::Reached::<#object>::Absent;
            #(#steps)*
            #[allow(unused_imports)]
            use __acl_logic::{KindOfObject as _, KindOfOther as _};
            let kind = (&reached).acl_kind();
            __acl_logic::Where::Path { root: __acl_logic::OBJECT, steps, kind }
        })
    }

    fn formula(&self, condition: &Condition) -> TokenStream {
        // A `return` in one operand would decide for the others.
        if condition.uses.returns.is_some() || condition.uses.may_hide_return {
            let whole = unwrapped(&condition.expr);
            self.atom(whole, &format!("{{ {}}}", key(whole.to_token_stream())), false)
        } else {
            self.split(&condition.expr)
        }
    }

    fn split(&self, expr: &Expr) -> TokenStream {
        match unwrapped(expr) {
            Expr::Lit(syn::ExprLit { lit: Lit::Bool(value), .. }) => {
                quote!(__acl_logic::Formula::Constant(#value))
            }
            Expr::Unary(syn::ExprUnary { op: UnOp::Not(_), expr: inner, .. }) => {
                let inner = self.split(inner);
                quote!(__acl_logic::Formula::Not(&#inner))
            }
            whole @ Expr::Binary(binary)
                if matches!(binary.op, BinOp::And(_) | BinOp::Or(_)) && !is_let_chain(whole) =>
            {
                let join =
                    if matches!(binary.op, BinOp::And(_)) { quote!(All) } else { quote!(Any) };
                let (left, right) = (self.split(&binary.left), self.split(&binary.right));
                quote!(__acl_logic::Formula::#join(&[#left, #right]))
            }
            whole @ Expr::Binary(binary) if matches!(binary.op, BinOp::Eq(_) | BinOp::Ne(_)) => {
                let mut sides = [&binary.left, &binary.right]
                    .map(|side| key(unwrapped(side).to_token_stream()));
                sides.sort();
                let key = format!("( {}) == ( {})", sides[0], sides[1]);
                self.atom(whole, &key, matches!(binary.op, BinOp::Ne(_)))
            }
            atom => self.atom(atom, &key(atom.to_token_stream()), false),
        }
    }

    fn atom(&self, expr: &Expr, key: &str, is_negated: bool) -> TokenStream {
        let tokens = expr.to_token_stream();
        let (is_portable, reads_subject) = (is_portable(expr), reads_subject(tokens.clone()));
        let (written, text) = (one_line(self.with_let_names(tokens.clone())), one_line(tokens));
        quote! {
            __acl_logic::Formula::Atom(__acl_logic::Atom {
                key: #key, is_negated: #is_negated, text: #text, written: #written,
                is_portable: #is_portable, reads_subject: #reads_subject,
            })
        }
    }

    /// A `let` is written out in parentheses that stand where its name stood.
    fn with_let_names(&self, tokens: TokenStream) -> TokenStream {
        let restored = tokens.into_iter().map(|token| {
            let TokenTree::Group(group) = &token else { return token };
            let source = group.span().source_text().unwrap_or_default();
            if self.policy.lets.iter().any(|each| each.name == source) {
                return Ident::new(&source, group.span()).into();
            }
            let mut restored = Group::new(group.delimiter(), self.with_let_names(group.stream()));
            restored.set_span(group.span());
            restored.into()
        });
        restored.collect()
    }
}

/// It may miss a use inside a macro, which costs only a false counterexample.
fn reads_subject(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Group(group) => reads_subject(group.stream()),
        TokenTree::Ident(name) => marked_root(&name) == Some(Root::Subject),
        TokenTree::Punct(_) | TokenTree::Literal(_) => false,
    })
}

/// Tokens with a space after each, so that other tokens never give the same text.
fn key(tokens: TokenStream) -> String {
    let spelled = tokens.into_iter().map(|token| match token {
        TokenTree::Group(group) => {
            let (open, close) = match group.delimiter() {
                Delimiter::Parenthesis | Delimiter::None => ('(', ')'),
                Delimiter::Bracket => ('[', ']'),
                Delimiter::Brace => ('{', '}'),
            };
            format!("{open} {}{close} ", key(group.stream()))
        }
        TokenTree::Punct(mark) if mark.spacing() == Spacing::Joint => mark.to_string(),
        other => format!("{other} "),
    });
    spelled.collect()
}

/// Whether it has only the parameters' fields, literals and operators.
fn is_portable(expr: &Expr) -> bool {
    match unwrapped(expr) {
        Expr::Lit(_) => true,
        Expr::Path(name) => name.path.get_ident().and_then(marked_root).is_some(),
        Expr::Field(field) => is_portable(&field.base),
        Expr::Unary(unary) => is_portable(&unary.expr),
        Expr::Binary(binary) => is_portable(&binary.left) && is_portable(&binary.right),
        _ => false,
    }
}
