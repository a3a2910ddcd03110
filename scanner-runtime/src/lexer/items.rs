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
    const HAS_ACTIONS: bool = T::HAS_ACTIONS;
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
    const ENDS_WITH_NOTHING: bool = !T::ACTS_AT_END && !T::HAS_EOF;

    #[inline(always)]
    fn engine(&mut self) -> (&mut Engine, &[u8]) {
        (&mut self.engine, self.source.raw_bytes())
    }

    #[inline(always)]
    fn plain_token(&mut self, rule: RuleId) -> T {
        T::__plain(rule, self.source, self.engine.range())
    }

    #[inline(always)]
    fn move_error(error: T::Error) -> T::Error {
        T::__move_error(error)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn act(&mut self, event: Event) -> Step<T, T::Error> {
        if let Some(rule) = event.rule() {
            let outcome = T::__apply(rule, self);
            self.step_for(outcome)
        } else if event.0 == Event::EOF.0 && !T::ACTS_AT_END {
            T::__eof().map_or(Step::End, Step::Token)
        } else {
            self.step_without_match(event)
        }
    }
}

impl<'s, T: Scanner<'s>> Lexer<'s, T> {
    #[inline(always)]
    pub(crate) fn step_for(&mut self, outcome: Outcome<T, T::Error>) -> Step<T, T::Error> {
        match outcome {
            Outcome::Emit(token) => Step::Token(token),
            Outcome::Skip => Step::Skip,
            Outcome::Error(error) => Step::Error(error),
            Outcome::Raised(error) => Step::Error(self.convert(error)),
        }
    }

    #[cold]
    #[inline(never)]
    fn step_without_match(&mut self, event: Event) -> Step<T, T::Error> {
        match self.outcome_without_match(event) {
            Some(outcome) => self.step_for(outcome),
            None => Step::End,
        }
    }

    /// What comes of a fault or of the end of the input. `None` if there is nothing more.
    pub(crate) fn outcome_without_match(&mut self, event: Event) -> Option<Outcome<T, T::Error>> {
        match event {
            Event::FAULT => {
                let error = self.engine.take_error()?;
                let is_unclosed = T::ACTS_AT_END && error.kind() == ErrorKind::UnclosedState;
                if is_unclosed && T::__pops_at_end(self.engine.scan()) {
                    // The end comes again, in the outer state.
                    self.engine.jump(self.engine.range(), Phase::Scanning);
                    return Some(T::__end(self.engine.scan(), self));
                }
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
