//! Patterns and messages: literals, or `concat!` and `stringify!`. rustc expands no macro in an
//! attribute that a derive reads, so these two are evaluated here.

use super::Notation;
use super::arguments::{self, Argument};
use crate::automata::Unit;
use crate::automata::pattern::Source;
use crate::mistakes::fail;
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Lit, LitByteStr, LitStr};

#[derive(Clone)]
pub enum Literal {
    Text(LitStr),
    Bytes(LitByteStr),
}

impl Literal {
    pub fn parse(argument: &Argument) -> syn::Result<Self> {
        const EXPECTED: &str = "a string or byte-string literal";
        match evaluate(argument, EXPECTED)? {
            Lit::Str(text) => Ok(Self::Text(text)),
            Lit::ByteStr(bytes) => Ok(Self::Bytes(bytes)),
            Lit::Char(_) | Lit::Byte(_) => {
                fail(argument, format!("expected {EXPECTED}\nhelp: use double quotes"))
            }
            _ => fail(argument, format!("expected {EXPECTED}")),
        }
    }

    pub fn source(&self, notation: Notation) -> Source {
        match (self, notation) {
            (Self::Text(text), Notation::Token) => Source::literal(&text.value()),
            (Self::Text(text), Notation::Regex) => Source { text: text.value(), unit: Unit::Char },
            (Self::Bytes(bytes), Notation::Token) => Source::literal_bytes(&bytes.value()),
            (Self::Bytes(bytes), Notation::Regex) => Source::regex_bytes(&bytes.value()),
        }
    }

    /// The literal's value, with the bytes of a byte string outside ASCII as `\xNN`.
    pub fn text(&self) -> String {
        match self {
            Self::Text(text) => text.value(),
            Self::Bytes(bytes) => Source::regex_bytes(&bytes.value()).text,
        }
    }
}

impl ToTokens for Literal {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match self {
            Self::Text(text) => text.to_tokens(tokens),
            Self::Bytes(bytes) => bytes.to_tokens(tokens),
        }
    }
}

pub fn message(argument: &Argument) -> syn::Result<LitStr> {
    text(argument, "a message in quotes")
}

pub fn label(argument: &Argument) -> syn::Result<LitStr> {
    let label = message(argument)?;
    if label.value().is_empty() {
        return fail(label, "a label cannot be empty\nhelp: write what a message should say");
    }
    Ok(label)
}

pub fn text(argument: &Argument, expected: &str) -> syn::Result<LitStr> {
    match evaluate(argument, expected)? {
        Lit::Str(text) => Ok(text),
        _ => fail(argument, format!("expected {expected}")),
    }
}

fn evaluate(argument: &Argument, expected: &str) -> syn::Result<Lit> {
    let [path @ .., bang, TokenTree::Group(input)] = argument.tokens() else {
        return argument.parse(expected);
    };
    if path.is_empty() || !arguments::is(bang, '!') {
        return argument.parse(expected);
    }
    let path = TokenStream::from_iter(path.iter().cloned()).to_string().replace(' ', "");
    let name = path.trim_start_matches("::");
    let text = match name.strip_prefix("core::").or(name.strip_prefix("std::")).unwrap_or(name) {
        "stringify" => input.stream().to_string(),
        "concat" => {
            arguments::split(input.stream()).iter().map(piece).collect::<syn::Result<_>>()?
        }
        _ => {
            let message = format!(
                "the derive cannot expand `{path}!`\n\
                 help: write a literal, or build one with `concat!` and `stringify!`"
            );
            return fail(argument, message);
        }
    };
    Ok(Lit::Str(LitStr::new(&text, input.span())))
}

/// What `concat!` makes of one of its arguments.
fn piece(argument: &Argument) -> syn::Result<String> {
    const EXPECTED: &str = "a string, character, number or `bool` literal";
    match evaluate(argument, EXPECTED)? {
        Lit::Str(text) => Ok(text.value()),
        Lit::Char(character) => Ok(character.value().into()),
        Lit::Bool(truth) => Ok(truth.value.to_string()),
        Lit::Int(number) => Ok(number.base10_digits().to_owned()),
        Lit::Float(number) => {
            let written = number.to_string();
            Ok(written[..written.len() - number.suffix().len()].replace('_', ""))
        }
        _ => fail(argument, format!("expected {EXPECTED}")),
    }
}
