//! What a lexer knows of the callback that is running on it.

use super::scanner::{Lexer, Scanner};
use crate::engine::Engine;
use core::ops::Range;
use scanner_driver::table::{RuleId, ScanId, Table};
use scanner_driver::walk::matcher::{Matcher, Memory};
use scanner_driver::{Fault, Phase};

/// Past any offset, so that the lesser of it and the span's start is the span's start.
const NOWHERE: usize = usize::MAX;

/// How often a match may be given back at one place, and once more for each byte up to its end,
/// since each of those may have opened a block that is closed here.
const MOST_STALLS: u64 = 65_536;
/// The limit once a callback has proved endless, since it is likely to be so at many places.
const MOST_STALLS_AFTER_FAULT: u64 = 256;

#[derive(Clone, Copy)]
pub struct Running {
    /// Where the callback's token starts, since a callback that calls `next` moves the span on.
    token_start: usize,
    /// Where and in which scan state its rule matched, if that has groups.
    match_start: usize,
    match_state: ScanId,
    /// How often callbacks have given back the match at one place, and the low bits of that offset.
    stalls: u32,
    stalled_at: u16,
}

/// A copy of the fields that count stalls. A lexer keeps them apart, where they fill padding.
#[derive(Clone, Copy)]
pub struct Stalls {
    count: u32,
    at: u16,
    has_faulted: bool,
}

impl Running {
    pub const NONE: Self = Self {
        token_start: NOWHERE,
        match_start: NOWHERE,
        match_state: ScanId(0),
        stalls: 0,
        stalled_at: 0,
    };

    /// Where the token starts, with all that a running callback has taken with `next`.
    #[inline]
    pub fn token_start(&self, engine: &Engine) -> usize {
        self.token_start.min(engine.position.start)
    }

    /// Records where the match can be found again, since its callback may move on or change state.
    #[inline(always)]
    pub fn offer_groups(&mut self, match_start: usize, state: ScanId) {
        (self.match_start, self.match_state) = (match_start, state);
    }

    /// The rule of the running callback, and its match with any trailing context. Matching again
    /// means that a callback pays for its groups only if it asks for them.
    pub fn rematch(
        &self,
        table: &Table,
        engine: &Engine,
        bytes: &[u8],
    ) -> Option<(RuleId, Range<usize>)> {
        bytes.get(self.match_start)?;
        let memory = &mut Memory { failures: engine.failures(), ..Memory::default() };
        let mut matcher = Matcher::new(table, engine.input(bytes), self.match_state, memory);
        let (found, end) = matcher.run(self.match_start).ok()?;
        Some((found.rule()?, self.match_start..end))
    }

    /// The count so far. An action takes it before its callback runs, since that may put a lexer with
    /// a lower count in this one's place.
    #[inline(always)]
    pub fn stalls(&self, engine: &Engine) -> Stalls {
        Stalls { count: self.stalls, at: self.stalled_at, has_faulted: engine.has_stalled }
    }

    /// Called when an action has left the lexer no further than the start of its match.
    #[cold]
    pub fn count_if_stalled(&mut self, engine: &mut Engine, before: Stalls, matched: Range<usize>) {
        // An action without text, as at the end of the input, has stalled only if it is to run again.
        let position = &engine.position;
        if !matched.is_empty() || position.end != matched.start || position.phase == Phase::Closing
        {
            self.count_stall(engine, before, matched);
        }
    }

    /// Past the limit this consumes the match with a fault, or else the scan might never end.
    #[cold]
    pub fn count_stall(&mut self, engine: &mut Engine, before: Stalls, matched: Range<usize>) {
        (self.stalls, self.stalled_at) = (before.count, before.at);
        engine.has_stalled |= before.has_faulted;
        let in_whole = engine.in_whole(matched.clone());
        let at = in_whole.start as u16;
        if at.wrapping_sub(self.stalled_at) as i16 > 0 || self.stalls == 0 {
            (self.stalls, self.stalled_at) = (0, at);
        }
        if engine.needs_input {
            return;
        }
        self.stalls = self.stalls.saturating_add(1);
        let most =
            if engine.has_stalled { MOST_STALLS_AFTER_FAULT } else { MOST_STALLS + in_whole.end };
        if u64::from(self.stalls) > most || self.stalls == u32::MAX {
            (self.stalls, engine.has_stalled) = (0, true);
            let position = &mut engine.position;
            position.set_span(position.start.min(matched.start)..matched.end);
            if matched.is_empty() {
                position.phase = Phase::Done;
            }
            engine.fail(Fault::Stalled);
        }
    }

    /// A parser may go back as often as it likes.
    #[inline]
    pub fn forget_stalls_of_parser(&mut self) {
        if self.token_start == NOWHERE {
            self.stalls = 0;
        }
    }
}

/// A lexer whose callback is running. Whatever that takes with `next` becomes part of the token.
pub struct InCallback<'l, 's, T: Scanner<'s>> {
    pub lexer: &'l mut Lexer<'s, T>,
    source: &'s T::Source,
    start: usize,
    /// That of the callback whose `next` led to this one.
    outer: Running,
}

impl<'l, 's, T: Scanner<'s>> InCallback<'l, 's, T> {
    #[inline(always)]
    pub fn enter(lexer: &'l mut Lexer<'s, T>) -> Self {
        let (start, outer) = (lexer.engine.position.start, lexer.running);
        lexer.running.token_start = start;
        if T::OFFERS_GROUPS {
            lexer.running.match_start = NOWHERE;
        }
        Self { source: lexer.source, lexer, start, outer }
    }
}

/// This also runs if the callback panics, so that a caught panic leaves no stale start.
impl<'s, T: Scanner<'s>> Drop for InCallback<'_, 's, T> {
    #[inline(always)]
    fn drop(&mut self) {
        let Lexer { engine, source, running, .. } = self.lexer;
        // A callback may have put a lexer over another text in this one's place, as for an include.
        // The offsets mean nothing there, so the item is what that lexer has as its last.
        if !core::ptr::eq(*source, self.source) {
            *running = Running::NONE;
            return;
        }
        engine.position.extend_back(self.start);
        running.token_start = self.outer.token_start;
        if T::OFFERS_GROUPS {
            running.offer_groups(self.outer.match_start, self.outer.match_state);
        }
    }
}
