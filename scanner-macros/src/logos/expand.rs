//! The generated code: the table, and the impls that turn its matches into items.

use super::actions;
use super::grammar::Grammar;
use super::signature::Signature;
use crate::automata::{Table, Unit};
use crate::expand::table;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// Without `compiled` the table is empty, but callbacks are still there for rustc to check.
pub fn logos(grammar: &Grammar, signature: &Signature, compiled: Option<&Table>) -> TokenStream {
    let options = &grammar.options;
    let Signature { parameters, source: lifetime, self_type } = signature;
    let layer = options.layer();
    let source = match options.unit() {
        Unit::Char => quote!(::core::primitive::str),
        Unit::Byte => quote!([::core::primitive::u8]),
    };
    let [extras, error] = [&options.extras, &options.error]
        .map(|given| given.as_ref().map_or(quote!(()), ToTokens::to_token_stream));
    let automaton = automaton(grammar, compiled);
    let (rules, fieldless_impl) = actions::rules(grammar, signature);
    let lexer = quote!(__lexer: &mut #layer::Lexer<#lifetime, Self>);
    let item = quote!(__scanner::Item<#lifetime, Self>);

    quote! {
        const _: () = {
            // As in logos, callbacks can call the trait's methods without importing it.
            use #layer::{__private as __scanner, Logos as _};
            #automaton
            #fieldless_impl

            #[automatically_derived]
            impl<#(#parameters),*> #layer::Logos<#lifetime> for #self_type {
                type Extras = #extras;
                type Source = #source;
                type Error = #error;

                #[inline]
                fn lex(#lexer) -> #item {
                    __scanner::lex_again(__lexer)
                }

                #[inline(always)]
                fn __next(#lexer) -> #item {
                    __scanner::next(__lexer)
                }
            }

            #[automatically_derived]
            impl<#(#parameters),*> __scanner::Rules<#lifetime> for #self_type {
                type Grammar = __Grammar;
                #rules
            }
        };
    }
}

fn automaton(grammar: &Grammar, compiled: Option<&Table>) -> TokenStream {
    let has_actions = (grammar.rules.iter())
        .any(|rule| rule.arguments.callback.is_some() && rule.plain_skip().is_none());
    let recovery = quote!(.with_recovery(&__scanner::RECOVERY));
    let constants = quote!(const HAS_ACTIONS: ::core::primitive::bool = #has_actions;);
    table::grammar_type(compiled, Some(recovery), None, constants)
}
