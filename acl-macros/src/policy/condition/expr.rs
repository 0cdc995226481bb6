//! The shapes of expressions.

use syn::{Expr, Ident, Member};

/// Without parentheses.
pub fn unwrapped(mut expr: &Expr) -> &Expr {
    loop {
        expr = match expr {
            Expr::Paren(inner) => &inner.expr,
            Expr::Group(inner) => &inner.expr,
            _ => return expr,
        }
    }
}

/// Also without braces that only group.
pub fn bare(expr: &Expr) -> &Expr {
    match unwrapped(expr) {
        Expr::Block(block) if block.label.is_none() => match &block.block.stmts[..] {
            [syn::Stmt::Expr(only, None)] => bare(only),
            _ => unwrapped(expr),
        },
        other => other,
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
