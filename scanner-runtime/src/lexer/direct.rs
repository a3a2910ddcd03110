//! `next` for a scanner whose DFA is code.

use super::scanner::Form;
use crate::base::source::Sealed;
use crate::base::unlikely;
use crate::engine::{Backing, Engine, Event};
use crate::table::RuleId;
use crate::{Lexer, Scanner};
use core::ops::ControlFlow;

impl<'s, T: Scanner<'s>> Lexer<'s, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn next_directly(&mut self) -> Option<Result<T, T::Error>> {
        let bytes = self.source.raw_bytes();
        let mut event = Event::AGAIN;
        if self.engine.has_fuel() && self.engine.end() < bytes.len() {
            let single =
                self.engine.single_byte(T::__table(), bytes, T::SINGLE_BYTES, T::PLAIN_RULES);
            event = single.unwrap_or_else(|| Self::run_code(&mut self.engine, bytes));
            if event.0 < T::PLAIN_RULES {
                return Some(Ok(T::__plain(RuleId(event.0), self)));
            }
        } else if !T::ACTS_AT_END && self.engine.ends_plainly(bytes) {
            return T::__eof().map(Ok);
        }
        unlikely();
        self.next_after_code(event)
    }

    /// A stream always has the matcher, which can stop within a token and go on.
    #[inline(always)]
    pub(super) fn next_event_directly(&mut self) -> Event {
        let backing = if T::FORM == Form::CodeAndTable { Backing::Table } else { Backing::Matcher };
        self.settle(backing, Event::AGAIN)
    }

    #[inline(never)]
    fn next_after_code(&mut self, mut event: Event) -> Option<Result<T, T::Error>> {
        let backing = const {
            match T::FORM {
                Form::CodeAndTable => Backing::Table,
                // A callback may call `next` in a stream.
                Form::CodeWithCallbacks if cfg!(feature = "alloc") => Backing::Matcher,
                _ => Backing::None,
            }
        };
        loop {
            if event.0 >= Event::FAULT.0 {
                event = self.settle(backing, event);
            }
            match self.act_on(event) {
                ControlFlow::Break(item) => return item,
                ControlFlow::Continue(()) => event = self.try_code(),
            }
        }
    }

    #[inline(always)]
    fn try_code(&mut self) -> Event {
        if self.engine.has_fuel() {
            Self::run_code(&mut self.engine, self.source.raw_bytes())
        } else {
            Event::AGAIN
        }
    }

    #[inline(always)]
    fn settle(&mut self, backing: Backing, event: Event) -> Event {
        let bytes = self.source.raw_bytes();
        self.engine
            .settle(T::__table(), bytes, backing, event, |engine| Self::run_code(engine, bytes))
    }

    #[inline(never)]
    fn run_code(engine: &mut Engine, bytes: &[u8]) -> Event {
        engine.run_code(bytes, T::__direct)
    }
}
