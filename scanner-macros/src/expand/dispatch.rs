//! The `match` from a rule's label to its action.

use super::generics::Signature;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::ops::RangeInclusive;

/// rustc checks a function in time quadratic in its closures, so a longer `match` is cut up.
const ARMS_PER_FUNCTION: usize = 64;

/// The body of `__apply`, from each arm and its labels.
pub fn dispatch(
    mut arms: Vec<(RangeInclusive<u16>, TokenStream)>,
    signature: &Signature,
    lexer: &Ident,
    start: &Ident,
) -> TokenStream {
    let choose = |arms: &[(RangeInclusive<u16>, TokenStream)]| {
        let arms = arms.iter().map(|(_, arm)| arm);
        quote!(match __rule.0 { #(#arms)* _ => __scanner::Outcome::Skip })
    };
    if arms.len() <= ARMS_PER_FUNCTION {
        return choose(&arms);
    }
    let Signature { generics, lifetime, self_type } = signature;
    let (parameters, _, bounds) = generics.split_for_impl();
    let header = quote! {
        fn __apply_part(
            __rule: __scanner::RuleId,
            #lexer: &mut __scanner::Lexer<#lifetime, Self>,
            #start: ::core::primitive::usize,
        ) -> __scanner::Outcome<Self, <Self as __scanner::Scanner<#lifetime>>::Error>
    };
    arms.sort_by_key(|(labels, _)| *labels.start());
    let (mut parts, mut calls) = (Vec::new(), Vec::new());
    for arms in arms.chunks(ARMS_PER_FUNCTION) {
        let (first, last, body) = (*arms[0].0.start(), *arms[arms.len() - 1].0.end(), choose(arms));
        let part = quote!(__Part<#lifetime, #first>);
        parts.push(quote! {
            #[automatically_derived]
            impl #parameters #part for #self_type #bounds { #[inline] #header { #body } }
        });
        calls.push((
            first..=last,
            quote!(#first..=#last => <Self as #part>::__apply_part(__rule, #lexer, #start),),
        ));
    }
    let body = choose(&calls);
    quote! {{
        // As in its own impl, callbacks can call the trait's methods without importing it.
        use __scanner::Scanner as _;
        trait __Part<#lifetime, const __FIRST: ::core::primitive::u16>: __scanner::Scanner<#lifetime> {
            #header;
        }
        #(#parts)*
        #body
    }}
}
