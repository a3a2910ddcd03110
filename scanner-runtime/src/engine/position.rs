//! The engine's fields, and the ways to move it.

use super::dependencies::{Dependencies, Dependency};
use super::memory::{Local, Shared};
use crate::base::cells::OnceCell;
use crate::base::error::{Error, Fault};
use crate::base::frame::Frame;
use crate::base::pointers::{Counted, Owned};
use crate::base::scan_state::ScanId;
use crate::base::stack::{Below, Top};
use crate::base::steps;
use crate::table::Table;
use crate::walk::input::Input;
use core::ops::Range;

/// How far a new lexer or a clone walks before it asks what else there is to do.
#[cfg(feature = "alloc")]
const FIRST_WALK: usize = crate::block::WARM_UP;
#[cfg(not(feature = "alloc"))]
const FIRST_WALK: usize = usize::MAX;

/// Six words. What does not fit is behind two pointers, which are null in most scans.
// The offsets have just been written when a clone reads them. With no copied field beside them, the
// clone reads them one at a time and does not stall.
#[repr(C)]
pub struct Engine {
    pub(super) local: OnceCell<Owned<Local>>,
    /// With `end`, the last item's place among the bytes in hand.
    pub(super) start: usize,
    pub(super) shared: Option<Counted<Shared>>,
    pub(super) end: usize,
    /// Before this offset, the next token needs only a walk. It is 0 while the engine needs
    /// attention, as for a fault. Past 4 GiB every walk takes the longer way.
    pub(super) walk_limit: u32,
    pub(crate) token_start: TokenStart,
    pub(super) top: Top,
    pub(super) scan: ScanId,
    pub(super) phase: Phase,
    /// Reported in place of the current item, or outside a callback as the next one.
    pub(super) fault: Option<Fault>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Phase {
    Scanning,
    /// A stream needs more input before the item under way can be decided.
    NeedsInput,
    /// The input has ended, and any open state has been reported.
    Closing,
    Done,
}

/// Where the token of the running callback starts, since a callback that calls `next` moves the span
/// on. The offset's low 31 bits are enough to find it from the span.
///
/// If the rule has groups and the grammar has scan states, it holds the bits `10`, the scan state of
/// the match, and as much of the offset as fits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct TokenStart(u32);

impl TokenStart {
    pub const OUTSIDE_CALLBACK: Self = Self(u32::MAX);

    #[inline(always)]
    pub(crate) fn at(offset: usize) -> Self {
        Self(offset as u32 & u32::MAX >> 1)
    }

    #[inline(always)]
    pub(super) fn with_state(offset: usize, scan: ScanId, table: &Table) -> Self {
        let bits = 30 - table.scan_bits();
        Self(1 << 31 | u32::from(scan.0) << bits | offset as u32 & ((1 << bits) - 1))
    }

    #[inline]
    pub(super) fn state(self, table: &Table) -> Option<ScanId> {
        (self.0 >> 30 == 0b10).then(|| ScanId((self.0 << 2 >> (32 - table.scan_bits())) as u16))
    }

    /// How far it lies before `offset`, or 0 if it does not.
    #[inline]
    fn distance_before(self, offset: usize, table: &Table) -> usize {
        let others = if self.0 >> 31 == 0 { 1 } else { 2 + table.scan_bits() };
        let distance = ((offset as u32).wrapping_sub(self.0) << others) as i32 >> others;
        if self == Self::OUTSIDE_CALLBACK { 0 } else { distance.max(0) as usize }
    }
}

impl Engine {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new() -> Self {
        Self {
            local: OnceCell::new(),
            start: 0,
            shared: None,
            end: 0,
            walk_limit: walk_limit(0, FIRST_WALK),
            token_start: TokenStart::OUTSIDE_CALLBACK,
            top: Top::EMPTY,
            scan: ScanId(0),
            phase: Phase::Scanning,
            fault: None,
        }
    }

    /// The last item's place among the bytes in hand.
    #[inline(always)]
    pub(crate) fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    #[inline(always)]
    pub(crate) fn start(&self) -> usize {
        self.start
    }

    #[inline(always)]
    pub(crate) fn end(&self) -> usize {
        self.end
    }

