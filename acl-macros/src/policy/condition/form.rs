//! The SQL form of a condition, as far as syntax decides it. The types decide the rest.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, ExprClosure, ExprMethodCall, Ident, Member, Pat, UnOp};

use super::{Matches, marked_root, pattern, unwrapped};
use crate::policy::model::{Params, Root};
use crate::policy::text;

/// Something true or false of a row. Every `Expr` in it is free of the object.
pub enum Form {
    Rust(Expr),
    Not(Box<Self>),
    And(Box<Self>, Box<Self>),
    Or(Box<Self>, Box<Self>),
    Truth(Term),
    FieldToValue(Term, Op, Expr),
    ValueToField(Expr, Op, Term),
    FieldToField(Term, Op, Term),
    Contains(Expr, Term),
    StartsWith(Term, Expr),
    /// In `test`, `name` stands for what is inside, less so many `&`.
    IsSomeAnd {
        option: Term,
        name: Ident,
        references: usize,
        test: Box<Self>,
    },
    /// The same for an `Option` that is evaluated in Rust.
    ValueIsSomeAnd(Expr, Box<Pat>, Box<Self>),
    Pattern(Term, Op, Constant),
}

/// A row or a column.
#[derive(Clone)]
pub enum Term {
    /// The object's marker, or the name from an `IsSomeAnd`.
    Name(Ident),
    Field(Box<Self>, Member),
    /// The same value as another type. The name is that of a marker in `translate`.
    View(Box<Self>, &'static str, Span),
}

#[derive(Clone, Copy)]
pub struct Op {
    /// The variant of the runtime's `Op`.
    pub name: &'static str,
    pub span: Span,
}

pub enum Constant {
    Integer(i128, Span),
    Other(Expr),
}

impl Form {
    pub fn negated(self) -> Self {
        Self::Not(Box::new(self))
    }

    pub fn always() -> Self {
        Self::Rust(syn::parse_quote!(true))
    }

    pub fn is_some(term: Term) -> Self {
        Self::is_some_and(term, Self::always())
    }

    /// In `test`, [`inside`] stands for what is inside.
    pub fn is_some_and(option: Term, test: Self) -> Self {
        Self::IsSomeAnd { option, name: inside(), references: 0, test: test.into() }
    }
}

/// A name for what is in an `Option`, where the user gave none.
pub fn inside() -> Ident {
    Ident::new("inside", Span::call_site())
}

pub fn of(expr: &Expr, params: &Params) -> syn::Result<Form> {
    Translator { params, terms: Vec::new() }.form(expr)
}

struct Translator<'a> {
    params: &'a Params,
    /// The closure parameters in scope, and whether each stands for part of the object.
    terms: Vec<(Ident, bool)>,
}

