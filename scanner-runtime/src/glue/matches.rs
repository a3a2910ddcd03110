//! The engine on its own, for `scanner-logos`, whose lexer has a source and callbacks of its own.

#![cfg_attr(not(feature = "forbid_unsafe"), allow(unsafe_code))]

use crate::Source;
use crate::base::frame::Ending;
use crate::base::scan_state::ScanId;
use crate::base::unlikely;
use crate::engine::{Engine, Event, Phase, Reached};
use crate::table::shortcuts::Shortcuts;
use crate::table::{DfaState, RuleId, Table, Unit};
use crate::walk::token::Begun;
use core::fmt;
use core::ops::Range;
use core::panic::{RefUnwindSafe, UnwindSafe};

/// A type that stands for a table, so that the token walk is compiled for it. The table has one
/// scan state and no anchor at a token's start, splits its errors, and keeps a byte-order mark.
pub trait Automaton {
    fn __table() -> &'static Table;

    fn __shortcuts() -> &'static Shortcuts;
}

/// A place in one input. Each call must be given the same bytes.
#[derive(Clone)]
pub struct Matches(Engine);

/// What [`Matches::begin`] found, or has left for [`Matches::finish`].
#[derive(Clone, Copy, Debug)]
pub struct Pending(u16);

#[derive(Debug)]
pub enum Matched {
    Rule(RuleId),
    Error,
    /// The input has ended, or is partial and does not decide the next item.
    End,
}

// SAFETY: through `&self` an engine is only read, except by `location`, which `Matches` does not
// offer. What it shares with its clones is behind an `Arc` or is copied.
#[cfg(any(target_has_atomic = "ptr", not(feature = "alloc")))]
#[cfg(not(feature = "forbid_unsafe"))]
unsafe impl Sync for Matches {}
impl UnwindSafe for Matches {}
impl RefUnwindSafe for Matches {}

impl Pending {
    /// Nothing has been looked at yet.
    pub const ALL: Self = Self(Event::AGAIN.0);

    #[inline(always)]
    pub fn rule_below(self, bound: u16) -> Option<RuleId> {
        if self.0 < bound {
            return Some(RuleId(self.0));
        }
        unlikely();
        None
    }

    #[inline(always)]
    pub fn is_end(self) -> bool {
        self.0 == Event::EOF.0
    }
}

impl Matches {
    #[inline(always)]
    pub fn in_whole_input() -> Self {
        Self(Engine::new())
    }

    pub fn in_partial_input() -> Self {
        let mut engine = Engine::new();
        engine.set_ending(Ending::Unknown);
        engine.jump(0..0, Phase::Scanning);
        Self(engine)
    }

    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.0.range()
    }

    #[inline]
    pub fn set_span(&mut self, span: Range<usize>) {
        self.0.jump(span, Phase::Scanning);
    }

    /// Moves the span's end forward, and keeps what has been scanned ahead if that still holds.
    #[inline]
    pub fn extend<A: Automaton>(&mut self, bytes: &[u8], end: usize) {
        self.0.extend(A::__table(), bytes, end);
    }

    #[inline(always)]
    pub fn for_table(self, from: &Table, to: &Table) -> Self {
        Self(self.0.for_table(from, to))
    }

    /// The part of finding the next match that is worth inlining. It favours rules below `bound`.
    #[inline(always)]
    pub fn begin<A: Automaton>(&mut self, bytes: &[u8], bound: u16) -> Pending {
        let (table, shortcuts) = (A::__table(), A::__shortcuts());
        if shortcuts.is_bytewise
            && let Some(rule) = self.0.take_single_byte(table, shortcuts, bytes, bound)
        {
            return Pending(rule.0);
        }
        Pending(self.0.pop_or_walk(table, bound).unwrap_or_else(|| self.walk::<A>(bytes)).0)
    }

    #[inline(always)]
    pub fn finish<A: Automaton>(&mut self, bytes: &[u8], pending: Pending) -> Matched {
        let mut event = Event(pending.0);
        while event == Event::AGAIN {
            event = match self.0.pop_or_walk(A::__table(), Event::FAULT.0) {
                Some(Event::AGAIN) => self.0.plan(A::__table(), bytes),
                Some(event) => event,
                None => self.walk::<A>(bytes),
            };
        }
        if event.0 < Event::FAULT.0 {
            return Matched::Rule(RuleId(event.0));
        }
        self.without_rule(A::__table(), bytes)
    }

    #[inline(always)]
    fn walk<A: Automaton>(&mut self, bytes: &[u8]) -> Event {
        let reached = self.walk_from::<A>(bytes, self.0.end());
        self.0.finish(reached)
    }

    #[inline(never)]
    fn walk_from<A: Automaton>(&mut self, bytes: &[u8], at: usize) -> Reached {
        match self.0.walk(A::__table(), A::__shortcuts(), bytes, at) {
            Ok(reached) => reached,
            Err(Begun { start, at, state }) => self.step::<A>(bytes, start, at, state),
        }
    }

    #[inline(never)]
    fn step<A: Automaton>(&mut self, bytes: &[u8], start: usize, at: usize, state: u16) -> Reached {
        let reached = self.0.step(A::__table(), bytes, Begun { start, at, state });
        if self.0.walks_on(reached) { self.walk_from::<A>(bytes, reached.end()) } else { reached }
    }

    #[cold]
    fn without_rule(&mut self, table: &Table, bytes: &[u8]) -> Matched {
        if self.0.take_error().is_none() {
            // No stream will bring more input, but a `bump` or another table may get further.
            if self.0.phase() == Phase::Starved {
                self.set_span(self.span());
            }
            return Matched::End;
        }
        if let Some(end) = self.end_of_half_read_character(table, bytes) {
            self.0.extend(table, bytes, end);
        }
        Matched::Error
    }

    /// logos reads text by the byte, so its error also covers the character that it stopped in, if
    /// the first byte of that could have continued a token.
    fn end_of_half_read_character(&self, table: &Table, bytes: &[u8]) -> Option<usize> {
        let (input, Range { start, end }) = (self.0.input(bytes), self.span());
        let lead = *bytes.get(end).filter(|b| !b.is_ascii() && table.parts().unit == Unit::Char)?;
        let (mut state, mut at) = (DfaState::restart(ScanId(0)), start);
        while at < end {
            let (column, next) = input.read(table, at)?;
            (state, at) = (table.next(state, column), next);
        }
        let goes_on =
            !table.is_stuck(state) && !table.is_first(table.next(state, table.byte_column(lead)));
        input.read(table, end).map(|(_, end)| end).filter(|_| goes_on)
    }
}

impl fmt::Debug for Matches {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Matches").field(&self.span()).finish()
    }
}

/// The same as indexing, with fewer tests.
#[inline(always)]
pub fn part<S: Source + ?Sized>(source: &S, range: Range<usize>) -> &S {
    source.part(range)
}