    #[inline]
    pub(crate) fn phase(&self) -> Phase {
        self.phase
    }

    /// Whether there is anything to share with a clone, as there always is in a stream.
    #[inline(always)]
    pub(crate) fn has_shared_memory(&self) -> bool {
        self.shared.is_some()
    }

    /// From a range among the bytes in hand to one in the whole input.
    #[inline(always)]
    pub(crate) fn in_whole(&self, Range { start, end }: Range<usize>) -> Range<u64> {
        let offset = self.frame().offset;
        offset + start as u64..offset + end as u64
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn frame(&self) -> &Frame {
        match &self.shared {
            // Only a stream has another frame, and there are none without `alloc`.
            Some(shared) if cfg!(feature = "alloc") => &shared.frame,
            _ => &Frame::WHOLE,
        }
    }

    #[inline]
    pub(crate) fn input<'a>(&self, bytes: &'a [u8]) -> Input<'a> {
        Input { bytes, frame: *self.frame() }
    }

    /// Starts the last item at `start`, or at its end if that is earlier.
    #[inline(always)]
    pub(crate) fn extend_back(&mut self, start: usize) {
        self.start = if start < self.end { start } else { self.end };
    }

    #[inline(always)]
    pub(crate) fn extend(&mut self, end: usize) {
        self.end = end;
    }

    #[inline]
    pub(crate) fn shorten(&mut self, end: usize) {
        self.record_dependency(Dependency::Text(self.end));
        steps::add(self.end.saturating_sub(end));
        // A callback may have taken all the rest with `next`.
        if end < self.end && matches!(self.phase, Phase::Closing | Phase::Done) {
            self.phase = Phase::Scanning;
        }
        self.end = end;
    }

    /// Empties the token that starts at `start`, so that its text, or the end of the input, comes
    /// again.
    #[inline]
    pub(crate) fn rescan_from(&mut self, start: usize) {
        if self.phase == Phase::Done {
            self.phase = Phase::Closing;
        }
        self.start = start;
        self.shorten(start);
    }

    /// Goes to any place, as after `range`, with nothing to report.
    #[inline]
    pub(crate) fn jump(&mut self, range: Range<usize>, phase: Phase) {
        self.record_dependency(Dependency::Text(self.end));
        steps::add(self.end.saturating_sub(range.end));
        (self.start, self.end, self.phase, self.fault) = (range.start, range.end, phase, None);
        self.walk_limit = self.walk_limit.min(walk_limit(range.end, FIRST_WALK));
        // Failed searches may be known at the new place.
        if phase != Phase::Scanning || self.shared.is_some() {
            self.require_attention();
        }
    }

    /// Reports a checkpoint that does not fit, even if the scan has ended.
    #[cold]
    pub(crate) fn refuse_rewind(&mut self) {
        self.record_dependency(Dependency::REST);
        self.phase = Phase::Scanning;
        self.fail(Fault::InvalidRewind);
    }

    /// Goes on with another table, in its initial state.
    #[inline(always)]
    pub(crate) fn for_table(mut self, from: &Table, to: &Table) -> Self {
        if self.local.get().is_some() | self.shared.is_some() {
            // The call gets a copy. If it had this address, `morph` would move the engine in
            // vectors, and those wait for every field that has just been written.
            let mut copy = core::mem::replace(&mut self, Self::new());
            copy.leave_table(from, to);
            self = copy;
        }
        (self.scan, self.top) = (ScanId(0), Top::EMPTY);
        self.walk_limit = self.limit_for_fresh_start();
        self
    }

    #[cold]
    fn leave_table(&mut self, from: &Table, to: &Table) {
        let _offset = self.in_whole(self.range()).end;
        if let Some(local) = self.local.get_mut() {
            local.suspended = None;
            #[cfg(feature = "alloc")]
            local.blocks.leave_table(_offset);
        }
        if self.shared.is_some() {
            let shared = self.shared_mut();
            shared.below = Below::default();
            shared.failures.change_table(from, to);
            self.require_attention();
        }
    }

