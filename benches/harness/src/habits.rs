//! What parsers do with a lexer, besides calling `next`.

use crate::consumers::mix;
use crate::{Lexer, Morph, Scan, Token};
use std::hint::black_box;

pub type Habits = [(&'static str, Scan); 5];

/// `Twin` is another enum with the rules of `L`.
pub const fn all<L: Morph<Twin>, Twin: Morph<L>>() -> Habits {
    [
        ("peeking by clone", peeking::<L>),
        ("backtracking by clone", backtracking::<L>),
        ("`morph` every 4 tokens", morphing::<L, Twin>),
        ("by token", restarting::<L, 1>),
        ("by 100 tokens", restarting::<L, 100>),
    ]
}

/// `clone().next()` before each token.
#[inline(never)]
fn peeking<L: Lexer>(text: &str) -> u64 {
    let (mut lexer, mut sum) = (L::start(text), 0);
    while let Some(peeked) = lexer.clone().next() {
        // A parser decides on what it saw, so the two scans cannot be merged into one.
        sum ^= black_box(peeked.map_or(0, |token| u64::from(token.kind())));
        take::<L>(&mut lexer, 1, &mut sum);
    }
    sum
}

/// Tries 3 tokens, goes back to a clone, and takes 5.
#[inline(never)]
fn backtracking<L: Lexer>(text: &str) -> u64 {
    let (mut lexer, mut sum) = (L::start(text), 0);
    loop {
        let saved = lexer.clone();
        take::<L>(&mut lexer, 3, &mut sum);
        lexer = saved;
        if !take::<L>(&mut lexer, 5, &mut sum) {
            return sum;
        }
    }
}

#[inline(never)]
fn morphing<L: Morph<Twin>, Twin: Morph<L>>(text: &str) -> u64 {
    let (mut lexer, mut sum) = (L::start(text), 0);
    while take::<L>(&mut lexer, 4, &mut sum) {
        let mut twin = L::morph(lexer);
        take::<Twin>(&mut twin, 4, &mut sum);
        lexer = Twin::morph(twin);
    }
    sum
}

/// Makes a new lexer on the rest of the text, after every `COUNT` tokens.
#[inline(never)]
fn restarting<L: Lexer, const COUNT: usize>(mut text: &str) -> u64 {
    let mut sum = 0;
    loop {
        let mut lexer = L::start(text);
        if !take::<L>(&mut lexer, COUNT, &mut sum) {
            return sum;
        }
        text = &text[L::span(&lexer).end..];
    }
}

/// Folds `count` items into `sum`, and tells whether there were so many.
#[inline(always)]
fn take<L: Lexer>(lexer: &mut L::Running<'_>, count: usize, sum: &mut u64) -> bool {
    for _ in 0..count {
        let Some(item) = lexer.next() else { return false };
        if let Ok(token) = item {
            *sum = mix(*sum, token.kind(), L::span(lexer));
        }
    }
    true
}
