//! The enum of scan states.

use super::companions::{debug_impl, docs_or, extra_derives};
use super::lints::{self, generated};
use crate::parse::Grammar;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::{Ident, Visibility};

/// The enum's definition, and its impls.
pub fn items(grammar: &Grammar, name: &Ident) -> (TokenStream, TokenStream) {
    (definition(grammar, name), impls(grammar, name))
}

fn definition(grammar: &Grammar, name: &Ident) -> TokenStream {
    let Grammar { input, options, .. } = grammar;
    let (visibility, states, chosen) = (&input.vis, &options.states, options.state_enum.as_ref());
    let summary = format!("The scan states of `{}`.", input.ident.unraw());
    let docs = docs_or(chosen.map(|chosen| &chosen.docs), &summary);
    let state_docs =
        options.state_docs.iter().map(|docs| docs_or(Some(docs), "A declared scan state."));
    let initial = Ident::new("Initial", name.span());
    let allowed = lints::allowed(&input.attrs);
    // The user can mark only the token enum, and callers match on states without a wildcard.
    let is_exempt = matches!(visibility, Visibility::Public(_))
        && input.attrs.iter().any(|attribute| attribute.path().is_ident("non_exhaustive"));
    let exhaustive = is_exempt.then(|| quote!(#[allow(clippy::exhaustive_enums)]));
    let derives =
        extra_derives(chosen, &["Clone", "Copy", "Debug", "Default", "PartialEq", "Eq", "Hash"]);
    quote! {
        #exhaustive
        #docs
        #allowed
        #[derive(
            ::core::clone::Clone, ::core::marker::Copy, ::core::default::Default,
            ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash, #(#derives,)*
        )]
        #visibility enum #name {
            /// Where scanning starts.
            #[default]
            #initial,
            #(#state_docs #states,)*
        }
    }
}

fn impls(grammar: &Grammar, name: &Ident) -> TokenStream {
    let states = &grammar.options.states;
    let numbers = (1..=states.len()).map(Literal::usize_unsuffixed);
    let debug = debug_impl(name, &grammar.options.state_names());
    let mentions = grammar.options.state_mentions.borrow();
    let mentions = mentions.iter().map(generated);
    quote! {
        #debug

        // The table has only the states' numbers. These paths let an editor follow their names.
        const _: &[#name] = &[#(#name::#mentions),*];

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
    }
}
