//! The tokens of plain rules that have no field. A rule's ID is its token's index.
//!
//! They come from an array. A `match` may or may not compile to a look-up, and as a jump it is
//! mispredicted at nearly every token, which costs published lexers a seventh of their speed.
//! But only unsafe code can move one token out of an array.

use crate::parse::is_only_a_tag;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::DeriveInput;

const HAS_ARRAY: bool = !cfg!(feature = "forbid_unsafe");

/// The expression for the token of `__rule`.
pub fn choose(input: &DeriveInput, tokens: &[TokenStream]) -> TokenStream {
    let count = tokens.len();
    let ids = 0..count as u16;
    let by_match = quote!(match __rule.0 { #(#ids => #tokens,)* _ => ::core::unreachable!() });
    if !HAS_ARRAY {
        by_match
    } else if is_only_a_tag(input) {
        quote!(__scanner::pick_fieldless::<Self, #count>(__rule))
    } else {
        quote! {
            if const { __scanner::is_worth_picking::<Self>() } {
                __scanner::pick(|| const { ::core::mem::ManuallyDrop::new([#(#tokens),*]) }, __rule)
            } else {
                #by_match
            }
        }
    }
}

/// The impl that [`choose`] relies on, if any.
pub fn fieldless_impl(
    input: &DeriveInput,
    name: &Ident,
    tokens: &[TokenStream],
) -> Option<TokenStream> {
    let count = tokens.len();
    (HAS_ARRAY && is_only_a_tag(input)).then(|| {
        quote! {
            #[automatically_derived]
            impl __scanner::Fieldless<#count> for #name {
                const TOKENS: ::core::mem::ManuallyDrop<[Self; #count]> =
                    ::core::mem::ManuallyDrop::new([#(#tokens),*]);
            }
        }
    })
}
