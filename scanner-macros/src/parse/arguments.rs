//! Cuts an attribute into arguments, so that a mistake in one does not hide those in the others.
//! Callbacks pass through as tokens, for rustc to check.

use super::fragments;
use crate::mistakes::{Mistakes, fail};
use crate::unparsed;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Attribute, Meta, Type, Variant};

/// The tokens between two commas. Never empty.
#[derive(Clone)]
pub struct Argument {
    tokens: Vec<TokenTree>,
    /// Whether all of it came as one fragment of a `macro_rules` macro.
    pub is_forwarded: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// `name`
    Word,
    /// `name = value`
    Assignment,
    /// `name(values)`
    Call,
    Other,
}

pub fn of_attribute(attribute: &Attribute, usage: &str) -> syn::Result<Vec<Argument>> {
    match &attribute.meta {
        Meta::List(list) => Ok(split(list.tokens.clone())),
        _ => fail(attribute, format!("expected arguments in parentheses, as in `{usage}`")),
    }
}

impl Argument {
    fn new(written: &[TokenTree]) -> Option<Self> {
        let tokens = fragments::open(written);
        let is_forwarded = matches!(written, [only] if fragments::contents(only).is_some());
        (!tokens.is_empty()).then_some(Self { tokens, is_forwarded })
    }

    pub fn tokens(&self) -> &[TokenTree] {
        &self.tokens
    }

    /// The identifier that the argument starts with.
    pub fn name(&self) -> Option<String> {
        match &self.tokens[0] {
            TokenTree::Ident(name) => Some(name.to_string()),
            _ => None,
        }
    }

    pub fn head(&self) -> &TokenTree {
        &self.tokens[0]
    }

    /// All but the first token.
    pub fn tail(&self) -> Option<Argument> {
        Self::new(&self.tokens[1..])
    }

    /// The doc comments that the argument starts with, and the rest of it.
    pub fn split_docs(&self, mistakes: &mut Mistakes) -> Option<(TokenStream, Argument)> {
        let (mut docs, mut rest) = (TokenStream::new(), self.tokens.as_slice());
        while let [hash, brackets @ TokenTree::Group(group), after @ ..] = rest
            && is(hash, '#')
        {
            let inner = fragments::open(&Vec::from_iter(group.stream()));
            if matches!(inner.first(), Some(TokenTree::Ident(name)) if name == "doc") {
                docs.extend(quote!(#hash #brackets));
            } else {
                let message = "only a doc comment can stand here\nhelp: remove this attribute";
                mistakes.add(quote!(#hash #brackets), message);
            }
            rest = after;
        }
        if rest.is_empty() {
            mistakes.add(self, "this documents nothing\nhelp: put it before what it describes");
        }
        Some((docs, Self::new(rest)?))
    }

    pub fn shape(&self) -> Shape {
        match self.tokens.as_slice() {
            [TokenTree::Ident(_)] => Shape::Word,
            [TokenTree::Ident(_), equals, ..] if is(equals, '=') => Shape::Assignment,
            [TokenTree::Ident(_), TokenTree::Group(group)]
                if group.delimiter() == Delimiter::Parenthesis =>
            {
                Shape::Call
            }
            _ => Shape::Other,
        }
    }

    pub fn word(&self) -> syn::Result<()> {
        match self.shape() {
            Shape::Word => Ok(()),
            _ => fail(self, format!("`{}` takes no value", self.head())),
        }
    }

    /// What follows `name =`.
    pub fn value(&self, example: &str) -> syn::Result<Argument> {
        match (self.shape(), self.tokens.get(2..).and_then(Self::new)) {
            (Shape::Assignment, Some(value)) => Ok(value),
            _ => fail(self, format!("expected a value, as in `{} = {example}`", self.head())),
        }
    }

    /// The arguments inside `name(..)`.
    pub fn inner(&self, example: &str) -> syn::Result<Vec<Argument>> {
        let inner = match (self.shape(), self.tokens.last()) {
            (Shape::Call, Some(TokenTree::Group(group))) => split(group.stream()),
            _ => Vec::new(),
        };
        if inner.is_empty() {
            return fail(self, format!("expected a list, as in `{}({example})`", self.head()));
        }
        Ok(inner)
    }

    /// The arguments inside `(..)`, if that is all there is.
    pub fn tuple(&self) -> Option<Vec<Argument>> {
        match self.tokens.as_slice() {
            [TokenTree::Group(group)] if group.delimiter() == Delimiter::Parenthesis => {
                Some(split(group.stream())).filter(|inner| !inner.is_empty())
            }
            _ => None,
        }
    }

    pub fn parse<T: Parse>(&self, expected: &str) -> syn::Result<T> {
        syn::parse2(self.to_token_stream()).or_else(|_| fail(self, format!("expected {expected}")))
    }

    pub fn parse_type(&self) -> syn::Result<Type> {
        unparsed::parse_type(self.to_token_stream()).or_else(|_| fail(self, "expected a type"))
    }

    /// Whether this could be an expression that gives a function.
    pub fn is_callback(&self) -> bool {
        match self.head() {
            TokenTree::Punct(punct) => {
                matches!(punct.as_char(), '|' | ':' | '<' | '&' | '*' | '#' | '\'')
            }
            TokenTree::Ident(_) => self.shape() != Shape::Assignment,
            TokenTree::Group(_) => true,
            TokenTree::Literal(_) => self.tokens.get(1).is_some_and(|next| is(next, '.')),
        }
    }
}

impl ToTokens for Argument {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.tokens.iter().cloned());
    }
}

pub fn is(token: &TokenTree, symbol: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == symbol)
}

/// The arguments in a list. A stray comma is none.
pub fn split(tokens: TokenStream) -> Vec<Argument> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let mut rest = tokens.as_slice();
    let mut arguments = Vec::new();
    while !rest.is_empty() {
        let length = argument_length(rest);
        arguments.extend(Argument::new(&rest[..length]));
        rest = rest.get(length + 1..).unwrap_or_default();
    }
    arguments
}

/// Only generics and a closure's parameters can hold a comma outside brackets. Where there may be
/// such, syn finds the end of the type or expression.
fn argument_length(tokens: &[TokenTree]) -> usize {
    let comma = tokens.iter().position(|token| is(token, ',')).unwrap_or(tokens.len());
    let Some(opening) = tokens[..comma].iter().position(|token| is(token, '<') || is(token, '|'))
    else {
        return comma;
    };
    let value = tokens[..opening].iter().position(|token| is(token, '=')).map_or(0, |at| at + 1);
    let from =
        |start: usize| TokenStream::from_iter(tokens[start..].iter().map(fragments::stand_in));
    // Without its feature `full`, which is most of its build time, syn parses few expressions. It
    // still steps over any that is a discriminant, and it takes that way for a closure.
    let all = from(0);
    let expression = || left_after::<Variant>(quote!(Variant = || #all));
    left_after::<Type>(unparsed::wrap(from(value)))
        .or_else(expression)
        .map_or(comma, |left| tokens.len() - left)
}

/// How many tokens follow the `T` that `tokens` start with, if a comma or nothing does.
fn left_after<T: Parse>(tokens: TokenStream) -> Option<usize> {
    let rest = |input: ParseStream| input.parse::<T>().and_then(|_| input.parse::<TokenStream>());
    let rest = Vec::from_iter(rest.parse2(tokens).ok()?);
    rest.first().is_none_or(|next| is(next, ',')).then_some(rest.len())
}
