//! logos's side of each race.

#![allow(clippy::duplicated_attributes, reason = "these are different rules")]

use harness::consumers::mix;
use harness::{Lexer, Morph, Scan, Token};
use logos::Logos as _;
use std::marker::PhantomData;
use std::ops::Range;

include!(concat!(env!("OUT_DIR"), "/logos.rs"));

#[derive(logos::Logos, Clone, Copy)]
pub enum Runs {
    #[token("a")]
    One,
    #[regex("a*b")]
    Run,
}

harness::plain_tokens!(Runs, CStatesInString, JsonStatesInString);
harness::entries!(Logos);

pub static C_STATES: Scan = |text| morphing(text, CStates::Str, CStatesInString::Close);
pub static JSON_STATES: Scan = |text| morphing(text, JsonStates::Str, JsonStatesInString::Close);

struct Logos<T>(PhantomData<T>);

impl<T: Token + for<'s> logos::Logos<'s, Source = str, Extras = ()>> Lexer for Logos<T> {
    type Token = T;
    type Error<'s> = <T as logos::Logos<'s>>::Error;
    type Running<'s> = logos::Lexer<'s, T>;

    #[inline(always)]
    fn start(text: &str) -> Self::Running<'_> {
        T::lexer(text)
    }

    #[inline(always)]
    fn span(lexer: &Self::Running<'_>) -> Range<usize> {
        lexer.span()
    }
}

impl<T, U> Morph<Logos<U>> for Logos<T>
where
    T: Token + for<'s> logos::Logos<'s, Source = str, Extras = ()>,
    U: Token + for<'s> logos::Logos<'s, Source = str, Extras = ()>,
{
    #[inline(always)]
    fn morph<'s>(lexer: Self::Running<'s>) -> <Logos<U> as Lexer>::Running<'s> {
        lexer.morph()
    }
}

/// logos's way to change state: `morph` at each opening quote, and back at the closing one.
#[inline(never)]
fn morphing<Outer, Inner>(text: &str, open: Outer, close: Inner) -> u64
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
