//! The enum of scan states.

use super::companions::{debug_impl, docs_or, exhaustive_lint, extra_derives};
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

fn definition(grammar: &Grammar, name: &Ident) -> TokenStream {
    let Grammar { input, options, .. } = grammar;
    let (visibility, states, chosen) = (&input.vis, &options.states, options.state_enum.as_ref());
    let summary = format!("The scan states of `{}`.", input.ident.unraw());
    let docs = docs_or(chosen.map(|chosen| &chosen.docs), &summary);
    let state_docs =
        options.state_docs.iter().map(|docs| docs_or(Some(docs), "A declared scan state."));
    let initial = Ident::new("Initial", name.span());
    let allowed = lints::allowed(&input.attrs);
    let exhaustive = exhaustive_lint(input);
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
    let dialects = grammar.options.layout().dialects as u16;
    let (times, divided) =
        (dialects > 1).then(|| (quote!(* #dialects), quote!(/ #dialects))).unzip();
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
                __scanner::ScanId(self as ::core::primitive::u16 #times)
            }

            #[inline]
            fn from_id(__id: __scanner::ScanId) -> Self {
                match __id.0 #divided {
                    #(#numbers => Self::#states,)*
                    _ => Self::Initial,
                }
            }
        }
    }
}
