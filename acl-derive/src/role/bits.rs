use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

/// A set of roles, laid out as the generated `RoleSet` is.
#[derive(Clone)]
pub struct Bits(Vec<u64>);

impl Bits {
    pub fn none(roles: usize) -> Self {
        Self(vec![0; roles.div_ceil(64)])
    }

    pub fn words(&self) -> usize {
        self.0.len()
    }

    pub fn contains(&self, role: usize) -> bool {
        self.0[role / 64] >> (role % 64) & 1 != 0
    }

    pub fn insert(&mut self, role: usize) {
        self.0[role / 64] |= 1 << (role % 64);
    }

    pub fn add_all(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word |= other);
    }
}

impl ToTokens for Bits {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let words = self.0.iter().copied().map(Literal::u64_unsuffixed);
        tokens.extend(quote!([#(#words),*]));
    }
}
