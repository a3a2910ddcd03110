//! The enum of dialects.

use super::companions::{debug_impl, docs_or, exhaustive_lint};
use super::lints::{self, generated};
use crate::parse::Grammar;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syn::Ident;
use syn::ext::IdentExt;

/// The enum's definition, and its impls.
pub fn items(grammar: &Grammar, name: &Ident) -> (TokenStream, TokenStream) {
    (definition(grammar, name), impls(grammar, name))
}

/// The item of the `Scanner` impl.
pub fn names_constant(grammar: &Grammar) -> Option<TokenStream> {
    let names = grammar.options.dialects.names();
    (!names.is_empty()).then(
        || quote!(const DIALECTS: &'static [&'static ::core::primitive::str] = &[#(#names),*];),
    )
}

fn definition(grammar: &Grammar, name: &Ident) -> TokenStream {
    let Grammar { input, options, .. } = grammar;
    let docs = format!("The dialects of `{}`. The first is the default.", input.ident.unraw());
    let variants = options.dialects.declared.iter().map(|(dialect, docs)| {
        let docs = docs_or(Some(docs), "A declared dialect.");
        quote!(#docs #dialect)
    });
    let (visibility, allowed) = (&input.vis, lints::allowed(&input.attrs));
    let exhaustive = exhaustive_lint(input);
    quote! {
        #exhaustive
        #[doc = #docs]
        #allowed
        #[derive(
            ::core::clone::Clone, ::core::marker::Copy, ::core::default::Default,
            ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash,
        )]
        #visibility enum #name { #[default] #(#variants,)* }
    }
}

fn impls(grammar: &Grammar, name: &Ident) -> TokenStream {
    let (dialects, name) = (&grammar.options.dialects, &generated(name));
    let variants = Vec::from_iter(dialects.declared.iter().map(|(dialect, _)| generated(dialect)));
    let (first, others) = (&variants[0], &variants[1..]);
    let numbers = (1..variants.len()).map(Literal::usize_unsuffixed);
    let debug = debug_impl(name, &dialects.names());
    let mentions = dialects.mentions.borrow();
    let (token, mentions) = (generated(&grammar.input.ident), mentions.iter().map(generated));
    let (parameters, arguments, bounds) = grammar.input.generics.split_for_impl();
    quote! {
        #debug

        // These paths let an editor follow the names in the rules.
        const _: &[#name] = &[#(#name::#mentions),*];

        #[automatically_derived]
        impl #parameters __scanner::HasDialects for #token #arguments #bounds {
            type Dialect = #name;

            #[inline]
            fn __dialect_id(__dialect: #name) -> __scanner::DialectId {
                __scanner::DialectId(__dialect as ::core::primitive::u8)
            }

            #[inline]
            fn __dialect(__id: __scanner::DialectId) -> #name {
                match __id.0 {
                    #(#numbers => #name::#others,)*
                    _ => #name::#first,
                }
            }
        }
    }
}
