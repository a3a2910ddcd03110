//! Keeps the user's lints off the code that the derive writes. That code has no `allow` of its own
//! where it can do without, since a `forbid` would refuse it.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::Attribute;

/// An `allow` for each `allow` and `expect`. A copied `expect` would have to be met by each copy.
pub fn allowed(attributes: &[Attribute]) -> TokenStream {
    let lists = attributes.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    let lints = lists
        .filter(|list| list.path.is_ident("allow") || list.path.is_ident("expect"))
        .map(|list| &list.tokens);
    quote!(#(#[allow(#lints)])*)
}

/// The name as if the derive had written it, so that it may be that of something deprecated.
pub fn generated(name: &Ident) -> Ident {
    let mut name = name.clone();
    name.set_span(name.span().resolved_at(Span::call_site()));
    name
}
