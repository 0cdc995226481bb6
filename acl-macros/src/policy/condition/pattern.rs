//! The SQL form of `matches!`.

use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Expr, Lit, Pat, RangeLimits, UnOp, parse_quote};

use super::form::{Constant, Form, Op, Term, inside};

/// Fails with the part of the pattern that has no SQL form.
pub fn form<'a>(term: &Term, pattern: &'a Pat) -> Result<Form, &'a Pat> {
    let test = |name, value: Expr| {
        Form::Pattern(term.clone(), Op { name, span: pattern.span() }, constant(value))
    };
    match pattern {
        Pat::Wild(_) | Pat::Rest(_) => Ok(Form::always()),
        Pat::Paren(inner) => form(term, &inner.pat),
        Pat::Reference(inner) => form(term, &inner.pat),
        Pat::Or(choice) => {
            let cases: Result<Vec<_>, _> =
                choice.cases.iter().map(|case| form(term, case)).collect();
            cases?
                .into_iter()
                .reduce(|left, right| Form::Or(left.into(), right.into()))
                .ok_or(pattern)
        }
        Pat::Lit(literal) => Ok(test("Eq", Expr::Lit(literal.clone()))),
        Pat::Range(range) => {
            let below = if matches!(range.limits, RangeLimits::Closed(_)) { "Le" } else { "Lt" };
            let [from, to] = [("Ge", &range.start), (below, &range.end)].map(|(op, end)| {
                end.as_ref().map_or_else(Form::always, |end| test(op, (**end).clone()))
            });
            Ok(Form::And(from.into(), to.into()))
        }
        Pat::TupleStruct(some) if some.elems.len() == 1 && ends_with(&some.path, "Some") => {
            let inner = form(&Term::Name(inside()), &some.elems[0])?;
            Ok(Form::is_some_and(term.clone(), inner))
        }
        Pat::Path(path) if ends_with(&path.path, "None") => {
            Ok(Form::is_some(term.clone()).negated())
        }
        Pat::Path(path) => Ok(test("Eq", Expr::Path(path.clone()))),
        Pat::Ident(name) if name.subpat.is_none() => match name.ident.unraw().to_string() {
            word if word == "None" => Ok(Form::is_some(term.clone()).negated()),
            // A name in lower case most likely binds, and one in upper case fails to compile if it does.
            word if word.starts_with(char::is_uppercase) => {
                let name = &name.ident;
                Ok(test("Eq", parse_quote!(#name)))
            }
            _ => Err(pattern),
        },
        _ => Err(pattern),
    }
}

fn constant(value: Expr) -> Constant {
    match integer(&value) {
        Some(number) => Constant::Integer(number, value.span()),
        None => Constant::Other(value),
    }
}

fn integer(value: &Expr) -> Option<i128> {
    match value {
        Expr::Lit(syn::ExprLit { lit: Lit::Int(number), .. }) => number.base10_parse().ok(),
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => {
            integer(&unary.expr)?.checked_neg()
        }
        _ => None,
    }
}

/// Whether `path` is `name` or `Option::name`, and not a variant of some other enum.
fn ends_with(path: &syn::Path, name: &str) -> bool {
    let mut words = path.segments.iter().rev().map(|segment| &segment.ident);
    words.next().is_some_and(|last| last == name)
        && words.next().is_none_or(|before| before == "Option")
}

pub fn is_named(function: &Expr, name: &str) -> bool {
    matches!(function, Expr::Path(path) if ends_with(&path.path, name))
}
