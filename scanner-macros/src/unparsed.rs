//! Passes the expressions within types through unparsed.
//!
//! Without its feature `full`, which is most of its build time, syn refuses a type such as
//! `[u8; if WIDE { 8 } else { 4 }]`. It does not look into a macro's input, so such an expression is
//! wrapped in a made-up macro for parsing, and unwrapped in the output.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::DeriveInput;

const WRAPPER: &str = "__scanner_unparsed";

/// Runs `derive` on the item `input`.
pub fn derive_with(input: TokenStream, derive: fn(&DeriveInput) -> TokenStream) -> TokenStream {
    if let Ok(input) = syn::parse2(input.clone()) {
        return derive(&input);
    }
    // The body may follow the comma of a `where` clause, and so look like a generic argument.
    let mut head = Vec::from_iter(input);
    let body = head.pop().into_iter().collect();
    let wrapped = [wrap(head.into_iter().collect()), wrap(body)].into_iter().collect();
    syn::parse2(wrapped).map_or_else(syn::Error::into_compile_error, |it| unwrap(derive(&it)))
}

/// Wraps each array's length, and each block that is a generic argument.
pub fn wrap(tokens: TokenStream) -> TokenStream {
    let wrapper = Ident::new(WRAPPER, Span::call_site());
    let mut previous = None;
    let wrap_token = |token: TokenTree| {
        let before = std::mem::replace(&mut previous, symbol(&token));
        let TokenTree::Group(group) = &token else { return token };
        let inner = Vec::from_iter(group.stream());
        let semicolon = inner.iter().position(|token| symbol(token) == Some(';'));
        let is_argument = matches!(before, Some('<' | ',' | '='));
        let contents = match (group.delimiter(), semicolon, &inner[..]) {
            _ if before == Some('#') => return token,
            (Delimiter::Brace, ..) if is_argument => quote!(#wrapper!(#(#inner)*)),
            (Delimiter::None, _, [TokenTree::Group(block)])
                if is_argument && block.delimiter() == Delimiter::Brace =>
            {
                let inner = block.stream();
                return refill(block, quote!(#wrapper!(#inner)));
            }
            (Delimiter::Bracket, Some(at), _) => {
                let (element, length) = inner.split_at(at + 1);
                let element = wrap(element.iter().cloned().collect());
                quote!(#element #wrapper!(#(#length)*))
            }
            _ => wrap(group.stream()),
        };
        refill(group, contents)
    };
    tokens.into_iter().map(wrap_token).collect()
}

fn unwrap(tokens: TokenStream) -> TokenStream {
    let (mut tokens, mut output) = (tokens.into_iter(), TokenStream::new());
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Ident(name) if name == WRAPPER => {
                if let Some(TokenTree::Group(expression)) = tokens.nth(1) {
                    output.extend(expression.stream());
                }
            }
            TokenTree::Group(group) if group.to_string().contains(WRAPPER) => {
                output.extend([refill(&group, unwrap(group.stream()))]);
            }
            other => output.extend([other]),
        }
    }
    output
}

fn symbol(token: &TokenTree) -> Option<char> {
    if let TokenTree::Punct(punct) = token { Some(punct.as_char()) } else { None }
}

fn refill(group: &Group, contents: TokenStream) -> TokenTree {
    let mut refilled = Group::new(group.delimiter(), contents);
    refilled.set_span(group.span());
    refilled.into()
}

/// Parses a type. One that syn takes only when it is wrapped is kept as its tokens.
pub fn parse_type(tokens: TokenStream) -> syn::Result<syn::Type> {
    syn::parse2(tokens.clone()).or_else(|_| {
        syn::parse2::<syn::Type>(wrap(tokens.clone())).map(|_| syn::Type::Verbatim(tokens))
    })
}
