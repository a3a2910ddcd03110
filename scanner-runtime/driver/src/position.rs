//! Where a scan stands.

use crate::matched::{Fault, Match};
use crate::stack::{DeepStates, MAX_STATE_DEPTH, Packed};
use crate::table::{ScanId, Table};
use crate::walk::input::{Ending, Input};
use core::ops::Range;

/// All that can change a later match. To go back to a place, keep this value and nothing else.
/// Copying and comparing it take constant time.
// The offsets have just been written when a clone reads them. With the pointer between them they are
// read one at a time. One wide read of both would stall store forwarding.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[repr(C)]
pub struct Position {
    /// Where the last match starts.
    pub start: usize,
    below: DeepStates,
    /// Where the last match ends, and the scan goes on.
    pub end: usize,
    /// The top of the stack. It is empty only if `below` is.
    top: Packed,
    pub scan: ScanId,
    pub phase: Phase,
    /// Reported before any more is scanned.
    pub fault: Option<Fault>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Phase {
    Scanning,
    /// The last match was a `more` rule's, so the next one takes in its text.
    Holding,
    /// The input has ended, and a fault there has been reported.
    Closing,
    Done,
}

/// What a rule does to the scan state.
#[derive(Clone, Copy, Debug)]
pub enum Change {
    Stay,
    Begin(ScanId),
    Push(ScanId),
    Pop,
}

/// The start of the input, in the initial scan state.
impl Default for Position {
    #[inline(always)]
    fn default() -> Self {
        let (below, top, scan) = (DeepStates::default(), Packed::EMPTY, ScanId(0));
        Self { start: 0, below, end: 0, top, scan, phase: Phase::Scanning, fault: None }
    }
}

impl Position {
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    #[inline(always)]
    pub fn set_span(&mut self, span: Range<usize>) {
        (self.start, self.end) = (span.start, span.end);
    }

    /// The same but for its span.
    #[inline]
    pub fn at(&self, span: Range<usize>) -> Self {
        Self { start: span.start, end: span.end, ..self.clone() }
    }

    /// Starts the last match at `start`, or at its end if that is earlier.
    #[inline(always)]
    pub fn extend_back(&mut self, start: usize) {
        self.start = if start < self.end { start } else { self.end };
    }

    /// Whether the end of the input has been met.
    #[inline]
    pub fn has_ended(&self) -> bool {
        matches!(self.phase, Phase::Closing | Phase::Done)
    }

    /// The text that `more` rules hold, if any. Pass it to [`join`](Self::join) after the next match.
    #[inline(always)]
    pub fn take_held(&mut self) -> Option<Range<usize>> {
        (self.phase == Phase::Holding).then(|| {
            self.phase = Phase::Scanning;
            self.span()
        })
    }

    /// Adds `held` to what has been `found` after it. Skipped text in between drops it, and if
    /// nothing has been found yet it is held again.
    #[inline]
    pub fn join(&mut self, held: Range<usize>, found: Match) {
        let is_nothing = matches!(found, Match::NEEDS_INPUT | Match::NOTHING);
        if found == Match::SKIPPED || self.start != held.end || is_nothing && self.has_ended() {
            return;
        }
        self.start = held.start;
        if is_nothing {
            self.phase = Phase::Holding;
        }
    }

    /// What comes before any more scanning, if anything. It is empty, at the last match's end.
    #[inline(always)]
    pub fn take_waiting(&mut self) -> Option<Match> {
        let found = match (self.phase, self.fault) {
            (Phase::Done, _) => Match::NOTHING,
            (_, Some(fault)) => {
                self.fault = None;
                Match::of_fault(fault)
            }
            (Phase::Closing, None) => {
                self.phase = Phase::Done;
                Match::END_AFTER_FAULT
            }
            (Phase::Scanning | Phase::Holding, None) => return None,
        };
        self.start = self.end;
        Some(found)
    }

    /// Moves to the end of the bytes, and tells what comes there.
    #[inline(always)]
    pub(crate) fn meet_end(&mut self, input: Input) -> Match {
        self.set_span(input.bytes.len()..input.bytes.len());
        let found;
        (found, self.phase) = match input.ending {
            Ending::Unknown | Ending::Withheld => return Match::NEEDS_INPUT,
            Ending::Barrier => return Match::NOTHING,
            Ending::Piece => (Match::NOTHING, Phase::Done),
            Ending::Final if self.has_pushed() => {
                (Match::of_fault(Fault::UnclosedState), Phase::Closing)
            }
            Ending::Final => (Match::END, Phase::Done),
        };
        found
    }

    /// Whether any `push` is open.
    #[inline(always)]
    pub fn has_pushed(&self) -> bool {
        self.top != Packed::EMPTY
    }

    /// Whether the stack has outgrown its top. If not, dropping this value frees nothing.
    #[inline(always)]
    pub fn is_deep(&self) -> bool {
        !self.below.is_empty()
    }

    /// Removes the stack below its top, for a caller that drops that out of line.
    #[inline(always)]
    pub fn take_deep_states(&mut self) -> DeepStates {
        core::mem::take(&mut self.below)
    }

    #[inline(always)]
    pub fn deep_states(&self) -> &DeepStates {
        &self.below
    }

    /// A clone, for a caller that has cloned the [`deep_states`](Self::deep_states) out of line.
    #[inline(always)]
    pub fn with_deep_states(&self, below: DeepStates) -> Self {
        Self { below, ..*self }
    }

    #[inline]
    pub fn depth(&self, table: &Table) -> usize {
        let bits = table.scan_bits();
        self.below.len() * Packed::capacity(bits) + self.top.len(bits)
    }

    /// The scan state that a `pop` would return to.
    #[inline]
    pub fn outer_state(&self, table: &Table) -> Option<ScanId> {
        let mut top = self.top;
        self.has_pushed().then(|| top.pop(table.scan_bits()))
    }

    /// Goes to the initial scan state, with nothing pushed.
    #[inline(always)]
    pub fn clear_states(&mut self) {
        (self.scan, self.top, self.below) = (ScanId(0), Packed::EMPTY, DeepStates::default());
    }

    /// Makes `change`, or says why not.
    #[inline(always)]
    pub fn change_state(&mut self, table: &Table, change: Change) -> Result<(), Fault> {
        let bits = table.scan_bits();
        let has_room = !self.top.is_full(bits)
            && (cfg!(feature = "alloc") || self.top.len(bits) < MAX_STATE_DEPTH);
        match change {
            Change::Stay => {}
            Change::Begin(state) => self.scan = state,
            Change::Push(state) => {
                if !has_room || self.is_deep() {
                    self.make_room(table)?;
                }
                self.top.push(bits, self.scan);
                self.scan = state;
            }
            Change::Pop if !self.has_pushed() => return Err(Fault::StrayPop),
            Change::Pop => {
                self.scan = self.top.pop(bits);
                if self.is_deep() {
                    self.refill_top();
                }
            }
        }
        Ok(())
    }

    #[cold]
    fn make_room(&mut self, table: &Table) -> Result<(), Fault> {
        if self.depth(table) >= MAX_STATE_DEPTH {
            return Err(Fault::StateOverflow);
        }
        if self.top.is_full(table.scan_bits()) {
            self.below.push(core::mem::replace(&mut self.top, Packed::EMPTY));
        }
        Ok(())
    }

    #[cold]
    fn refill_top(&mut self) {
        if !self.has_pushed() {
            self.top = self.below.pop().unwrap_or(Packed::EMPTY);
        }
    }
}
