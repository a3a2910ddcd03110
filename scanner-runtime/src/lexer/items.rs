//! From the engine's events to items.

#![expect(
    clippy::manual_map,
    clippy::question_mark,
    reason = "a debug build would compile those calls again for each grammar"
)]

use super::scanner::Outcome;
use crate::engine::watch::Sight;
use crate::engine::{Event, Phase};
use crate::table::RuleId;
use crate::{Error, ErrorKind, Lexer, Scanner};
use core::ops::ControlFlow;

impl<'s, T: Scanner<'s>> Lexer<'s, T> {
    /// Breaks with what `next` returns, unless the event gives nothing.
    #[inline(always)]
    pub(crate) fn act_on(&mut self, event: Event) -> ControlFlow<Option<Result<T, T::Error>>> {
        let outcome = match event {
            Event(rule) if rule < T::PLAIN_RULES => Outcome::Emit(T::__plain(RuleId(rule), self)),
            Event(rule) if rule < Event::FAULT.0 => T::__apply(RuleId(rule), self),
            Event::AGAIN => Outcome::Skip,
            Event::FAULT => return ControlFlow::Break(self.error_item()),
            Event::EOF | Event::EOF_AFTER_ERROR if T::ACTS_AT_END => self.act_at_end(event),
            Event::EOF | Event::EOF_AFTER_ERROR => return ControlFlow::Break(Self::eof_item()),
            _ => return ControlFlow::Break(None),
        };
        ControlFlow::Break(Some(match outcome {
            Outcome::Emit(token) => Ok(token),
            Outcome::Skip => return ControlFlow::Continue(()),
            Outcome::Error(error) => Err(error),
            Outcome::Raised(error) => {
                self.engine.note(Sight::Place);
                Err(T::__error(error, self))
            }
        }))
    }

    /// The same for an event other than a plain rule or `AGAIN`, but it converts no error. `None`
    /// is the end.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn outcome_of(&mut self, event: Event) -> Option<Outcome<T, T::Error>> {
        match event {
            Event(rule) if rule < Event::FAULT.0 => Some(T::__apply(RuleId(rule), self)),
            Event::FAULT => self.take_fault().map(Outcome::Raised),
            Event::EOF | Event::EOF_AFTER_ERROR if T::ACTS_AT_END => Some(self.act_at_end(event)),
            Event::EOF | Event::EOF_AFTER_ERROR => T::__eof().map(Outcome::Emit),
            _ => None,
        }
    }

    /// Converts an error that a stream could not meet a second time.
    pub(crate) fn convert_at_once(&mut self, error: Error) -> T::Error {
        let (item, phase) = (self.engine.range(), self.engine.phase());
        let error = T::__error(error, self);
        self.engine.refuse_to_wait(item, phase);
        error
    }

    #[inline]
    fn take_fault(&mut self) -> Option<Error> {
        let Some(mut error) = self.engine.take_error() else { return None };
        if T::ACTS_AT_END && error.kind() == ErrorKind::UnclosedState {
            error = self.refusal().unwrap_or(error);
        }
        Some(error)
    }

    #[inline]
    fn error_item(&mut self) -> Option<Result<T, T::Error>> {
        let Some(error) = self.take_fault() else { return None };
        self.engine.note(Sight::Place);
        // An error without text comes from a call that the parser made.
        if T::MAKES_ERRORS && self.engine.range().is_empty() {
            return Some(Err(self.convert_at_once(error)));
        }
        Some(Err(T::__error(error, self)))
    }

    #[inline(always)]
    pub(super) fn eof_item() -> Option<Result<T, T::Error>> {
        match T::__eof() {
            Some(token) => Some(Ok(token)),
            None => None,
        }
    }

    fn act_at_end(&mut self, event: Event) -> Outcome<T, T::Error> {
        match self.refusal() {
            Some(error) if event == Event::EOF => {
                self.engine.jump(self.engine.range(), Phase::Closing);
                Outcome::Raised(error)
            }
            _ => T::__end(self.engine.scan(), self),
        }
    }

    fn refusal(&self) -> Option<Error> {
        let (message, span) = (T::__refusal(self.engine.scan())?, self.engine.range());
        Some(Error::new(ErrorKind::Rejected, self.engine.in_whole(span), message))
    }
}
