//! The front end for `#[derive(Logos)]`, which `scanner-logos` re-exports. It reads logos's
//! attributes, applies logos's rules for them, and hands the patterns to the same compiler.

mod actions;
mod arguments;
mod check;
#[cfg(feature = "logos-debug")]
mod debug;
mod expand;
mod grammar;
mod options;
mod patterns;
mod signature;

use crate::mistakes::Mistakes;
use proc_macro2::TokenStream;
use syn::DeriveInput;

pub fn derive(input: &DeriveInput) -> TokenStream {
    let mut mistakes = Mistakes::default();
    let grammar = grammar::parse(input, &mut mistakes);
    let signature = signature::Signature::new(&grammar, &mut mistakes);
    let table = check::compile(&grammar, &mut mistakes);
    let mut output = mistakes.into_compile_errors();
    output.extend(signature.map(|signature| expand::logos(&grammar, &signature, table.as_ref())));
    output
}
