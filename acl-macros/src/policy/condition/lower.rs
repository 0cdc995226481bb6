//! From a resolved condition to the nodes of the rule tree.

use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{BinOp, Expr, ExprClosure, ExprMethodCall, Ident, Lit, Pat, UnOp};

use super::expr::{bare, is_let_chain, unwrapped};
use super::marker::with_own_names;
use super::matches::Matches;
use super::object_names::ObjectNames;
use super::pattern;
use crate::policy::model::{Condition, Params, Root};
use crate::policy::node::{Lowered, Op, Term, Test};
use crate::policy::text;

/// Fails with the part that has no SQL form, which matters only if the condition `is_in_scope`.
pub fn lower(condition: &Condition, params: &Params, is_in_scope: bool) -> syn::Result<Lowered> {
    let Condition { expr, uses } = condition;
    let needs_sql = is_in_scope && condition.mention(Root::Object).is_some();
    let mut lowering =
        Lowering { params, names: ObjectNames::new(params), needs_sql, is_in_atom: false };
    // A `return` in one operand would decide for the others.
    if uses.returns.is_some() || uses.may_hide_return {
        lowering.atom(expr, true)
    } else {
        lowering.node(expr)
    }
}

struct Lowering<'a> {
    params: &'a Params,
    names: ObjectNames<'a>,
    needs_sql: bool,
    /// Proofs do not look into an atom, so only columns and Rust matter there.
    is_in_atom: bool,
}

