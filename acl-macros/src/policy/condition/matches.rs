use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::{Expr, Macro, Pat, Token};

/// The arguments of `matches!`, the one macro whose syntax is known here.
pub struct Matches {
    pub value: Expr,
    pub pattern: Pat,
    pub guard: Option<Expr>,
}

impl Matches {
    pub fn parse(call: &Macro) -> Option<Self> {
        if call.path.segments.last()?.ident != "matches" {
            return None;
        }
        let arguments = |input: ParseStream| {
            let value = input.parse()?;
            input.parse::<Token![,]>()?;
            let pattern = Pat::parse_multi_with_leading_vert(input)?;
            let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse()).transpose()?;
            input.parse::<Option<Token![,]>>()?;
            Ok(Self { value, pattern, guard })
        };
        call.parse_body_with(arguments).ok()
    }

    pub fn expressions(&mut self) -> impl Iterator<Item = &mut Expr> {
        std::iter::once(&mut self.value).chain(&mut self.guard)
    }
}

impl ToTokens for Matches {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { value, pattern, guard } = self;
        let guard = guard.iter();
        tokens.extend(quote!(#value, #pattern #(if #guard)*));
    }
}