    /// Keeps the first of several faults, which is the cause of the others.
    #[cold]
    pub(crate) fn fail(&mut self, fault: Fault) {
        self.fault.get_or_insert(fault);
        self.require_attention();
    }

    #[inline(always)]
    pub(crate) fn has_fault_or_needs_input(&self) -> bool {
        self.fault.is_some() | (self.phase as u8 == Phase::NeedsInput as u8)
    }

    /// The pending fault, over the last item.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(crate) fn take_error(&mut self) -> Option<Error> {
        Some(self.fault.take()?.at(self.in_whole(self.range())))
    }

    /// What an error made now would cover.
    #[cold]
    pub(crate) fn error_span(&self, table: &Table) -> Range<u64> {
        self.record_dependency(Dependency::ErrorSpan);
        self.in_whole(self.start_of_token(table)..self.end)
    }

    /// Where the token starts, with all that a running callback has taken with `next`.
    #[inline]
    pub(crate) fn start_of_token(&self, table: &Table) -> usize {
        self.start.saturating_sub(self.token_start.distance_before(self.start, table))
    }

    #[inline(always)]
    pub(crate) fn dependencies(&self) -> Option<&Dependencies> {
        self.shared.as_ref()?.dependencies.as_deref()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn record_dependency(&self, dependency: Dependency) {
        if let Some(dependencies) = self.dependencies() {
            dependencies.record(dependency);
        }
    }

    /// Has the next token come neither from a quick walk nor from the queue, but the longer way.
    #[inline(always)]
    pub(super) fn require_attention(&mut self) {
        self.walk_limit = 0;
        #[cfg(feature = "alloc")]
        if let Some(local) = self.local.get_mut() {
            local.blocks.queue.close();
        }
    }

    pub(super) fn local_mut(&mut self) -> &mut Local {
        self.local.get_or_init(Owned::default);
        self.local.get_mut().expect("just made")
    }

    #[inline(never)]
    pub(super) fn shared_mut(&mut self) -> &mut Shared {
        let lines = self.local.get_mut().and_then(|local| local.lines.get_mut());
        // The copy for clones is dropped, since the original is about to change.
        let last = lines.map(|lines| {
            *lines.for_clones.get_mut() = None;
            *lines.last.get_mut()
        });
        let shared = Counted::make_mut(self.shared.get_or_insert_default());
        shared.known_location = last.or(shared.known_location);
        shared
    }

    /// A clone or a `morph` is usually wanted for a few tokens, so it starts like a new lexer.
    #[inline(always)]
    fn limit_for_fresh_start(&self) -> u32 {
        if self.walk_limit == 0 { 0 } else { walk_limit(self.end, FIRST_WALK) }
    }

    #[cold]
    fn shared_for_clone(&self) -> Option<Counted<Shared>> {
        let lines = self.local.get().and_then(|local| local.lines.get());
        lines
            .and_then(|lines| lines.for_clones.borrow_mut().clone())
            .or_else(|| self.shared.clone())
    }
}

/// The `walk_limit` for walking `length` bytes from `at`.
#[inline(always)]
pub(super) fn walk_limit(at: usize, length: usize) -> u32 {
    (at as u64).saturating_add(length as u64).min(u32::MAX as u64) as u32
}

impl Clone for Engine {
    #[inline]
    fn clone(&self) -> Self {
        let has_lines = self.local.get().is_some_and(|local| local.lines.get().is_some());
        let shared =
            if has_lines || self.shared.is_some() { self.shared_for_clone() } else { None };
        Self { local: OnceCell::new(), shared, walk_limit: self.limit_for_fresh_start(), ..*self }
    }
}

/// Keeps the freeing out of line, so that dropping a lexer is two tests.
#[cfg(feature = "alloc")]
impl Drop for Engine {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn free(_: Option<Owned<Local>>, _: Option<Counted<Shared>>) {}
        if self.local.get().is_some() | self.shared.is_some() {
            free(self.local.take(), self.shared.take());
        }
        // Tells the compiler that the fields' own drops have nothing to do.
        core::mem::forget((self.local.take(), self.shared.take()));
    }
}

impl core::fmt::Debug for Engine {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.debug_tuple("Engine").field(&self.range()).finish()
    }
}
