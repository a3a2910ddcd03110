//! Fills the fields of a rule with `unescape`.

mod decode;
mod fields;
mod syntax;

pub use syntax::{C, Doubled, Json, Rust};

use super::field::or_invalid;
use crate::lexer::error::{ErrorKind, Problem};
use crate::lexer::scanner::{Lexer, Outcome, Scanner};
use crate::lexer::source::{Source, Span};
use decode::Encoded;
use fields::FromEscaped;
use syntax::Syntax;

/// Why a text has no value.
#[derive(Clone, Copy, Debug)]
pub enum Flaw {
    Unknown,
    Malformed,
    LoneSurrogate,
    OutOfRange,
    NotUtf8,
    NotOneCharacter,
    NotOneByte,
}

/// A flaw, and the bytes that have it.
#[derive(Debug)]
pub struct Flawed(Flaw, Span);

/// Fills a field from the whole token.
#[inline(always)]
pub fn read_unescaped<'s, T: Scanner<'s>, X: Syntax, F: FromEscaped<'s, B>, const B: bool>(
    lexer: &Lexer<'s, T>,
) -> Outcome<F, T::Error> {
    let mut unescaper = Unescaper::new(lexer);
    let outcome = or_invalid(unescaper.convert::<X, F, B>(lexer.slice()), lexer);
    unescaper.finish(outcome, lexer)
}

/// Fills the fields of one token, and keeps the flaw of one that fails.
#[derive(Debug)]
pub struct Unescaper<'s, S: ?Sized> {
    source: &'s S,
    flawed: Option<Flawed>,
}

impl<'s, S: Source + ?Sized> Unescaper<'s, S> {
    #[inline(always)]
    pub fn new<T: Scanner<'s, Source = S>>(lexer: &Lexer<'s, T>) -> Self {
        Self { source: lexer.source, flawed: None }
    }

    /// `text` is a part of the source.
    #[inline(always)]
    pub fn convert<X: Syntax, F: FromEscaped<'s, B>, const B: bool>(
        &mut self,
        text: &'s S,
    ) -> Option<F> {
        let source = self.source.raw_bytes();
        let start = text.raw_bytes().as_ptr().addr() - source.as_ptr().addr();
        let keep = |Flawed(flaw, span)| {
            self.flawed = Some(Flawed(flaw, start + span.start..start + span.end));
        };
        F::from_escaped::<X, S>(Encoded { text, padded: &source[start..] }).map_err(keep).ok()
    }

    /// `outcome`, or an error over the flaw if there was one.
    #[inline(always)]
    pub fn finish<T: Scanner<'s>, V>(
        &mut self,
        outcome: Outcome<V, T::Error>,
        lexer: &Lexer<'s, T>,
    ) -> Outcome<V, T::Error> {
        match self.flawed.take() {
            Some(Flawed(flaw, span)) => {
                Outcome::Raised(flaw.problem().at(lexer.engine.in_whole(span)))
            }
            None => outcome,
        }
    }
}

impl Flaw {
    #[cold]
    fn problem(self) -> &'static Problem {
        use ErrorKind::InvalidValue;
        match self {
            Self::Unknown => &Problem(InvalidValue, "unknown escape"),
            Self::Malformed => &Problem(InvalidValue, "malformed escape"),
            Self::LoneSurrogate => &Problem(InvalidValue, "escape is a lone surrogate"),
            Self::OutOfRange => &Problem(InvalidValue, "escape is out of range"),
            Self::NotUtf8 => &Problem(InvalidValue, "bytes are not UTF-8"),
            Self::NotOneCharacter => &Problem(InvalidValue, "expected exactly one character"),
            Self::NotOneByte => &Problem(InvalidValue, "expected exactly one byte"),
        }
    }
}
