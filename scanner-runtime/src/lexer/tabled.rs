//! `next` for a scanner that runs its table. Streams and `Tokens` come here for either form.

use crate::base::source::Sealed;
use crate::engine::{Event, Reached};
use crate::walk::token::Begun;
use crate::{Lexer, Scanner};
use core::ops::ControlFlow;

impl<'s, T: Scanner<'s>> Lexer<'s, T> {
    #[inline(always)]
    pub(super) fn next_quickly(&mut self) -> Event {
        let (table, shortcuts) = (T::__table(), T::__shortcuts());
        if shortcuts.is_bytewise
            && let Some(rule) = self.engine.take_single_byte(
                table,
                shortcuts,
                self.source.raw_bytes(),
                T::PLAIN_RULES,
            )
        {
            return Event(rule.0);
        }
        match self.engine.pop_or_walk(table, T::PLAIN_RULES) {
            Some(event) => event,
            None => self.walk(),
        }
    }

    #[inline(always)]
    pub(crate) fn next_event(&mut self) -> Event {
        if const { T::FORM.is_direct() } {
            return self.walk();
        }
        match self.engine.pop_or_walk(T::__table(), Event::FAULT.0) {
            Some(Event::AGAIN) => self.engine.plan(T::__table(), self.source.raw_bytes()),
            Some(event) => event,
            None => self.walk(),
        }
    }

    #[inline(always)]
    pub(crate) fn walk(&mut self) -> Event {
        let reached = self.walk_from(self.engine.end());
        self.engine.finish(reached)
    }

    /// This and `step` are the token walk, compiled for this grammar. Only that needs fuel.
    #[inline(never)]
    fn walk_from(&mut self, at: usize) -> Reached {
        if const { T::FORM.is_direct() } {
            let event = self.next_event_directly();
            return self.engine.reached(event);
        }
        match self.engine.walk(T::__table(), T::__shortcuts(), self.source.raw_bytes(), at) {
            Ok(reached) => reached,
            Err(Begun { start, at, state }) => self.step(start, at, state),
        }
    }

    /// With its arguments apart, they stay in registers.
    #[inline(never)]
    fn step(&mut self, start: usize, at: usize, state: u16) -> Reached {
        let reached =
            self.engine.step(T::__table(), self.source.raw_bytes(), Begun { start, at, state });
        if self.engine.walks_on(reached) { self.walk_from(reached.end()) } else { reached }
    }

    /// Kept out of line, so that each call of `next` costs a parser only a few instructions.
    #[inline(never)]
    pub(super) fn next_after(&mut self, mut event: Event) -> Option<Result<T, T::Error>> {
        loop {
            if let Event::AGAIN = event {
                event = self.next_event();
            }
            match self.act_on(event) {
                ControlFlow::Break(item) => return item,
                ControlFlow::Continue(()) => event = Event::AGAIN,
            }
        }
    }
}
