//! The engine on its own, for `scanner-logos`, whose lexer has a source and callbacks of its own.

#![cfg_attr(not(feature = "forbid_unsafe"), allow(unsafe_code))]

use crate::engine::Engine;
use core::fmt;
use core::ops::Range;
use core::panic::{RefUnwindSafe, UnwindSafe};
use scanner_driver::table::{DfaState, ScanId, Table, Unit};
use scanner_driver::walk::input::Ending;
use scanner_driver::{Match, Position};

/// A place in one input. Its table has one scan state and no anchor at a token's start, splits its
/// errors, and keeps a byte-order mark.
#[derive(Clone)]
pub struct Matches(Engine);

// SAFETY: through `&self` an engine is only read, except by `location`, which `Matches` does not
// offer. What it shares with its clones is behind an `Arc` or is copied.
#[cfg(any(target_has_atomic = "ptr", not(feature = "alloc")))]
#[cfg(not(feature = "forbid_unsafe"))]
unsafe impl Sync for Matches {}
impl UnwindSafe for Matches {}
impl RefUnwindSafe for Matches {}

impl Matches {
    #[inline(always)]
    pub fn in_whole_input() -> Self {
        Self(Engine::new())
    }

    pub fn in_partial_input() -> Self {
        let mut engine = Engine::new();
        engine.set_ending(Ending::Unknown);
        Self(engine)
    }

    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.0.position.span()
    }

    #[inline]
    pub fn set_span(&mut self, span: Range<usize>) {
        self.0.restore(Position::default().at(span));
    }

    #[inline(always)]
    pub fn extend(&mut self, end: usize) {
        self.0.position.end = end;
    }

    #[inline(always)]
    pub fn engine(&mut self) -> &mut Engine {
        &mut self.0
    }

    #[inline(always)]
    pub fn for_other_table(self) -> Self {
        Self(self.0.for_other_table())
    }

    /// Tells whether what was `found`, which is no rule, is an error. If not, the input has
    /// ended, or is partial and does not decide the next item.
    #[cold]
    pub fn is_error(&mut self, found: Match, table: &Table, bytes: &[u8]) -> bool {
        if found.fault().is_none() {
            // No stream will bring more input, but a `bump` or another table may get further.
            self.0.needs_input = false;
            return false;
        }
        if let Some(end) = self.end_of_half_read_character(table, bytes) {
            self.0.position.end = end;
        }
        true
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
