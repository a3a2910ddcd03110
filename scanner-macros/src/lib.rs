//! The derive macro behind `scanner-runtime`. Depend on that crate, which re-exports and documents
//! the derive.

#![forbid(unsafe_code)]

mod automata;
mod check;
mod expand;
mod guide;
#[cfg(feature = "logos")]
mod logos;
mod mistakes;
mod parse;
#[cfg(test)]
mod tests;
mod unparsed;

use mistakes::Mistakes;
use proc_macro2::TokenStream;
use syn::DeriveInput;

#[proc_macro_derive(Scanner, attributes(scanner, token, regex, state, eof, fallback))]
pub fn derive_scanner(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    unparsed::derive_with(input.into(), derive).into()
}

#[cfg(feature = "logos")]
#[proc_macro_derive(Logos, attributes(logos, token, regex, extras, error, end))]
pub fn derive_logos(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    unparsed::derive_with(input.into(), logos::derive).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn __guide_modules(_: proc_macro::TokenStream) -> proc_macro::TokenStream {
    guide::modules().unwrap_or_else(guide::report).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn __guide_page(file: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let file = syn::parse_macro_input!(file as syn::LitStr);
    guide::page(&file.value()).unwrap_or_else(guide::report).into()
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
