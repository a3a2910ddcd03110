//! What generated code calls to turn the runtime's matches into items.

use crate::lexer::{Lexer, Logos};
use crate::results::Produced;
use scanner_runtime::__private::{
    self as runtime, Actions, Automaton, BadCharacters, ByteOrderMark, Engine, Grammar, Match,
    Recovery, RuleId, Step,
};

/// Each bad character is an error, and a byte-order mark is one of them.
pub static RECOVERY: Recovery =
    Recovery { errors: BadCharacters::Split, mark: ByteOrderMark::Kept, fallbacks: &[] };

pub type Item<'s, T> = Option<Result<T, <T as Logos<'s>>::Error>>;

pub trait Rules<'s>: Logos<'s, Source: AsRef<[u8]>> {
    type Grammar: Grammar;
    /// The rules below this do nothing but name a variant, and lend it their text.
    const PLAIN_RULES: u16;

    fn __plain(rule: RuleId, lexer: &Lexer<'s, Self>) -> Self;

    fn __apply(rule: RuleId, lexer: &mut Lexer<'s, Self>) -> Produced<Self, Self::Error>;

    /// The error of unmatched text.
    #[inline]
    fn __error(_: &mut Lexer<'s, Self>) -> Self::Error {
        Default::default()
    }
}

#[inline(always)]
pub fn next<'s, T: Rules<'s>>(lexer: &mut Lexer<'s, T>) -> Item<'s, T> {
    runtime::next(lexer)
}

/// Scans from the start of the span.
pub fn lex_again<'s, T: Rules<'s>>(lexer: &mut Lexer<'s, T>) -> Item<'s, T> {
    let start = lexer.span().start;
    lexer.matches.set_span(start..start);
    next(lexer)
}

/// Calls a closure, which learns the type of its parameter from here.
#[inline(always)]
pub fn call<'a, 's, T: Logos<'s>, R>(
    lexer: &'a mut Lexer<'s, T>,
    closure: impl FnOnce(&'a mut Lexer<'s, T>) -> R,
) -> R {
    closure(lexer)
}

/// Compiles only if both are of one type. Each function has a type of its own.
#[inline(always)]
pub fn same<T>(_: T, _: T) {}

#[doc(hidden)]
impl<'s, T: Rules<'s>> Actions for Lexer<'s, T> {
    type Grammar = T::Grammar;
    type Token = T;
    type Error = T::Error;
    const PLAIN_RULES: u16 = T::PLAIN_RULES;
    const ENDS_WITH_NOTHING: bool = true;

    #[inline(always)]
    fn engine(&mut self) -> (&mut Engine, &[u8]) {
        (self.matches.engine(), self.source.as_ref())
    }

    #[inline(always)]
    fn plain_token(&mut self, rule: RuleId) -> T {
        T::__plain(rule, self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn act(&mut self, found: Match, _: usize) -> Step<T, T::Error> {
        let produced = match found.rule() {
            Some(rule) => T::__apply(rule, self),
            None if found == Match::SKIPPED => return Step::Skip,
            None if found == Match::END => return Step::End,
            _ if self.matches.is_error(found, T::Grammar::table(), self.source.as_ref()) => {
                Produced::Refusal
            }
            _ => return Step::End,
        };
        match produced {
            Produced::Token(token) => Step::Token(token),
            Produced::Skip => Step::Skip,
            Produced::Error(error) => Step::Error(error),
            Produced::Refusal => Step::Error(T::__error(self)),
        }
    }
}
