//! The generated code: the state enum, the const table and the trait impls.

mod actions;
mod direct;
mod dispatch;
mod endings;
mod generics;
mod groups;
mod lints;
pub mod table;
pub mod twins;
pub mod units;

use crate::automata::{Compiled, Unit};
use crate::parse::Grammar;
use generics::Signature;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{Ident, Visibility};

/// Without `compiled` the table is empty, but callbacks are still there for rustc to check.
pub fn scanner(grammar: &Grammar, compiled: Option<&Compiled>) -> TokenStream {
    let options = &grammar.options;
    let runtime =
        options.runtime.as_ref().map_or(quote!(::scanner_runtime), ToTokens::to_token_stream);
    let signature = Signature::new(grammar);
    let Signature { lifetime, self_type, .. } = &signature;
    let (parameters, _, bounds) = signature.generics.split_for_impl();

    let source = match options.unit() {
        Unit::Char => quote!(::core::primitive::str),
        Unit::Byte => quote!([::core::primitive::u8]),
    };
    let extras = options.extras.as_ref().map_or(quote!(()), ToTokens::to_token_stream);
    let error = options.error.as_ref().map_or(quote!(__scanner::Error), ToTokens::to_token_stream);
    let state_name = match &options.state_enum {
        Some(chosen) => chosen.name.clone(),
        None => {
            format_ident!("{}State", grammar.input.ident.unraw(), span = grammar.input.ident.span())
        }
    };
    let has_no_states = options.states.is_empty() && options.state_enum.is_none();
    let (state, state_enum, state_impl) = if has_no_states {
        (quote!(()), None, None)
    } else {
        let (definition, implementation) = state_enum(grammar, &state_name);
        (quote!(#state_name), Some(definition), Some(implementation))
    };
    let max_token_len = options.max_token_len.map(|length| {
        let length = proc_macro2::Literal::usize_unsuffixed(length);
        quote!(const MAX_TOKEN_LEN: ::core::primitive::usize = #length;)
    });
    let statics = table::statics(grammar, compiled);
    let table_methods = table::methods(grammar, compiled);
    let direct = direct::items(grammar, compiled);
    let apply = actions::apply(grammar, compiled, &signature);
    let error_method = actions::error_method(grammar, lifetime);
    let eof_methods = endings::methods(grammar, lifetime);
    let eof_impl = endings::has_eof_impl(grammar, &signature);
    let fieldless_impl = actions::fieldless_impl(grammar);
    let streamable = signature.streamable(grammar, &source, &extras);
    let allowed = lints::allowed(&grammar.input.attrs);

    quote! {
        #state_enum
        #allowed
        const _: () = {
            use #runtime::__private as __scanner;
            use __scanner::{ParseField as _, ReturnedOption as _, ReturnedOther as _, ReturnedResult as _};
            #statics
            #state_impl
            #eof_impl
            #fieldless_impl
            #streamable

            #[automatically_derived]
            impl #parameters __scanner::Scanner<#lifetime> for #self_type #bounds {
                type Source = #source;
                type Extras = #extras;
                type Error = #error;
                type State = #state;
                #max_token_len

                #table_methods
                #direct
                #error_method
                #eof_methods
                #apply
            }
        };
    }
}

fn state_enum(grammar: &Grammar, name: &Ident) -> (TokenStream, TokenStream) {
    let visibility = &grammar.input.vis;
    let states = &grammar.options.states;
    let numbers = (1..=states.len()).map(proc_macro2::Literal::usize_unsuffixed);
    let summary = format!("The scan states of `{}`.", grammar.input.ident.unraw());
    let allowed = lints::allowed(&grammar.input.attrs);
    // The user can mark only the token enum, and callers match on states without a wildcard.
    let is_exempt = matches!(visibility, Visibility::Public(_))
        && grammar.input.attrs.iter().any(|attribute| attribute.path().is_ident("non_exhaustive"));
    let exhaustive = is_exempt.then(|| quote!(#[allow(clippy::exhaustive_enums)]));
    const ALWAYS: [&str; 7] = ["Clone", "Copy", "Debug", "Default", "PartialEq", "Eq", "Hash"];
    let asked = grammar.options.state_enum.iter().flat_map(|chosen| &chosen.derives);
    let derives = asked.filter(|path| {
        let is_standard = path.segments.len() == 1
            || path
                .segments
                .first()
                .is_some_and(|root| root.ident == "core" || root.ident == "std");
        !(is_standard
            && path
                .segments
                .last()
                .is_some_and(|last| ALWAYS.iter().any(|name| last.ident == name)))
    });
    let definition = quote! {
        #exhaustive
        #[doc = #summary]
        #allowed
        #[derive(
            ::core::clone::Clone, ::core::marker::Copy, ::core::default::Default,
            ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash, #(#derives,)*
        )]
        #visibility enum #name {
            /// Where scanning starts.
            #[default]
            Initial,
            #(#[doc = "A declared scan state."] #states,)*
        }
    };
    let (names, count) = (grammar.options.state_names(), states.len() + 1);
    let implementation = quote! {
        // rustc needs time and memory quadratic in the states to check a derived one.
        #[automatically_derived]
        impl ::core::fmt::Debug for #name {
            fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                static __NAMES: [&::core::primitive::str; #count] = [#(#names),*];
                __formatter.write_str(__NAMES[*self as ::core::primitive::usize])
            }
        }

        #[automatically_derived]
        impl __scanner::ScanState for #name {
            #[inline]
            fn id(self) -> __scanner::ScanId {
                __scanner::ScanId(self as ::core::primitive::u16)
            }

            #[inline]
            fn from_id(__id: __scanner::ScanId) -> Self {
                match __id.0 {
                    #(#numbers => Self::#states,)*
                    _ => Self::Initial,
                }
            }
        }
    };
    (definition, implementation)
}
