//! The generics of the impls. The enum's first lifetime is that of the source.

use super::lints::generated;
use crate::parse::{Grammar, Product, inside_option};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Generics, Lifetime, Type, TypeParam, TypeParamBound, parse_quote};

pub struct Signature {
    /// The enum's, with the source's lifetime added if it has none.
    pub generics: Generics,
    pub lifetime: Lifetime,
    pub self_type: TokenStream,
}

impl Signature {
    pub fn new(grammar: &Grammar) -> Self {
        let (name, declared) = (generated(&grammar.input.ident), &grammar.input.generics);
        let mut generics = declared.clone();
        let lifetime = declared.lifetimes().next().map(|first| first.lifetime.clone());
        let lifetime = lifetime.unwrap_or_else(|| {
            let lifetime = Lifetime::new("'s", Span::call_site());
            generics.params.insert(0, parse_quote!(#lifetime));
            lifetime
        });
        for field in parsed_fields(grammar) {
            let is_generic =
                declared.type_params().any(|parameter| mentions(field, &parameter.ident));
            // Clippy would blame the user for a bound that is there twice.
            if is_generic && !declared.type_params().any(|parameter| parses_as(parameter, field)) {
                generics
                    .make_where_clause()
                    .predicates
                    .push(parse_quote!(#field: ::core::str::FromStr));
            }
        }
        let (_, arguments, _) = declared.split_for_impl();
        Self { generics, lifetime, self_type: quote!(#name #arguments) }
    }

    /// The impl that names this enum at any other source lifetime. There is none if something
    /// that outlives a token, such as the extras, is tied to the source.
    pub fn streamable(
        &self,
        grammar: &Grammar,
        source: &TokenStream,
        extras: &TokenStream,
    ) -> Option<TokenStream> {
        let declared = &grammar.input.generics;
        let bounds = declared.type_params().map(|parameter| &parameter.bounds);
        let predicates = &self.generics.where_clause;
        let lasting = quote!(#extras #predicates #(#bounds)*);
        let borrows = declared.lifetimes().next().is_some();
        if declared.lifetimes().count() > 1
            || declared.lifetimes().any(|lifetime| !lifetime.bounds.is_empty())
            || mentions_lifetime(lasting.clone(), &self.lifetime)
            || (borrows && holds_self(extras.clone()))
        {
            return None;
        }
        let mut generics = self.generics.clone();
        for parameter in declared.type_params().map(|parameter| &parameter.ident) {
            generics.make_where_clause().predicates.push(parse_quote!(#parameter: 'static));
        }
        let arguments_at = |lifetime: Lifetime| {
            let mut borrowed = declared.clone();
            borrowed.lifetimes_mut().for_each(|first| first.lifetime = lifetime.clone());
            borrowed.split_for_impl().1.to_token_stream()
        };
        let (arguments, any) =
            (arguments_at(parse_quote!('__buffer)), arguments_at(parse_quote!('__any)));
        let (name, self_type) = (generated(&grammar.input.ident), &self.self_type);
        if borrows && mentions(lasting, &Ident::new("Self", Span::call_site())) {
            // Only rustc can tell whether `<Self as Trait>::Type` is tied to the source.
            generics.make_where_clause().predicates.push(parse_quote! {
                for<'__any> #name #any: __scanner::Scanner<'__any, Source = #source, Extras = #extras>
            });
        }
        let (parameters, _, bounds) = generics.split_for_impl();
        Some(quote! {
            #[automatically_derived]
            impl #parameters __scanner::Streamable for #self_type #bounds {
                type Input = #source;
                type Context = #extras;
                type Token<'__buffer> = #name #arguments;
            }
        })
    }
}

/// Whether a field's type names the source's lifetime.
pub fn borrows_source(field: &Type, grammar: &Grammar) -> bool {
    let source = grammar.input.generics.lifetimes().next();
    source.is_some_and(|source| mentions_lifetime(field.to_token_stream(), &source.lifetime))
}

/// The types of the fields that are filled by `FromStr`.
fn parsed_fields<'a>(grammar: &'a Grammar) -> impl Iterator<Item = &'a Type> {
    let rules = grammar.rules.iter().filter(|rule| rule.callback.is_none());
    rules.filter_map(|rule| match rule.product {
        Product::Token(variant) => {
            let field = &variant.fields.iter().next()?.ty;
            Some(inside_option(field).unwrap_or(field))
        }
        _ => None,
    })
}

/// Whether `field` is this parameter, declared as `T: FromStr`.
fn parses_as(parameter: &TypeParam, field: &Type) -> bool {
    let is_from_str = |bound: &TypeParamBound| {
        matches!(bound, TypeParamBound::Trait(bound)
            if bound.path.segments.last().is_some_and(|name| name.ident == "FromStr"))
    };
    matches!(field, Type::Path(field) if field.path.is_ident(&parameter.ident))
        && parameter.bounds.iter().any(is_from_str)
}

fn mentions(tokens: impl ToTokens, name: &Ident) -> bool {
    tokens.into_token_stream().into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == *name,
        TokenTree::Group(group) => mentions(group.stream(), name),
        _ => false,
    })
}

/// Whether a type names `Self` other than in `<Self as Trait>`.
fn holds_self(tokens: TokenStream) -> bool {
    let tokens = Vec::from_iter(tokens);
    let is = |at: usize, word| matches!(tokens.get(at), Some(TokenTree::Ident(it)) if it == word);
    tokens.iter().enumerate().any(|(at, token)| match token {
        TokenTree::Group(group) => holds_self(group.stream()),
        _ => is(at, "Self") && !is(at + 1, "as"),
    })
}

fn mentions_lifetime(tokens: TokenStream, lifetime: &Lifetime) -> bool {
    let mut after_tick = false;
    tokens.into_iter().any(|token| {
        let found = match &token {
            TokenTree::Ident(ident) => after_tick && *ident == lifetime.ident,
            TokenTree::Group(group) => mentions_lifetime(group.stream(), lifetime),
            _ => false,
        };
        after_tick = matches!(token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        found
    })
}
