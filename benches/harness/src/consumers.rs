//! What is done with the tokens. Each consumer returns a checksum that all lexers must agree on.

use crate::{Group, Lexer, Token, TokenWithField};
use std::hint::black_box;
use std::ops::Range;

#[inline(always)]
pub fn mix(sum: u64, kind: u8, span: Range<usize>) -> u64 {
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

/// Folds each token's kind and the length that its callback put in it.
#[inline(always)]
pub fn fields<T: TokenWithField, E>(lexer: impl Iterator<Item = Result<T, E>>) -> u64 {
    let mut sum = 0;
    for item in lexer {
        let Ok(token) = item else { continue };
        let (kind, length) = token.kind_and_length();
        sum = mix(sum, kind, 0..length);
    }
    sum
}

/// Collects the items with their spans, and looks at the last.
#[inline(always)]
pub fn collected<T: Token, E>(items: impl Iterator<Item = (Result<T, E>, Range<usize>)>) -> u64 {
    let items: Vec<_> = black_box(items.collect());
    let last = items.last().and_then(|(item, span)| Some((item.as_ref().ok()?, span.clone())));
    last.map_or(0, |(token, span)| mix(items.len() as u64, token.kind(), span))
}

/// Peeks at each item before taking it.
#[inline(always)]
pub fn peekable<T: Token, E>(items: impl Iterator<Item = (Result<T, E>, Range<usize>)>) -> u64 {
    let (mut items, mut sum) = (items.peekable(), 0);
    while let Some((peeked, _)) = items.peek() {
        sum ^= peeked.as_ref().map_or(0, |token| u64::from(token.kind()));
        if let Some((Ok(token), span)) = items.next() {
            sum = mix(sum, token.kind(), span);
        }
    }
    sum
}
