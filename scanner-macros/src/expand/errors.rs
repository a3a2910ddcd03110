//! The errors that a grammar words itself: `unfinished`, `reject` and `reject_eof`.

use super::actions::lexer_name;
use crate::automata::Compiled;
use crate::parse::{Grammar, Rejection};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use std::collections::BTreeMap;
use syn::spanned::Spanned;

/// The trait's items that give the message of an unfinished token.
pub fn unfinished_items(grammar: &Grammar, compiled: Option<&Compiled>) -> Option<TokenStream> {
    let (mut states, mut first) = (BTreeMap::<_, Vec<_>>::new(), 0);
    for run in compiled?.unfinished.chunk_by(PartialEq::eq) {
        let last = first + run.len() as u32 - 1;
        if let Some(rule) = run[0] {
            states.entry(rule).or_default().push(quote!(#first..=#last));
        }
        first = last + 1;
    }
    let arms = states.iter().map(|(rule, ranges)| {
        let message = &grammar.rules[rule.0].unfinished;
        quote!(#(#ranges)|* => ::core::option::Option::Some(#message),)
    });
    (!states.is_empty()).then(|| {
        quote! {
            const WORDS_UNFINISHED: ::core::primitive::bool = true;

            fn __unfinished(
                __state: __scanner::DfaState,
            ) -> ::core::option::Option<&'static ::core::primitive::str> {
                match __state.0 {
                    #(#arms)*
                    _ => ::core::option::Option::None,
                }
            }
        }
    })
}

/// The message to raise. One that stands for a value is replaced before anyone sees it.
pub fn message(rejection: &Rejection) -> TokenStream {
    match rejection {
        Rejection::Message(message) => message.to_token_stream(),
        Rejection::Value(_) => quote!(""),
    }
}

/// `outcome`, with the rejection's value, if it has one, in the place of its message.
pub fn with_value(rejection: &Rejection, outcome: TokenStream) -> TokenStream {
    let Rejection::Value(value) = rejection else { return outcome };
    let lexer = lexer_name();
    quote_spanned!(value.span()=> __scanner::reject_with(#outcome, #lexer, || #value))
}
