//! From the engine's events to a lexer's items.

use super::next::{Actions, Step, next};
use super::scanner::{Lexer, Outcome, Scanner};
use crate::base::error::{Error, ErrorKind};
use crate::base::scan_state::ScanId;
use crate::base::source::Sealed;
use crate::engine::dependencies::Dependency;
use crate::engine::{Automaton, Engine, Event, Form, Phase};
use crate::table::shortcuts::Shortcuts;
use crate::table::{RuleId, Table};
use crate::walk::direct::{Cursor, Found};
use core::iter::FusedIterator;

impl<'s, T: Scanner<'s>> Iterator for Lexer<'s, T> {
    type Item = Result<T, T::Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        next(self)
    }
}

impl<'s, T: Scanner<'s>> FusedIterator for Lexer<'s, T> {}

impl<'s, T: Scanner<'s>> Automaton for Lexer<'s, T> {
    const FORM: Form = T::FORM;
    const SINGLE_BYTES: &'static [[u8; 256]] = T::SINGLE_BYTES;

    #[inline(always)]
    fn table() -> &'static Table {
        T::__table()
    }

    #[inline(always)]
    fn shortcuts() -> &'static Shortcuts {
        T::__shortcuts()
    }

    #[inline(always)]
    fn run_code(cursor: &mut Cursor<'_>, scan: ScanId) -> Found {
        T::__direct(cursor, scan)
    }
}

impl<'s, T: Scanner<'s>> Actions for Lexer<'s, T> {
    type Automaton = Self;
    type Token = T;
    type Error = T::Error;
    const PLAIN_RULES: u16 = T::PLAIN_RULES;

    #[inline(always)]
    fn engine(&mut self) -> (&mut Engine, &[u8]) {
        (&mut self.engine, self.source.raw_bytes())
    }

    #[inline(always)]
    fn plain_token(&self, rule: RuleId) -> T {
        T::__plain(rule, self.source, self.engine.range())
    }

    #[inline]
    fn act(&mut self, event: Event) -> Step<T, T::Error> {
        let outcome = match event {
            Event(rule) if rule < Event::FAULT.0 => T::__apply(RuleId(rule), self),
            Event::EOF if !T::ACTS_AT_END => return T::__eof().map_or(Step::End, Step::Token),
            _ => match self.outcome_without_match(event) {
                Some(outcome) => outcome,
                None => return Step::End,
            },
        };
        match outcome {
            Outcome::Emit(token) => Step::Token(token),
            Outcome::Skip => Step::Skip,
            Outcome::Error(error) => Step::Error(error),
            Outcome::Raised(error) => Step::Error(self.convert(error)),
        }
    }
}

impl<'s, T: Scanner<'s>> Lexer<'s, T> {
    /// What comes of a fault or of the end of the input. `None` if there is nothing more.
    #[cold]
    #[inline(never)]
    pub(crate) fn outcome_without_match(&mut self, event: Event) -> Option<Outcome<T, T::Error>> {
        match event {
            Event::FAULT => {
                let error = self.engine.take_error()?;
                let is_unclosed = T::ACTS_AT_END && error.kind() == ErrorKind::UnclosedState;
                Some(Outcome::Raised(if is_unclosed {
                    self.refusal().unwrap_or(error)
                } else {
                    error
                }))
            }
            Event::EOF | Event::EOF_AFTER_ERROR if T::ACTS_AT_END => Some(match self.refusal() {
                Some(error) if event == Event::EOF => {
                    self.engine.jump(self.engine.range(), Phase::Closing);
                    Outcome::Raised(error)
                }
                _ => T::__end(self.engine.scan(), self),
            }),
            Event::EOF | Event::EOF_AFTER_ERROR => Some(Outcome::Emit(T::__eof()?)),
            _ => None,
        }
    }

    /// `error`, with the span of the item. A callback may have moved that since the error was made.
    #[inline]
    pub(crate) fn over_item(&self, error: Error) -> Error {
        Error::new(error.kind(), self.engine.in_whole(self.engine.range()), error.message())
    }

    #[cold]
    fn convert(&mut self, error: Error) -> T::Error {
        self.engine.record_dependency(Dependency::Place);
        T::__error(self.over_item(error), self)
    }

    /// The error of an input that must not end in this scan state.
    fn refusal(&self) -> Option<Error> {
        let (message, span) = (T::__refusal(self.engine.scan())?, self.engine.range());
        Some(Error::new(ErrorKind::Rejected, self.engine.in_whole(span), message))
    }
}
