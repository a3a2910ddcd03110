//! What is done with the tokens. Each consumer returns a checksum that all lexers must agree on.

use crate::lexers::{Group, Lexer, Token, generated_by_lexgen};
use scanner_runtime::{Scanner, Streamable};
use std::hint::black_box;
use std::ops::Range;

#[inline(always)]
fn mix(sum: u64, kind: u8, span: Range<usize>) -> u64 {
    sum.rotate_left(5) ^ (u64::from(kind) + ((span.start as u64) << 8) + span.end as u64)
}

/// Folds each token's kind and span, and passes over errors.
#[inline(never)]
pub fn checksum<L: Lexer>(text: &str) -> u64 {
    fold::<L>(0, text)
}

/// The same, with a new lexer for each text.
#[inline(never)]
pub fn one_by_one<L: Lexer>(texts: &[&str]) -> u64 {
    texts.iter().fold(0, |sum, text| fold::<L>(sum, text))
}

#[inline(always)]
fn fold<L: Lexer>(mut sum: u64, text: &str) -> u64 {
    let mut lexer = L::start(text);
    while let Some(item) = lexer.next() {
        if let Ok(token) = item {
            sum = mix(sum, token.kind(), L::span(&lexer));
        }
    }
    sum
}

/// Does something different for each group of tokens. `black_box` keeps the arms apart.
#[inline(never)]
pub fn branching<L: Lexer>(text: &str) -> u64 {
    let mut lexer = L::start(text);
    let (mut sum, mut depth, mut items) = (0_u64, 0_u64, 0_u64);
    while let Some(item) = lexer.next() {
        let Ok(token) = item else { continue };
        let span = L::span(&lexer);
        match token.group() {
            Group::Name => sum = mix(sum, black_box(0), span),
            Group::Keyword => sum ^= black_box(u64::from(token.kind())),
            Group::Literal => sum = sum.wrapping_add(black_box(span.len() as u64)),
            Group::Open => depth = black_box(depth.wrapping_add(1)),
            Group::Close => depth = black_box(depth.wrapping_sub(1)),
            Group::Separator => items = black_box(items.wrapping_add(depth)),
            Group::Operator => sum = sum.rotate_left(black_box(token.kind().into())),
        }
    }
    sum ^ items
}

macro_rules! field_readers {
    ($($name:ident: $module:ident, $trait:path;)*) => {$(
        /// Adds up the lengths that the tokens' fields hold.
        #[inline(never)]
        pub fn $name(text: &str) -> u64 {
            use crate::lexers::$module::CFields;
            let length = |token| match token {
                CFields::Ident(text) | CFields::Str(text) => text.len() as u64,
                CFields::Number(length) => length as u64,
                _ => 1,
            };
            <CFields as $trait>::lexer(text).flatten().map(length).sum()
        }
    )*};
}

field_readers! {
    our_fields: ours, Scanner;
    their_fields: theirs, logos::Logos;
}

/// logos's way to change state: `morph` at each opening quote, and back at the closing one.
#[inline(never)]
pub fn morphing<Outer, Inner>(text: &str, open: Outer, close: Inner) -> u64
where
    Outer: Token + for<'s> logos::Logos<'s, Source = str, Extras = ()>,
    Inner: Token + for<'s> logos::Logos<'s, Source = str, Extras = ()>,
{
    let (mut outer, mut sum) = (Outer::lexer(text), 0);
    while let Some(token) = outer.next() {
        let Ok(token) = token else { continue };
        sum = mix(sum, token.kind(), outer.span());
        if token.kind() == open.kind() {
            let mut inner = outer.morph::<Inner>();
            while let Some(token) = inner.next() {
                let Ok(token) = token else { continue };
                sum = mix(sum, token.kind(), inner.span());
                if token.kind() == close.kind() {
                    break;
                }
            }
            outer = inner.morph();
        }
    }
    sum
}

#[inline(never)]
pub fn streamed<T>(bytes: &[u8]) -> u64
where
    T: Scanner<'static> + for<'b> Streamable<Context = (), Token<'b>: Token> + 'static,
{
    let (mut stream, mut sum) = (T::stream(bytes), 0);
    while let Some((item, place)) = stream.next_token().expect("a slice can be read") {
        if let Ok(token) = item {
            let span = place.span();
            sum = mix(sum, token.kind(), span.start as usize..span.end as usize);
        }
    }
    sum
}

#[inline(never)]
pub fn lexgen_json(text: &str) -> u64 {
    let tokens = generated_by_lexgen::Json::new(text).flatten();
    tokens.fold(0, |sum, (start, kind, end)| mix(sum, kind, start.byte_idx..end.byte_idx))
}
