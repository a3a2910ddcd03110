//! Every lexer behind one interface, so that each consumer is written once.

use std::ops::Range;

pub trait Lexer {
    type Token: Token;
    type Error<'s>;
    type Running<'s>: Iterator<Item = Result<Self::Token, Self::Error<'s>>> + Clone;

    fn start(text: &str) -> Self::Running<'_>;

    fn span(lexer: &Self::Running<'_>) -> Range<usize>;
}

pub trait Morph<Other: Lexer>: Lexer {
    fn morph<'s>(lexer: Self::Running<'s>) -> Other::Running<'s>;
}

pub trait Token: Copy {
    fn kind(self) -> u8;

    fn group(self) -> Group {
        Group::Operator
    }
}

#[derive(Clone, Copy)]
pub enum Group {
    Name,
    Keyword,
    Literal,
    Open,
    Close,
    Separator,
    Operator,
}

pub trait TokenWithField {
    fn kind_and_length(self) -> (u8, usize);
}

/// A token's text, or the length of it.
pub trait Field {
    fn length(self) -> usize;
}

impl Field for &str {
    #[inline(always)]
    fn length(self) -> usize {
        self.len()
    }
}

impl Field for usize {
    #[inline(always)]
    fn length(self) -> usize {
        self
    }
}

/// Implements [`Token`] for enums that have no groups.
#[macro_export]
macro_rules! plain_tokens {
    ($($type:ty),*) => {$(
        impl $crate::Token for $type {
            #[inline(always)]
            fn kind(self) -> u8 {
                self as u8
            }
        }
    )*};
}

/// How much of `rest` belongs to the string that was just opened.
#[inline]
pub fn string_length(rest: &str) -> Option<usize> {
    let (bytes, mut at) = (rest.as_bytes(), 0);
    loop {
        match bytes.get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}