impl Lowering<'_> {
    fn node(&mut self, expr: &Expr) -> syn::Result<Lowered> {
        if self.needs_sql && !self.names.are_read_by(expr) {
            let mut for_proofs =
                Lowering { names: ObjectNames::new(self.params), needs_sql: false, ..*self };
            let atoms = (!self.is_in_atom).then(|| for_proofs.node(expr)).transpose()?;
            return Ok(Lowered::Rust { expr: expr.clone(), atoms: atoms.map(Box::new) });
        }
        let expr = if self.is_in_atom { bare(expr) } else { unwrapped(expr) };
        match expr {
            Expr::Lit(syn::ExprLit { lit: Lit::Bool(value), .. }) => {
                Ok(Lowered::Constant(value.value))
            }
            Expr::Unary(unary) if matches!(unary.op, UnOp::Not(_)) => {
                Ok(self.node(&unary.expr)?.negated())
            }
            Expr::Binary(both) if matches!(both.op, BinOp::And(_)) && !is_let_chain(expr) => {
                Ok(self.node(&both.left)?.and(self.node(&both.right)?))
            }
            Expr::Binary(either) if matches!(either.op, BinOp::Or(_)) => {
                Ok(self.node(&either.left)?.or(self.node(&either.right)?))
            }
            _ if self.is_in_atom => self.test(expr),
            _ => self.atom(expr, false),
        }
    }

    fn atom(&mut self, expr: &Expr, may_return: bool) -> syn::Result<Lowered> {
        self.is_in_atom = true;
        let meaning = self.needs_sql.then(|| self.node(expr)).transpose();
        self.is_in_atom = false;
        Ok(Lowered::Atom {
            expr: unwrapped(expr).clone(),
            may_return,
            meaning: meaning?.map(Box::new),
        })
    }

    /// An expression that reads the object, and is not made of others by `!`, `&&` or `||`.
    fn test(&mut self, expr: &Expr) -> syn::Result<Lowered> {
        match expr {
            Expr::Binary(binary) => self.comparison(binary),
            Expr::MethodCall(call) => self.method(call),
            Expr::Macro(call) => match Matches::parse(&call.mac) {
                Some(Matches { value, pattern, guard: None }) => {
                    pattern::lower(&self.term(&value)?, &pattern).map_err(|part| self.no_sql(part))
                }
                _ => Err(self.no_sql(call)),
            },
            other => Ok(Lowered::Test(self.term(other)?, Test::IsTrue)),
        }
    }

    fn comparison(&self, binary: &syn::ExprBinary) -> syn::Result<Lowered> {
        let (left, right) = (&*binary.left, &*binary.right);
        let name = match binary.op {
            BinOp::Eq(_) => "Eq",
            BinOp::Ne(_) => "Ne",
            BinOp::Lt(_) => "Lt",
            BinOp::Le(_) => "Le",
            BinOp::Gt(_) => "Gt",
            BinOp::Ge(_) => "Ge",
            _ => return Err(self.no_sql(binary)),
        };
        let op = Op { name, span: binary.op.span() };
        Ok(match (self.names.are_read_by(left), self.names.are_read_by(right)) {
            (true, true) => {
                Lowered::Test(self.term(left)?, Test::CompareField(op, self.term(right)?))
            }
            (true, false) => Lowered::Test(self.term(left)?, Test::Compare(op, right.clone())),
            (false, _) => Lowered::Test(self.term(right)?, Test::CompareMirrored(op, left.clone())),
        })
    }

    fn method(&mut self, call: &ExprMethodCall) -> syn::Result<Lowered> {
        let receiver = &*call.receiver;
        let arguments: Vec<_> = call.args.iter().map(unwrapped).collect();
        match (call.method.to_string().as_str(), &arguments[..]) {
            ("is_some", []) => Ok(self.term(receiver)?.is_some()),
            ("is_none", []) => Ok(self.term(receiver)?.is_some().negated()),
            ("is_some_and", [Expr::Closure(test)]) => self.is_some_and(receiver, test, |node| node),
            ("is_none_or", [Expr::Closure(test)]) => {
                Ok(self.is_some_and(receiver, test, Lowered::negated)?.negated())
            }
            ("contains", [item]) if !self.names.are_read_by(receiver) => {
                Ok(Lowered::Test(self.term(item)?, Test::IsIn(receiver.clone())))
            }
            ("starts_with", [prefix]) if !self.names.are_read_by(prefix) => {
                Ok(Lowered::Test(self.term(receiver)?, Test::StartsWith((*prefix).clone())))
            }
            _ => Err(self.no_sql(call)),
        }
    }

    fn is_some_and(
        &mut self,
        option: &Expr,
        closure: &ExprClosure,
        wrap: fn(Lowered) -> Lowered,
    ) -> syn::Result<Lowered> {
        let pattern = closure.inputs.first().ok_or_else(|| self.no_sql(closure))?;
        if !self.names.are_read_by(option) {
            let values = pattern::bound_names(pattern).into_iter().map(|name| (name, None));
            let test = Box::new(wrap(self.body(values, &closure.body)?));
            return Ok(Lowered::ValueIsSomeAnd {
                option: option.clone(),
                pattern: Box::new(pattern.clone()),
                test,
            });
        }
        let option = self.term(option)?;
        let bound = bind(pattern, option.inside()).map_err(|part| self.no_sql(part))?;
        Ok(option.is_some().and(wrap(self.body(bound, &closure.body)?)))
    }

    /// A closure's body, in which these names stand for part of the object or for a Rust value.
    fn body(
        &mut self,
        names: impl IntoIterator<Item = (Ident, Option<Term>)>,
        body: &Expr,
    ) -> syn::Result<Lowered> {
        let outer = self.names.enter(names);
        let node = self.node(body);
        self.names.leave(outer);
        node
    }

    fn term(&self, expr: &Expr) -> syn::Result<Term> {
        let view = |inner, method, at: &dyn Spanned| Ok(self.term(inner)?.view(method, at.span()));
        match bare(expr) {
            Expr::Path(path) => {
                let term = path.path.get_ident().and_then(|name| self.names.term(name));
                term.ok_or_else(|| self.no_sql(path))
            }
            Expr::Field(field) => {
                Ok(Term::Field(Box::new(self.term(&field.base)?), field.member.clone()))
            }
            Expr::Reference(borrow) => view(&borrow.expr, "acl_borrow", &borrow.and_token),
            Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => {
                view(&unary.expr, "acl_dereference", &unary.op)
            }
            Expr::Call(call) if call.args.len() == 1 && pattern::is_named(&call.func, "Some") => {
                view(&call.args[0], "acl_some", &call.func)
            }
            Expr::MethodCall(call) if call.args.is_empty() => {
                let method = match call.method.to_string().as_str() {
                    "as_ref" => "acl_as_ref",
                    "as_deref" => "acl_as_deref",
                    "as_str" => "acl_as_str",
                    "as_slice" => "acl_as_slice",
                    "clone" => "acl_clone",
                    _ => return Err(self.no_sql(call)),
                };
                view(&call.receiver, method, &call.method)
            }
            other => Err(self.no_sql(other)),
        }
    }

    fn no_sql(&self, part: impl ToTokens) -> syn::Error {
        let text = with_own_names(text::one_line(part.to_token_stream()), self.params);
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

/// The name that a closure's parameter gives to `term`, if it gives one. Fails with any other pattern.
fn bind(pattern: &Pat, term: Term) -> Result<Option<(Ident, Option<Term>)>, &Pat> {
    match pattern {
        Pat::Ident(name) if name.subpat.is_none() && name.by_ref.is_none() => {
            Ok(Some((name.ident.clone(), Some(term))))
        }
        Pat::Wild(_) => Ok(None),
        Pat::Type(typed) => bind(&typed.pat, term),
        Pat::Reference(reference) => {
            bind(&reference.pat, term.view("acl_dereference", reference.span()))
        }
        _ => Err(pattern),
    }
}
