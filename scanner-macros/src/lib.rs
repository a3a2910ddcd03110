//! The derive macro behind `scanner-runtime`. Depend on that crate, which re-exports and documents
//! the derive.

#![forbid(unsafe_code)]

mod automata;
mod check;
mod expand;
#[cfg(feature = "logos")]
mod logos;
mod mistakes;
mod parse;
#[cfg(test)]
mod tests;

use mistakes::Mistakes;
use proc_macro2::TokenStream;
use syn::DeriveInput;

#[proc_macro_derive(Scanner, attributes(scanner, token, regex, state, eof, fallback))]
pub fn derive_scanner(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    derive(&syn::parse_macro_input!(input)).into()
}

#[cfg(feature = "logos")]
#[proc_macro_derive(Logos, attributes(logos, token, regex, extras, error, end))]
pub fn derive_logos(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    logos::derive(&syn::parse_macro_input!(input)).into()
}

/// Every stage goes on past a mistake, so that one build reports them all and the impl exists.
fn derive(input: &DeriveInput) -> TokenStream {
    let mut mistakes = Mistakes::default();
    let grammar = parse::grammar(input, &mut mistakes);
    let compiled = check::compile(&grammar, &mut mistakes);
    let mut output = mistakes.into_compile_errors();
    output.extend(expand::scanner(&grammar, compiled.as_ref()));
    output
}
