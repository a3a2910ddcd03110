//! The constants that the option `sets` declares.

use super::companions::docs_or;
use super::lints::generated;
use crate::parse::Set;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::cmp::Reverse;

/// Items for the impl of the type of sets.
pub fn constants(sets: &[Set], kind: &Ident) -> TokenStream {
    let constant = |Set { name, docs, members, .. }: &Set| {
        let docs = docs_or(Some(docs), "The kinds that have joined this set.");
        let members = members.iter().map(generated);
        quote!(#docs pub const #name: Self = Self::of(&[#(#kind::#members),*]);)
    };
    sets.iter().map(constant).collect()
}

/// The item of the `TokenKind` impl, if any set has a label.
pub fn labelled(sets: &[Set], set_type: &Ident) -> Option<TokenStream> {
    let mut sets = Vec::from_iter(sets.iter().filter(|set| set.label.is_some()));
    sets.sort_by_key(|set| Reverse(set.members.len()));
    let entries = sets.iter().map(|Set { name, label, .. }| {
        let name = generated(name);
        quote!((#set_type::#name, #label))
    });
    (!sets.is_empty()).then(|| {
        quote! {
            const __LABELLED_SETS: &'static [(#set_type, &'static ::core::primitive::str)] =
                &[#(#entries),*];
        }
    })
}
