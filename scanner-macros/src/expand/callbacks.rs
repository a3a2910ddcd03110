//! The calls of the user's callbacks.
//!
//! An editor follows a name to all the generated names that have its span. So of the code around
//! a named callback, only the punctuation that rustc would blame for a wrong type gets its span.

use crate::parse::Rule;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::Type;
use syn::spanned::Spanned;

/// The outcome of a callback that fills a field of type `field`, of which `wrap` makes the token.
pub fn for_field(
    callback: &TokenStream,
    field: &Type,
    wrap: &TokenStream,
    lexer: &Ident,
) -> TokenStream {
    let starts_with_bar = matches!(callback.clone().into_iter().next(), Some(TokenTree::Punct(_)));
    let method = Ident::new(
        "into_outcome",
        if starts_with_bar { callback.span() } else { Span::call_site() },
    );
    // rustc blames this argument for a wrong type. It would look through anything but a block.
    let borrowed = quote!(let #lexer = &*#lexer; #lexer);
    let blamed = quote_spanned!(callback.span()=> { #borrowed });
    inferring_error(
        callback,
        |callback| quote!(__scanner::call_for_field::<Self, #field, _>(#lexer, #callback).#method(#blamed, #wrap)),
    )
}

/// The outcome of any other callback, which is `plain` if that has no objection.
pub fn for_unit(callback: &TokenStream, plain: &TokenStream, lexer: &Ident) -> TokenStream {
    // rustc blames the `_` for a wrong type.
    let inferred = quote_spanned!(callback.span()=> _);
    inferring_error(
        callback,
        |callback| quote!(__scanner::call_for_unit::<Self, #inferred>(#lexer, #callback, #plain)),
    )
}

/// The callback that `rule` shares with its sharers. If it is a path, each of them mentions it, so
/// that an editor can follow them all.
pub fn shared(rule: &Rule, sharers: &[&Rule]) -> Option<TokenStream> {
    let callback = rule.callback.as_ref()?;
    let is_in_path = |token| match token {
        TokenTree::Punct(punct) => punct.as_char() == ':',
        token => matches!(token, TokenTree::Ident(_)),
    };
    if sharers.is_empty() || !callback.clone().into_iter().all(is_in_path) {
        return Some(callback.clone());
    }
    let others = sharers.iter().map(|sharer| &sharer.callback);
    let first = Ident::new("__first", Span::mixed_site());
    let body = quote!(let [#first, ..] = [#callback, #(#others),*]; #first);
    Some(quote_spanned!(callback.span().resolved_at(Span::call_site())=> { #body }))
}

/// Gives a closure with a `?` an error type, if it has none.
fn inferring_error(
    callback: &TokenStream,
    call: impl Fn(&TokenStream) -> TokenStream,
) -> TokenStream {
    if !has_question_mark(callback.clone()) {
        return call(callback);
    }
    let [inference, outcome] =
        ["__inference", "__outcome"].map(|it| Ident::new(it, Span::mixed_site()));
    let call = call(&quote!(#inference.observe::<Self, _>(#callback)));
    quote!({
        use __scanner::{FailsOtherwise as _, FailsWithOwnError as _};
        let #inference = __scanner::Inference::NEW;
        let #outcome = #call;
        #inference.settle();
        #outcome
    })
}

fn has_question_mark(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Group(group) => has_question_mark(group.stream()),
        token => matches!(token, TokenTree::Punct(punct) if punct.as_char() == '?'),
    })
}
