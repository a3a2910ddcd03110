//! A JSON parser that builds values, over any of the lexers.

use crate::{Lexer, Token};
use std::ops::Range;

enum Value<'s> {
    Keyword(u8),
    Number(f64),
    String(&'s str),
    Array(Vec<Value<'s>>),
    Object(Vec<(&'s str, Value<'s>)>),
}

// The tokens of json.rules, by their places in it.
const LEFT_BRACE: u8 = 0;
const RIGHT_BRACE: u8 = 1;
const LEFT_BRACKET: u8 = 2;
const RIGHT_BRACKET: u8 = 3;
const COLON: u8 = 4;
const COMMA: u8 = 5;
const TRUE: u8 = 6;
const NULL: u8 = 8;
const NUMBER: u8 = 9;
const STRING: u8 = 10;

#[inline(never)]
pub fn parse<L: Lexer>(text: &str) -> u64 {
    let mut parser = Parser::<L> { text, lexer: L::start(text) };
    let first = parser.next();
    first.and_then(|first| parser.value(first)).expect("valid JSON").checksum()
}

struct Parser<'s, L: Lexer> {
    text: &'s str,
    lexer: L::Running<'s>,
}

impl<'s, L: Lexer> Parser<'s, L> {
    #[inline]
    fn next(&mut self) -> Option<(u8, Range<usize>)> {
        Some((self.lexer.next()?.ok()?.kind(), L::span(&self.lexer)))
    }

    fn value(&mut self, (kind, span): (u8, Range<usize>)) -> Option<Value<'s>> {
        Some(match kind {
            TRUE..=NULL => Value::Keyword(kind),
            NUMBER => Value::Number(self.text[span].parse().ok()?),
            STRING => Value::String(&self.text[span]),
            LEFT_BRACKET => Value::Array(self.list(RIGHT_BRACKET, Self::value)?),
            LEFT_BRACE => Value::Object(self.list(RIGHT_BRACE, Self::member)?),
            _ => return None,
        })
    }

    fn member(&mut self, (kind, key): (u8, Range<usize>)) -> Option<(&'s str, Value<'s>)> {
        let (STRING, (COLON, _), first) = (kind, self.next()?, self.next()?) else { return None };
        Some((&self.text[key], self.value(first)?))
    }

    fn list<T>(
        &mut self,
        close: u8,
        item: impl Fn(&mut Self, (u8, Range<usize>)) -> Option<T>,
    ) -> Option<Vec<T>> {
        let (mut items, mut first) = (Vec::new(), self.next()?);
        while first.0 != close {
            items.push(item(self, first)?);
            first = match self.next()? {
                (COMMA, _) => self.next()?,
                last => Some(last).filter(|last| last.0 == close)?,
            };
        }
        Some(items)
    }
}

impl Value<'_> {
    fn checksum(&self) -> u64 {
        let mix = |sum: u64, part: u64| sum.rotate_left(5) ^ part;
        match self {
            Self::Keyword(kind) => u64::from(*kind),
            Self::Number(number) => number.to_bits(),
            Self::String(text) => text.len() as u64,
            Self::Array(items) => items.iter().map(Self::checksum).fold(1, mix),
            Self::Object(members) => members
                .iter()
                .map(|(key, value)| key.len() as u64 + value.checksum() / 2)
                .fold(2, mix),
        }
    }
}
