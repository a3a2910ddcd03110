//! The engine on its own, for `scanner-logos`, whose lexer has a source and callbacks of its own.

#![cfg_attr(not(feature = "forbid_unsafe"), allow(unsafe_code))]

use crate::base::frame::{Ending, Frame};
use crate::base::scan_state::ScanId;
use crate::engine::{Engine, Phase};
use crate::table::{DfaState, Table, Unit};
use core::fmt;
use core::ops::Range;
use core::panic::{RefUnwindSafe, UnwindSafe};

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
        engine.set_frame(Frame { ending: Ending::Unknown, ..Frame::WHOLE });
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

    #[inline(always)]
    pub fn extend(&mut self, end: usize) {
        self.0.extend(end);
    }

    #[inline(always)]
    pub fn engine(&mut self) -> &mut Engine {
        &mut self.0
    }

    #[inline(always)]
    pub fn for_table(self, from: &Table, to: &Table) -> Self {
        Self(self.0.for_table(from, to))
    }

    /// After an event that is no match, tells whether the span is an error. If not, the input has
    /// ended, or is partial and does not decide the next item.
    #[cold]
    pub fn take_error(&mut self, table: &Table, bytes: &[u8]) -> bool {
        if self.0.take_error().is_none() {
            // No stream will bring more input, but a `bump` or another table may get further.
            if self.0.phase() == Phase::NeedsInput {
                self.set_span(self.span());
            }
            return false;
        }
        if let Some(end) = self.end_of_half_read_character(table, bytes) {
            self.0.extend(end);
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
