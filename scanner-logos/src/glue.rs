//! What generated code calls to turn the runtime's matches into items.

use crate::results::Produced;
use crate::{Lexer, Logos};
use scanner_runtime::__private::{
    Automaton, BadCharacters, Mark, Matched, Pending, Recovery, RuleId,
};

/// Each bad character is an error, and a byte-order mark is one of them.
pub static RECOVERY: Recovery =
    Recovery { errors: BadCharacters::Split, mark: Mark::Kept, fallbacks: &[] };

pub type Item<'s, T> = Option<Result<T, <T as Logos<'s>>::Error>>;

pub trait Rules<'s>: Logos<'s, Source: AsRef<[u8]>> {
    type Automaton: Automaton;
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

// Unoptimised, inlining would only add to the frame of each function in a recursive parser.
#[cfg_attr(not(debug_assertions), inline(always))]
#[cfg_attr(debug_assertions, inline)]
pub fn next<'s, T: Rules<'s>>(lexer: &mut Lexer<'s, T>) -> Item<'s, T> {
    let pending = lexer.matches.begin::<T::Automaton>(lexer.source.as_ref(), T::PLAIN_RULES);
    match pending.rule_below(T::PLAIN_RULES) {
        Some(rule) => Some(Ok(T::__plain(rule, lexer))),
        None if pending.is_end() => None,
        None => finish(lexer, pending),
    }
}

/// Scans from the start of the span.
pub fn lex_again<'s, T: Rules<'s>>(lexer: &mut Lexer<'s, T>) -> Item<'s, T> {
    let start = lexer.span().start;
    lexer.matches.set_span(start..start);
    finish(lexer, Pending::ALL)
}

#[inline]
pub fn extend<'s, T: Rules<'s>>(lexer: &mut Lexer<'s, T>, end: usize) {
    lexer.matches.extend::<T::Automaton>(lexer.source.as_ref(), end);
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

/// Kept out of line, so that each call of `next` costs a parser only a few instructions.
#[inline(never)]
fn finish<'s, T: Rules<'s>>(lexer: &mut Lexer<'s, T>, mut pending: Pending) -> Item<'s, T> {
    loop {
        let produced = match lexer.matches.finish::<T::Automaton>(lexer.source.as_ref(), pending) {
            Matched::Rule(rule) if rule.0 < T::PLAIN_RULES => {
                return Some(Ok(T::__plain(rule, lexer)));
            }
            Matched::Rule(rule) => T::__apply(rule, lexer),
            Matched::Error => Produced::Refusal,
            Matched::End => return None,
        };
        match produced {
            Produced::Token(token) => return Some(Ok(token)),
            Produced::Skip => pending = Pending::ALL,
            Produced::Error(error) => return Some(Err(error)),
            Produced::Refusal => return Some(Err(T::__error(lexer))),
        }
    }
}
