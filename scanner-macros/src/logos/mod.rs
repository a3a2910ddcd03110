//! The front end for `#[derive(Logos)]`, which `scanner-logos` re-exports. It reads logos's
//! attributes, applies logos's rules for them, and hands the patterns to the same compiler. Those are
//! the rules of logos 0.16, but what it refuses and 0.13 to 0.15 accept is accepted.

mod actions;
mod arguments;
mod ascii_case;
mod check;
#[cfg(feature = "logos-debug")]
mod debug;
mod expand;
mod grammar;
mod implied_bytes;
mod invalid_text;
mod options;
mod patterns;
mod priority;
mod priority_ties;
mod signature;
mod version_0_12;

use crate::automata::Unit;
use crate::mistakes::Mistakes;
use proc_macro2::TokenStream;
use syn::DeriveInput;

pub fn derive(input: &DeriveInput) -> TokenStream {
    let mut mistakes = Mistakes::default();
    let mut grammar = grammar::parse(input, &mut mistakes);
    if let Some(refusal) = version_0_12::refusal(&grammar) {
        return refusal;
    }
    if implied_bytes::are_implied(&grammar) {
        grammar.options.unit = Some(Unit::Byte);
    }
    let signature = signature::Signature::new(&grammar, &mut mistakes);
    let table = check::compile(&grammar, &mut mistakes);
    let mut output = mistakes.into_compile_errors();
    output.extend(signature.map(|signature| expand::logos(&grammar, &signature, table.as_ref())));
    output
}
