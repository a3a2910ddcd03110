//! The generated code: the enums of states and kinds, the const table and the trait impls.

mod actions;
mod callbacks;
mod companions;
mod description;
mod dialects;
mod direct;
mod dispatch;
mod endings;
mod errors;
mod generics;
mod groups;
mod kinds;
mod lints;
mod sets;
pub mod shared_actions;
mod states;
pub mod table;
mod tags;
mod unescape;
pub mod units;

use crate::automata::{Compiled, Unit};
use crate::parse::Grammar;
use generics::Signature;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::path::Path;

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
    let state_name = grammar.state_enum_name();
    let state = state_name.as_ref().map_or(quote!(()), ToTokens::to_token_stream);
    let (state_enum, state_impl) = state_name.map(|name| states::items(grammar, &name)).unzip();
    let (dialect_enum, dialect_impls) =
        grammar.dialect_enum_name().map(|name| dialects::items(grammar, &name)).unzip();
    let dialect_names = dialects::names_constant(grammar);
    let included = options.subpatterns.files.iter().map(|path| dependency(path));
    let (kind_types, kind_impls) = kinds::items(grammar, compiled, &signature, &runtime).unzip();
    let kind_set = options.kind.as_ref().map(|kind| lints::generated(&kinds::set_name(kind)));
    let kind_set = kind_set.map_or(quote!(::core::primitive::bool), ToTokens::into_token_stream);
    let max_token_len = options.max_token_len.map(|length| {
        let length = proc_macro2::Literal::usize_unsuffixed(length);
        quote!(const MAX_TOKEN_LEN: ::core::primitive::usize = #length;)
    });
    let (apply, has_actions) = actions::apply(grammar, compiled, &signature);
    let statics = table::statics(grammar, compiled, has_actions);
    let description = description::method(grammar, compiled);
    let only_begins = tags::only_begins_method(grammar);
    let error_method = actions::error_method(grammar, lifetime);
    let unfinished = errors::unfinished_items(grammar, compiled);
    let unescapes = unescape::constant(grammar);
    let eof_methods = endings::methods(grammar, lifetime);
    let eof_impl = endings::has_eof_impl(grammar, &signature);
    let fieldless_impl = actions::fieldless_impl(grammar);
    let streamable = signature.streamable(grammar, &source, &extras);
    let allowed = lints::allowed(&grammar.input.attrs);

    quote! {
        #state_enum
        #dialect_enum
        #kind_types
        #allowed
        const _: () = {
            use #runtime::__private as __scanner;
            use __scanner::{ParseField as _, ReturnedOption as _, ReturnedOther as _, ReturnedResult as _};
            #statics
            #(#included)*
            #state_impl
            #dialect_impls
            #kind_impls
            #eof_impl
            #fieldless_impl
            #streamable

            #[automatically_derived]
            impl #parameters __scanner::Scanner<#lifetime> for #self_type #bounds {
                type Source = #source;
                type Extras = #extras;
                type Error = #error;
                type State = #state;
                type __KindSet = #kind_set;
                type __Grammar = __Grammar;
                #max_token_len
                #dialect_names

                #description
                #error_method
                #unfinished
                #unescapes
                #eof_methods
                #apply
                #only_begins
            }
        };
    }
}

/// Tells cargo to build again when the file at `path` changes. A stable macro has no other way.
fn dependency(path: &str) -> TokenStream {
    let path = match Path::new(path).is_absolute() {
        true => quote!(#path),
        false => quote!(::core::concat!(::core::env!("CARGO_MANIFEST_DIR"), "/", #path)),
    };
    quote!(
        const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
    )
}
