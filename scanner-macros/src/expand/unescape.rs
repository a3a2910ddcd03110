//! The fields of a rule with `unescape`.

use crate::parse::{EscapeSyntax, Grammar, Rule};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Type;
use syn::spanned::Spanned;

/// The trait's constant, if any rule has the argument.
pub fn constant(grammar: &Grammar) -> Option<TokenStream> {
    let unescapes = grammar.rules.iter().any(|rule| rule.unescape.is_some());
    unescapes.then(|| {
        quote!(
            const UNESCAPES: ::core::primitive::bool = true;
        )
    })
}

/// The outcome of filling a field from the whole token.
pub fn read(syntax: EscapeSyntax, ty: &Type, borrows: bool, lexer: &Ident) -> TokenStream {
    let syntax = type_of(syntax);
    quote_spanned!(ty.span()=> __scanner::read_unescaped::<Self, #syntax, #ty, #borrows>(#lexer))
}

/// The `Option` of a field that is filled from a group. It must stand within [`around_groups`].
pub fn convert(syntax: EscapeSyntax, ty: &Type, borrows: bool, text: TokenStream) -> TokenStream {
    let (syntax, unescaper) = (type_of(syntax), unescaper_name());
    quote_spanned!(ty.span()=> #unescaper.convert::<#syntax, #ty, #borrows>(#text))
}

/// `outcome`, with the error of any bad escape in its groups.
pub fn around_groups(rule: &Rule, outcome: TokenStream, lexer: &Ident) -> TokenStream {
    if rule.unescape.is_none() {
        return outcome;
    }
    let (unescaper, value) = (unescaper_name(), Ident::new("__value", Span::mixed_site()));
    quote!({
        let #unescaper = &mut __scanner::Unescaper::new(#lexer);
        let #value = #outcome;
        #unescaper.finish(#value, #lexer)
    })
}

fn unescaper_name() -> Ident {
    Ident::new("__unescaper", Span::mixed_site())
}

fn type_of(syntax: EscapeSyntax) -> TokenStream {
    match syntax {
        EscapeSyntax::Json => quote!(__scanner::unescape::Json),
        EscapeSyntax::Rust => quote!(__scanner::unescape::Rust),
        EscapeSyntax::C => quote!(__scanner::unescape::C),
        EscapeSyntax::Doubled(quote) => quote!(__scanner::unescape::Doubled<#quote>),
    }
}