impl Translator<'_> {
    fn form(&mut self, expr: &Expr) -> syn::Result<Form> {
        if !self.reads_object(expr) {
            return Ok(Form::Rust(expr.clone()));
        }
        match bare(expr) {
            Expr::Unary(unary) if matches!(unary.op, UnOp::Not(_)) => {
                Ok(self.form(&unary.expr)?.negated())
            }
            Expr::Binary(binary) => self.binary(binary),
            Expr::MethodCall(call) => self.method(call),
            Expr::Macro(call) => match Matches::parse(&call.mac) {
                Some(Matches { value, pattern, guard: None }) => {
                    pattern::form(&self.term(&value)?, &pattern).map_err(|part| self.no_form(part))
                }
                _ => Err(self.no_form(call)),
            },
            other => self.term(other).map(Form::Truth),
        }
    }

    fn binary(&mut self, binary: &syn::ExprBinary) -> syn::Result<Form> {
        let (left, right) = (&*binary.left, &*binary.right);
        let name = match binary.op {
            BinOp::And(_) => {
                return Ok(Form::And(self.form(left)?.into(), self.form(right)?.into()));
            }
            BinOp::Or(_) => return Ok(Form::Or(self.form(left)?.into(), self.form(right)?.into())),
            BinOp::Eq(_) => "Eq",
            BinOp::Ne(_) => "Ne",
            BinOp::Lt(_) => "Lt",
            BinOp::Le(_) => "Le",
            BinOp::Gt(_) => "Gt",
            BinOp::Ge(_) => "Ge",
            _ => return Err(self.no_form(binary)),
        };
        let op = Op { name, span: binary.op.span() };
        Ok(match (self.reads_object(left), self.reads_object(right)) {
            (true, true) => Form::FieldToField(self.term(left)?, op, self.term(right)?),
            (true, false) => Form::FieldToValue(self.term(left)?, op, right.clone()),
            (false, _) => Form::ValueToField(left.clone(), op, self.term(right)?),
        })
    }

    fn method(&mut self, call: &ExprMethodCall) -> syn::Result<Form> {
        let receiver = &*call.receiver;
        let arguments: Vec<_> = call.args.iter().map(unwrapped).collect();
        match (call.method.to_string().as_str(), &arguments[..]) {
            ("is_some", []) => Ok(Form::is_some(self.term(receiver)?)),
            ("is_none", []) => Ok(Form::is_some(self.term(receiver)?).negated()),
            ("is_some_and", [Expr::Closure(test)]) => self.is_some_and(receiver, test, |form| form),
            ("is_none_or", [Expr::Closure(test)]) => {
                Ok(self.is_some_and(receiver, test, Form::negated)?.negated())
            }
            ("contains", [item]) if !self.reads_object(receiver) => {
                Ok(Form::Contains(receiver.clone(), self.term(item)?))
            }
            ("starts_with", [prefix]) if !self.reads_object(prefix) => {
                Ok(Form::StartsWith(self.term(receiver)?, (*prefix).clone()))
            }
            _ => Err(self.no_form(call)),
        }
    }

    fn is_some_and(
        &mut self,
        option: &Expr,
        test: &ExprClosure,
        wrap: fn(Form) -> Form,
    ) -> syn::Result<Form> {
        let pattern = test.inputs.first().ok_or_else(|| self.no_form(test))?;
        if !self.reads_object(option) {
            let mut names = Names(Vec::new());
            names.visit_pat_mut(&mut pattern.clone());
            let body = self.inside(names.0.into_iter().map(|name| (name, false)), &test.body)?;
            return Ok(Form::ValueIsSomeAnd(
                option.clone(),
                Box::new(pattern.clone()),
                wrap(body).into(),
            ));
        }
        let (name, references) = binding(pattern).ok_or_else(|| self.no_form(pattern))?;
        let (term, body) = (self.term(option)?, self.inside([(name.clone(), true)], &test.body)?);
        Ok(Form::IsSomeAnd { option: term, name, references, test: wrap(body).into() })
    }

    /// The form of a closure's body.
    fn inside(
        &mut self,
        names: impl IntoIterator<Item = (Ident, bool)>,
        body: &Expr,
    ) -> syn::Result<Form> {
        let outer = self.terms.len();
        self.terms.extend(names);
        let form = self.form(body);
        self.terms.truncate(outer);
        form
    }

    fn term(&self, expr: &Expr) -> syn::Result<Term> {
        let view = |inner, how, at: &dyn Spanned| {
            Ok(Term::View(Box::new(self.term(inner)?), how, at.span()))
        };
        match bare(expr) {
            Expr::Path(path) => match path.path.get_ident() {
                Some(name) if self.is_term(name) => Ok(Term::Name(name.clone())),
                _ => Err(self.no_form(path)),
            },
            Expr::Field(field) => {
                Ok(Term::Field(Box::new(self.term(&field.base)?), field.member.clone()))
            }
            Expr::Reference(borrow) => view(&borrow.expr, "Borrow", &borrow.and_token),
            Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => {
                view(&unary.expr, "Dereference", &unary.op)
            }
            Expr::Call(call) if call.args.len() == 1 && pattern::is_named(&call.func, "Some") => {
                view(&call.args[0], "WrapInSome", &call.func)
            }
            Expr::MethodCall(call) if call.args.is_empty() => {
                let how = match call.method.to_string().as_str() {
                    "as_ref" => "AsRef",
                    "as_deref" => "AsDeref",
                    "as_str" => "AsStr",
                    "as_slice" => "AsSlice",
                    "clone" => "Cloned",
                    _ => return Err(self.no_form(call)),
                };
                view(&call.receiver, how, &call.method)
            }
            other => Err(self.no_form(other)),
        }
    }

    fn is_term(&self, name: &Ident) -> bool {
        let local = self.terms.iter().rev().find(|(local, _)| local == name);
        local.map_or(marked_root(name) == Some(Root::Object), |(_, is_term)| *is_term)
    }

    fn reads_object(&self, expr: &Expr) -> bool {
        let mut search = Search { translator: self, found: false };
        search.visit_expr_mut(&mut expr.clone());
        search.found
    }

    fn no_form(&self, part: impl ToTokens) -> syn::Error {
        let mut text = text::one_line(part.to_token_stream());
        for (root, marker) in super::MARKERS {
            text = text.replace(marker, &self.params.name(root).to_string());
        }
        syn::Error::new_spanned(
            part,
            format!(
                "`{text}` has no SQL form, and a scope needs one\n\
             what reads the object translates with `&&`, `||`, `!`, comparisons of its fields, `Some(..)`, \
             `as_deref()`, `is_some()`, `is_none()`, `is_some_and(|x| ..)`, `is_none_or(|x| ..)`, \
             `values.contains(&field)`, `field.starts_with(..)`, and `matches!` over literals and unit variants"
            ),
        )
    }
}

