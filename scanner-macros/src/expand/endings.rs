//! What the end of the input gives.

use super::actions::{action, allowed, construct, lexer_name, start_name};
use super::errors;
use super::generics::Signature;
use crate::automata::{Change, ScanId};
use crate::parse::{Grammar, Rejection};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syn::Lifetime;

/// The items of the `Scanner` impl.
pub fn methods(grammar: &Grammar, lifetime: &Lifetime) -> Option<TokenStream> {
    let unmatched = &grammar.unmatched;
    if !unmatched.acts_at_end() {
        let eof = construct(unmatched.eof_variant()?, TokenStream::new());
        return Some(quote! {
            const HAS_EOF: ::core::primitive::bool = true;

            #[inline]
            fn __eof() -> ::core::option::Option<Self> {
                ::core::option::Option::Some(#eof)
            }
        });
    }
    let lexer = &lexer_name();
    let arm = |states, rule| {
        let (allowed, action) = (allowed(rule), action(rule, grammar, lexer));
        quote!(#allowed #states => #action,)
    };
    let by_state = unmatched.endings.entries.iter().map(|(states, rule)| arm(any_of(states), rule));
    let otherwise = (unmatched.ending.as_ref())
        .map_or(quote!(_ => __scanner::Outcome::Skip), |rule| arm(quote!(_), rule));
    let refusals = unmatched.refusals.entries.iter().map(|(states, rejection)| {
        let (states, message) = (any_of(states), errors::message(rejection));
        quote!(#states => ::core::option::Option::Some(#message),)
    });
    let own_rules = unmatched.endings.entries.iter().map(|(states, rule)| {
        let kind = if rule.change == Change::Pop { quote!(Pops) } else { quote!(Stays) };
        let states = any_of(states);
        quote!(#states => __scanner::EofRule::#kind,)
    });
    let (start, refusal_values) = (start_name(), refusal_values(grammar, lifetime));
    Some(quote! {
        const ACTS_AT_END: ::core::primitive::bool = true;

        fn __eof_rule(__scan: __scanner::ScanId) -> __scanner::EofRule {
            match __scan.0 {
                #(#own_rules)*
                _ => __scanner::EofRule::None,
            }
        }

        fn __end(
            __scan: __scanner::ScanId,
            #lexer: &mut __scanner::Lexer<#lifetime, Self>,
            #start: ::core::primitive::usize,
        ) -> __scanner::Outcome<Self, <Self as __scanner::Scanner<#lifetime>>::Error> {
            match __scan.0 {
                #(#by_state)*
                #otherwise
            }
        }

        fn __refusal(
            __scan: __scanner::ScanId,
        ) -> ::core::option::Option<&'static ::core::primitive::str> {
            match __scan.0 {
                #(#refusals)*
                _ => ::core::option::Option::None,
            }
        }

        #refusal_values
    })
}

/// The trait's method for the `reject_eof` options that give a value, if there are any.
fn refusal_values(grammar: &Grammar, lifetime: &Lifetime) -> Option<TokenStream> {
    let refusals = grammar.unmatched.refusals.entries.iter();
    let with_values = refusals.filter(|(_, rejection)| matches!(rejection, Rejection::Value(_)));
    let arms = Vec::from_iter(with_values.map(|(states, rejection)| {
        let (states, outcome) = (any_of(states), errors::with_value(rejection, quote!(__raised)));
        quote!(#states => #outcome,)
    }));
    let lexer = lexer_name();
    let outcome = quote!(__scanner::Outcome<Self, <Self as __scanner::Scanner<#lifetime>>::Error>);
    (!arms.is_empty()).then(|| {
        quote! {
            fn __with_refusal_value(
                __raised: #outcome,
                #lexer: &mut __scanner::Lexer<#lifetime, Self>,
                __scan: __scanner::ScanId,
            ) -> #outcome {
                match __scan.0 {
                    #(#arms)*
                    _ => __raised,
                }
            }
        }
    })
}

pub fn has_eof_impl(grammar: &Grammar, signature: &Signature) -> Option<TokenStream> {
    let eof = construct(grammar.unmatched.eof_variant()?, TokenStream::new());
    let Signature { lifetime, self_type, generics, .. } = signature;
    let (parameters, _, bounds) = generics.split_for_impl();
    Some(quote! {
        #[automatically_derived]
        impl #parameters __scanner::HasEof<#lifetime> for #self_type #bounds {
            fn eof() -> Self {
                #eof
            }
        }
    })
}

/// A pattern for the numbers of `states`, of which a mistake may have left none.
fn any_of(states: &[ScanId]) -> TokenStream {
    let numbers = states.iter().map(|state| Literal::usize_unsuffixed(state.0));
    if states.is_empty() { quote!(_ if false) } else { quote!(#(#numbers)|*) }
}
