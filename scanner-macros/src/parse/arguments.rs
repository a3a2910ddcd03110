//! Cuts an attribute into arguments, so that a mistake in one does not hide those in the others.
//!
//! Callbacks pass through as tokens. Parsing them would need syn's `full` feature, which is most
//! of its build time.

use crate::mistakes::fail;
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::Parse;
use syn::{Attribute, Meta};

/// The tokens between two commas. Never empty.
#[derive(Clone)]
pub struct Argument(Vec<TokenTree>);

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
    /// The identifier that the argument starts with.
    pub fn name(&self) -> Option<String> {
        match &self.0[0] {
            TokenTree::Ident(name) => Some(name.to_string()),
            _ => None,
        }
    }

    pub fn head(&self) -> &TokenTree {
        &self.0[0]
    }

    /// All but the first token.
    pub fn tail(&self) -> Option<Argument> {
        (self.0.len() > 1).then(|| Self(self.0[1..].to_vec()))
    }

    pub fn shape(&self) -> Shape {
        match self.0.as_slice() {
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
        match self.shape() {
            Shape::Assignment if self.0.len() > 2 => Ok(Self(self.0[2..].to_vec())),
            _ => fail(self, format!("expected a value, as in `{} = {example}`", self.head())),
        }
    }

    /// The arguments inside `name(..)`.
    pub fn inner(&self, example: &str) -> syn::Result<Vec<Argument>> {
        let inner = match (self.shape(), self.0.last()) {
            (Shape::Call, Some(TokenTree::Group(group))) => split(group.stream()),
            _ => Vec::new(),
        };
        if inner.is_empty() {
            return fail(self, format!("expected a list, as in `{}({example})`", self.head()));
        }
        Ok(inner)
    }

    pub fn parse<T: Parse>(&self, expected: &str) -> syn::Result<T> {
        syn::parse2(self.to_token_stream()).or_else(|_| fail(self, format!("expected {expected}")))
    }

    /// Whether this can only be a closure, a path or a block.
    pub fn is_callback(&self) -> bool {
        match self.head() {
            TokenTree::Punct(punct) => matches!(punct.as_char(), '|' | ':' | '<'),
            TokenTree::Ident(_) => self.shape() != Shape::Assignment && self.shape() != Shape::Call,
            TokenTree::Group(_) => self.parse::<syn::Lit>("").is_err(),
            TokenTree::Literal(_) => false,
        }
    }
}

impl ToTokens for Argument {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.0.iter().cloned());
    }
}

fn is(token: &TokenTree, symbol: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == symbol)
}

fn split(tokens: TokenStream) -> Vec<Argument> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let mut rest = tokens.as_slice();
    let mut arguments = Vec::new();
    while !rest.is_empty() {
        let length = argument_length(rest);
        if length > 0 {
            arguments.push(Argument(rest[..length].to_vec()));
        }
        rest = rest.get(length + 1..).unwrap_or_default();
    }
    arguments
}

/// Up to the first comma outside angle brackets. A `<` opens one unless it follows an operand of
/// an expression, as in `|lexer| lexer.extras < 3`.
fn argument_length(tokens: &[TokenTree]) -> usize {
    let mut depth = 0_usize;
    let mut bars = 0;
    let mut in_type = true;
    for (index, token) in tokens.iter().enumerate() {
        let previous = index.checked_sub(1).map(|index| &tokens[index]);
        let TokenTree::Punct(punct) = token else {
            match token {
                TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => in_type = false,
                TokenTree::Ident(word) if word == "as" => in_type = true,
                _ => {}
            }
            continue;
        };
        let after_operator = matches!(previous, Some(TokenTree::Punct(previous))
            if !matches!(previous.as_char(), '<' | '?'));
        match punct.as_char() {
            ',' if depth == 0 && bars != 1 => return index,
            '|' => {
                bars += 1;
                in_type = bars == 1;
            }
            '<' if depth > 0 || in_type || after_operator => {
                let compares = punct.spacing() == Spacing::Joint
                    && tokens.get(index + 1).is_some_and(|next| is(next, '='));
                depth += usize::from(!compares);
            }
            '>' if previous.is_some_and(|previous| is(previous, '-')) => in_type = true,
            '>' => depth = depth.saturating_sub(1),
            '+' | '-' | '/' | '%' | '^' | '.' | '!' if bars > 1 => in_type = false,
            _ => {}
        }
    }
    tokens.len()
}
