//! Conditions: finding what they refer to, and writing out the `let`s in them.

pub mod form;
mod matches;
mod names;
mod pattern;
mod resolver;

use proc_macro2::Span;
use syn::{Expr, Ident, Member};

pub use self::matches::Matches;
pub use self::resolver::Resolver;
use super::model::{Params, Root};

const MARKERS: [(Root, &str); 3] = [
    (Root::Subject, "__acl_subject"),
    (Root::Object, "__acl_object"),
    (Root::Context, "__acl_context"),
];

/// The name that stands for a parameter in a resolved condition. Nothing can shadow it, so later
/// passes need not follow scopes.
pub fn marker(params: &Params, root: Root, at: Span) -> Ident {
    Ident::new(MARKERS[root as usize].1, params.name(root).span().located_at(at))
}

/// The parameter that `name` is the marker of.
pub fn marked_root(name: &Ident) -> Option<Root> {
    MARKERS.iter().find(|(_, marker)| name == marker).map(|(root, _)| *root)
}

pub fn unwrapped(mut expr: &Expr) -> &Expr {
    loop {
        expr = match expr {
            Expr::Paren(inner) => &inner.expr,
            Expr::Group(inner) => &inner.expr,
            _ => return expr,
        }
    }
}

/// Splits `start.a.b` into the start and its fields, of which there may be none.
pub fn split_fields(expr: &Expr) -> (&Expr, Vec<Member>) {
    let mut members = Vec::new();
    let mut expr = expr;
    while let Expr::Field(field) = expr {
        members.push(field.member.clone());
        expr = unwrapped(&field.base);
        // `(&a).b` is `a.b`.
        while let Expr::Reference(syn::ExprReference { mutability: None, expr: inner, .. }) = expr {
            expr = unwrapped(inner);
        }
    }
    members.reverse();
    (expr, members)
}

/// The same, where the start is a name.
pub fn field_chain(expr: &Expr) -> Option<(&Ident, Vec<Member>)> {
    match split_fields(unwrapped(expr)) {
        (Expr::Path(name), members) if name.qself.is_none() => {
            Some((name.path.get_ident()?, members))
        }
        _ => None,
    }
}

/// Whether it is `let .. = ..`, perhaps among `&&`s, which parentheses would break.
pub fn is_let_chain(expr: &Expr) -> bool {
    match expr {
        Expr::Let(_) => true,
        Expr::Binary(chain) => is_let_chain(&chain.left) || is_let_chain(&chain.right),
        _ => false,
    }
}
