//! `next` for a scanner whose DFA is code.

use super::scanner::Form;
use crate::base::source::Sealed;
use crate::base::unlikely;
use crate::engine::{Backing, Engine, Event, Reached};
use crate::table::RuleId;
use crate::vector::{Baseline, PIECE, Vector};
use crate::{Lexer, Scanner};
use core::ops::ControlFlow;

impl<'s, T: Scanner<'s>> Lexer<'s, T> {
    /// Each instruction here counts against inlining a parser's own `next`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn next_directly(&mut self) -> Option<Result<T, T::Error>> {
        let bytes = self.source.raw_bytes();
        let mut event = Event::AGAIN;
        if !self.engine.is_clear() {
            unlikely();
        } else if self.engine.end() < bytes.len() {
            event = Self::glance_or_run(&mut self.engine, bytes);
            if event.0 < T::PLAIN_RULES {
                return Some(Ok(T::__plain(RuleId(event.0), self)));
            }
            if const { T::HAS_ACTIONS && !cfg!(debug_assertions) } && event.0 < Event::FAULT.0 {
                match self.act_on(event) {
                    ControlFlow::Break(item) => return item,
                    ControlFlow::Continue(()) => event = Event::AGAIN,
                }
            }
        } else if !T::ACTS_AT_END && self.engine.ends_plainly() {
            return Self::eof_item();
        }
        unlikely();
        self.next_after_code(event)
    }

    /// The next event in a stream.
    #[inline(always)]
    pub(super) fn next_event_directly(&mut self) -> Event {
        let bytes = self.source.raw_bytes();
        let run = |engine: &mut Engine| Self::glance_or_run(engine, bytes);
        self.engine.run_watchfully(bytes, run).unwrap_or_else(|| self.settle_next_event())
    }

    /// A stream always has the matcher, which can stop within a token and go on.
    #[inline(never)]
    fn settle_next_event(&mut self) -> Event {
        let backing = if T::FORM == Form::CodeAndTable { Backing::Table } else { Backing::Matcher };
        let event = self.try_code();
        if event.0 < Event::FAULT.0 { event } else { self.settle(backing, event) }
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
            if let Event::AGAIN = event {
                event = self.try_code();
            }
            if event.0 >= Event::FAULT.0 {
                event = self.settle(backing, event);
            }
            match self.act_on(event) {
                ControlFlow::Break(item) => return item,
                ControlFlow::Continue(()) => event = Event::AGAIN,
            }
        }
    }

    #[inline(always)]
    fn try_code(&mut self) -> Event {
        if self.engine.is_clear() {
            Self::run_code(&mut self.engine, self.source.raw_bytes())
        } else {
            Event::AGAIN
        }
    }

    #[inline(always)]
    fn settle(&mut self, backing: Backing, event: Event) -> Event {
        self.engine.settle(T::__table(), self.source.raw_bytes(), backing, event, Self::run_code)
    }

    #[inline(always)]
    fn glance_or_run(engine: &mut Engine, bytes: &[u8]) -> Event {
        let bound =
            const { if T::HAS_ACTIONS || T::PLAIN_RULES > 0xFF { 0xFF } else { T::PLAIN_RULES } };
        let found = match engine.single_byte(T::__table(), bytes, T::SINGLE_BYTES, bound) {
            Some(found) => found,
            None => Self::find(engine, bytes, engine.end()),
        };
        engine.finish(found)
    }

    #[cfg_attr(not(debug_assertions), inline)]
    fn run_code(engine: &mut Engine, bytes: &[u8]) -> Event {
        let found = Self::find(engine, bytes, engine.end());
        engine.finish(found)
    }

    #[inline(never)]
    fn find(engine: &mut Engine, bytes: &[u8], at: usize) -> Reached {
        // Apart, neither copy has the other's way with runs, nor registers to save for it.
        const HAS_TWIN: bool = Baseline::IS_ACCELERATED && !cfg!(debug_assertions);
        if const { HAS_TWIN && !matches!(T::FORM, Form::CodeAndTable) } && bytes.len() < PIECE {
            return Self::find_without_a_piece(engine, bytes, at);
        }
        engine.follow_code(bytes, at, T::__direct)
    }

    #[inline(never)]
    fn find_without_a_piece(engine: &mut Engine, bytes: &[u8], at: usize) -> Reached {
        engine.follow_code(&bytes[..bytes.len() % PIECE], at, T::__direct)
    }
}
