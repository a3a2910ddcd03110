//! What `#[token]`, `#[regex]` and `skip(...)` hold: a pattern, and the arguments after it.

use crate::mistakes::{fail, unknown};
use crate::parse::{Literal, fragments, is};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Ident, Lit, LitBool, LitInt, Token, parenthesized, token};

pub struct Arguments {
    pub pattern: Literal,
    pub callback: Option<Callback>,
    pub priority: Option<usize>,
    pub ignore: Option<Ignore>,
    pub allow_greedy: Option<bool>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Ignore {
    Case,
    AsciiCase,
}

pub enum Callback {
    Closure(TokenStream),
    /// Any other expression, usually a path.
    Function(TokenStream),
}

impl Arguments {
    pub fn of_pattern(pattern: Literal) -> Self {
        Self { pattern, callback: None, priority: None, ignore: None, allow_greedy: None }
    }

    fn parse_one(&mut self, input: ParseStream) -> syn::Result<()> {
        if is_named(input) {
            let name = input.call(Ident::parse_any)?;
            input.parse::<Token![=]>()?;
            match name.to_string().as_str() {
                "callback" => set_once(&mut self.callback, input.parse()?, &name),
                "priority" => set_once(&mut self.priority, priority(input)?, &name),
                "allow_greedy" => set_once(&mut self.allow_greedy, boolean(input)?, &name),
                "ignore" => fail(&name, "`ignore` takes a list\nhelp: write `ignore(case)`"),
                other => {
                    let known = ["callback", "priority", "allow_greedy", "ignore"];
                    fail(&name, unknown("argument", other, &known))
                }
            }
        } else if input.peek2(token::Paren)
            && input.cursor().ident().is_some_and(|(name, _)| name == "ignore")
        {
            self.parse_ignore(input)
        } else {
            let callback: Callback = input.parse()?;
            if self.callback.is_some() {
                return fail(callback, "a rule has at most one callback\nhelp: keep only one");
            }
            self.callback = Some(callback);
            Ok(())
        }
    }

    fn parse_ignore(&mut self, input: ParseStream) -> syn::Result<()> {
        const UNKNOWN: &str = "only case can be ignored\n\
            help: write `ignore(case)`, or for ASCII letters alone `ignore(ascii_case)`";
        let name: Ident = input.parse()?;
        let list;
        parenthesized!(list in input);
        let flags = list.parse_terminated(Ident::parse, Token![,])?;
        if flags.is_empty() {
            return fail(name, UNKNOWN);
        }
        for flag in flags {
            let ignore = match flag.to_string().as_str() {
                "case" => Ignore::Case,
                "ascii_case" => Ignore::AsciiCase,
                _ => return fail(flag, UNKNOWN),
            };
            if self.ignore.replace(ignore).is_some_and(|earlier| earlier != ignore) {
                return fail(flag, "`case` and `ascii_case` are both given\nhelp: keep only one");
            }
        }
        Ok(())
    }
}

impl Parse for Arguments {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let mut arguments = Self::of_pattern(pattern(input)?);
        while another(input)? {
            arguments.parse_one(input)?;
        }
        Ok(arguments)
    }
}

/// As in logos, a callback ends at the next comma, and a closure's body may be bare statements.
impl Parse for Callback {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let mistake =
            input.error("expected a callback\nhelp: write a closure or a function's path");
        let tokens = fragments::open(&up_to_comma(input)?);
        let whole = fragments::expression(&tokens);
        match tokens.as_slice() {
            [] => Err(mistake),
            [open, name, close, body @ ..]
                if is(open, '|') && is(close, '|') && fits_block(body) =>
            {
                let body = unwrapped(body);
                Ok(Self::Closure(quote!(#open #name #close { #body })))
            }
            [open, ..] if is(open, '|') => Ok(Self::Closure(whole)),
            [TokenTree::Ident(first), ..] if first == "move" => Ok(Self::Closure(whole)),
            _ => Ok(Self::Function(whole)),
        }
    }
}

impl ToTokens for Callback {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let (Self::Closure(own) | Self::Function(own)) = self;
        own.to_tokens(tokens);
    }
}

/// Moves on to the next item of a list, if it has one. The comma may be left out, because logos
/// takes none after a closing parenthesis.
pub fn another(input: ParseStream) -> syn::Result<bool> {
    input.parse::<Option<Token![,]>>()?;
    Ok(!input.is_empty())
}

/// Whether `name =` comes next.
pub fn is_named(input: ParseStream) -> bool {
    input.peek(Ident::peek_any) && input.peek2(Token![=])
}

pub fn up_to_comma(input: ParseStream) -> syn::Result<Vec<TokenTree>> {
    let mut tokens = Vec::new();
    while !input.is_empty() && !input.peek(Token![,]) {
        tokens.push(input.parse()?);
    }
    Ok(tokens)
}

pub fn pattern(input: ParseStream) -> syn::Result<Literal> {
    let mistake = input.error("expected a pattern\nhelp: write a string or a byte string");
    match input.parse() {
        Ok(Lit::Str(text)) => Ok(Literal::Text(text)),
        Ok(Lit::ByteStr(bytes)) => Ok(Literal::Bytes(bytes)),
        _ => Err(mistake),
    }
}

pub fn boolean(input: ParseStream) -> syn::Result<bool> {
    let mistake = input.error("expected `true` or `false`");
    input.parse().map(|literal: LitBool| literal.value).map_err(|_| mistake)
}

pub fn set_once<T>(slot: &mut Option<T>, value: T, name: &Ident) -> syn::Result<()> {
    match slot.replace(value) {
        None => Ok(()),
        Some(_) => fail(name, format!("`{name}` is given twice\nhelp: keep only one")),
    }
}

/// Whether a closure's body means the same in braces, unlike `-> T { .. }` and `{ .. } && more`.
fn fits_block(body: &[TokenTree]) -> bool {
    match body {
        [TokenTree::Group(first), _, ..] => first.delimiter() != Delimiter::Brace,
        [first, second, ..] => !(is(first, '-') && is(second, '>')),
        _ => true,
    }
}

/// A closure's body without brackets around all of it, which rustc would call needless.
fn unwrapped(body: &[TokenTree]) -> TokenStream {
    let is_tuple = |group: &Group| group.stream().into_iter().any(|token| is(&token, ','));
    match body {
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::Brace => group.stream(),
        [TokenTree::Group(group)]
            if group.delimiter() == Delimiter::Parenthesis && !is_tuple(group) =>
        {
            group.stream()
        }
        _ => fragments::expression(body),
    }
}

fn priority(input: ParseStream) -> syn::Result<usize> {
    let mistake = input.error("a priority is a whole number from 0 up\nhelp: write `priority = 3`");
    input.parse().and_then(|number: LitInt| number.base10_parse()).map_err(|_| mistake)
}
