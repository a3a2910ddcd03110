//! What the generated enums of states, dialects and kinds have in common.

use crate::parse::GeneratedEnum;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{DeriveInput, Path, Visibility};

/// The derives that the user asks for, less the standard ones that the enum has `always`.
pub fn extra_derives<'a>(chosen: Option<&'a GeneratedEnum>, always: &[&str]) -> Vec<&'a Path> {
    let is_there = |path: &Path| {
        let is_standard = path.segments.len() == 1
            || path
                .segments
                .first()
                .is_some_and(|root| root.ident == "core" || root.ident == "std");
        is_standard
            && path.segments.last().is_some_and(|last| always.iter().any(|name| last.ident == name))
    };
    chosen.iter().flat_map(|chosen| &chosen.derives).filter(|path| !is_there(path)).collect()
}

/// The user can mark only the token enum `non_exhaustive`, and callers match on states and dialects
/// without a wildcard.
pub fn exhaustive_lint(input: &DeriveInput) -> Option<TokenStream> {
    let is_exempt = matches!(input.vis, Visibility::Public(_))
        && input.attrs.iter().any(|attribute| attribute.path().is_ident("non_exhaustive"));
    is_exempt.then(|| quote!(#[allow(clippy::exhaustive_enums)]))
}

/// The user's doc comments, or `summary` if there are none.
pub fn docs_or(docs: Option<&TokenStream>, summary: &str) -> TokenStream {
    docs.filter(|docs| !docs.is_empty()).cloned().unwrap_or_else(|| quote!(#[doc = #summary]))
}

/// rustc needs time and memory quadratic in the variants to check a derived `Debug`.
pub fn debug_impl(name: &Ident, variants: &[String]) -> TokenStream {
    let count = variants.len();
    quote! {
        #[automatically_derived]
        impl ::core::fmt::Debug for #name {
            fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                static __NAMES: [&::core::primitive::str; #count] = [#(#variants),*];
                __formatter.write_str(__NAMES[*self as ::core::primitive::usize])
            }
        }
    }
}