/// Without brackets that only group.
fn bare(expr: &Expr) -> &Expr {
    match unwrapped(expr) {
        Expr::Block(block) if block.label.is_none() => match &block.block.stmts[..] {
            [syn::Stmt::Expr(only, None)] => bare(only),
            _ => unwrapped(expr),
        },
        other => other,
    }
}

/// The one name that a closure's parameter binds, and how many `&` come before it.
fn binding(pattern: &Pat) -> Option<(Ident, usize)> {
    match pattern {
        Pat::Ident(name) if name.subpat.is_none() && name.by_ref.is_none() => {
            Some((name.ident.clone(), 0))
        }
        Pat::Wild(_) => Some((inside(), 0)),
        Pat::Type(typed) => binding(&typed.pat),
        Pat::Reference(reference) => binding(&reference.pat).map(|(name, count)| (name, count + 1)),
        _ => None,
    }
}

/// Those that a pattern binds.
struct Names(Vec<Ident>);

impl VisitMut for Names {
    fn visit_pat_ident_mut(&mut self, binding: &mut syn::PatIdent) {
        self.0.push(binding.ident.clone());
        visit_mut::visit_pat_ident_mut(self, binding);
    }
}

/// Looks for the object. It errs towards finding it, which at worst refuses a condition.
struct Search<'a> {
    translator: &'a Translator<'a>,
    found: bool,
}

impl Search<'_> {
    fn tokens(&mut self, tokens: TokenStream) {
        for token in tokens {
            match token {
                TokenTree::Group(group) => self.tokens(group.stream()),
                TokenTree::Ident(name) => {
                    let is_object =
                        matches!(self.translator.params.named(&name), Some((Root::Object, _)));
                    self.found |= is_object || self.translator.is_term(&name);
                }
                TokenTree::Literal(_) | TokenTree::Punct(_) => {}
            }
        }
    }
}

impl VisitMut for Search<'_> {
    fn visit_expr_path_mut(&mut self, path: &mut syn::ExprPath) {
        self.found |= path.path.get_ident().is_some_and(|name| self.translator.is_term(name));
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        match Matches::parse(call) {
            Some(mut matches) => {
                matches.expressions().for_each(|expr| visit_mut::visit_expr_mut(self, expr));
            }
            None => self.tokens(call.tokens.clone()),
        }
    }
}
