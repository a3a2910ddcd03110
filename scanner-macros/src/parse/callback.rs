//! What can be told about a callback from its tokens.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{ReturnType, Token, Type};

/// Whether this is the closure `|lexer| lexer.slice()`, with or without types and braces.
pub fn only_slices(callback: &TokenStream) -> bool {
    let closure = |input: ParseStream| {
        input.parse::<Option<Token![move]>>()?;
        input.parse::<Token![|]>()?;
        let parameter: Ident = input.parse()?;
        if input.parse::<Option<Token![:]>>()?.is_some() {
            input.parse::<Type>()?;
        }
        input.parse::<Token![|]>()?;
        input.parse::<ReturnType>()?;
        Ok(is_slice_of(&parameter, input.parse()?))
    };
    closure.parse2(callback.clone()).unwrap_or(false)
}

fn is_slice_of(lexer: &Ident, body: TokenStream) -> bool {
    match super::fragments::open(&Vec::from_iter(body)).as_slice() {
        [TokenTree::Group(group)] if group.delimiter() != Delimiter::Bracket => {
            is_slice_of(lexer, group.stream())
        }
        [TokenTree::Ident(receiver), dot, TokenTree::Ident(method), TokenTree::Group(call)] => {
            receiver == lexer
                && super::arguments::is(dot, '.')
                && method == "slice"
                && call.delimiter() == Delimiter::Parenthesis
                && call.stream().is_empty()
        }
        _ => false,
    }
}
