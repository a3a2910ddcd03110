//! What a `macro_rules` macro forwards, such as `$argument:meta`, arrives in an invisible group.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

/// The tokens inside, if `token` is an invisible group.
pub fn contents(token: &TokenTree) -> Option<Vec<TokenTree>> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            Some(open(&Vec::from_iter(group.stream())))
        }
        _ => None,
    }
}

/// Removes the invisible groups that hold nothing together: one around all of `tokens`, and any
/// around a single token.
pub fn open(tokens: &[TokenTree]) -> Vec<TokenTree> {
    let mut opened = Vec::with_capacity(tokens.len());
    for token in tokens {
        match contents(token) {
            Some(inner) if inner.len() <= 1 || tokens.len() == 1 => opened.extend(inner),
            _ => opened.push(token.clone()),
        }
    }
    opened
}

/// One token that can stand wherever `token` does, so that syn need not look into a fragment.
pub fn stand_in(token: &TokenTree) -> TokenTree {
    match contents(token).as_deref() {
        None => token.clone(),
        Some([block @ TokenTree::Group(_)]) => block.clone(),
        Some(_) => Ident::new("fragment", Span::call_site()).into(),
    }
}

/// An expression for generated code. rustc ignores the invisible groups that a derive gives back,
/// which would turn `2 * $sum` into `2 * a + b`, so they become parentheses.
pub fn expression(tokens: &[TokenTree]) -> TokenStream {
    // A `$callback:block` cannot do without its braces, so `unused_braces` must not see them.
    if let [TokenTree::Group(block)] = tokens
        && block.delimiter() == Delimiter::Brace
    {
        let mut block = block.clone();
        block.set_span(block.span().resolved_at(Span::call_site()));
        return TokenTree::from(block).into();
    }
    let visible = |token: &TokenTree| -> TokenStream {
        let Some(inner) = contents(token) else { return token.clone().into() };
        let inner = expression(&inner);
        let is_one_operand = syn::parse2::<syn::TypePath>(inner.clone()).is_ok()
            || syn::parse2::<syn::Lifetime>(inner.clone()).is_ok()
            || syn::parse2::<TokenTree>(inner.clone()).is_ok();
        if is_one_operand {
            return inner;
        }
        TokenTree::from(Group::new(Delimiter::Parenthesis, inner)).into()
    };
    tokens.iter().map(visible).collect()
}
