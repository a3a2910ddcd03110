//! From matches to events: the position, the scan states and the faults of one scan.
//!
//! Nothing here depends on the token type. An [`Engine`] is six words, and what does not fit is
//! behind two pointers that are null in most scans: one to what it has [`Local`]ly, and one to what
//! it has [`Shared`] with its clones.

mod direct;
mod event;
mod fallback;
mod gear;
mod locating;
mod memory;
#[cfg(feature = "alloc")]
mod pace;
#[cfg(not(feature = "alloc"))]
#[path = "no_pace.rs"]
mod pace;
mod seeking;
mod states;
pub mod suspension;
pub mod watch;

pub use direct::Backing;
pub use event::{Event, Reached};
pub use seeking::Driver;
pub use states::{Change, States};

use crate::Error;
use crate::base::cells::OnceCell;
use crate::base::error::Fault;
use crate::base::frame::Frame;
use crate::base::pointers::{Counted, Owned};
use crate::base::scan_state::ScanId;
use crate::base::stack::Top;
use crate::table::Table;
use crate::walk::input::Input;
use core::num::NonZeroU32;
use core::ops::Range;
use gear::{CallbackStart, Fuel, Gear};
use memory::{Local, Shared};
use watch::Sight;

/// The offsets have just been written when a clone reads them. With no copied field beside them
/// it does so one at a time, and does not stall.
#[repr(C)]
pub struct Engine {
    local: OnceCell<Owned<Local>>,
    /// The last item's place among the bytes in hand.
    start: usize,
    shared: Option<Counted<Shared>>,
    end: usize,
    gear: Gear,
    top: Top,
    scan: ScanId,
    phase: Phase,
    /// Reported in place of the current item, or outside a callback as the next one.
    fault: Option<Fault>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Phase {
    Scanning,
    /// A stream needs more input before the item under way can be decided.
    Starved,
    /// The input has ended, and any open state has been reported.
    Closing,
    Done,
}

impl Engine {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new() -> Self {
        Self {
            start: 0,
            end: 0,
            local: OnceCell::new(),
            shared: None,
            top: Top::EMPTY,
            gear: Gear::walking(Fuel::full_at(0)),
            scan: ScanId(0),
            phase: Phase::Scanning,
            fault: None,
        }
    }

    /// The last item's place among the bytes in hand.
    #[inline(always)]
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    #[inline(always)]
    pub fn start(&self) -> usize {
        self.start
    }

    #[inline(always)]
    pub fn end(&self) -> usize {
        self.end
    }

    /// For an event whose end is in place.
    #[inline(always)]
    pub fn reached(&self, event: Event) -> Reached {
        Reached::new(event, self.end)
    }

    #[inline(always)]
    pub fn finish(&mut self, reached: Reached) -> Event {
        self.end = reached.end();
        reached.event()
    }

    /// Whether there is nothing to share with a clone, and so no stream either.
    #[inline(always)]
    pub fn is_lone(&self) -> bool {
        self.shared.is_none()
    }

    /// From a range among the bytes in hand to one in the whole input.
    #[inline(always)]
    pub fn in_whole(&self, Range { start, end }: Range<usize>) -> Range<u64> {
        match &self.shared {
            None => start as u64..end as u64,
            Some(shared) => shared.frame.offset + start as u64..shared.frame.offset + end as u64,
        }
    }

    #[inline]
    pub fn frame(&self) -> Frame {
        // Only a stream has another frame, and there are none without `alloc`.
        let shared = self.shared.as_ref().filter(|_| cfg!(feature = "alloc"));
        shared.map_or(Frame::WHOLE, |shared| shared.frame)
    }

    #[inline]
    pub fn input<'a>(&self, bytes: &'a [u8]) -> Input<'a> {
        Input { bytes, frame: self.frame() }
    }

    #[inline]
    pub fn phase(&self) -> Phase {
        self.phase
    }

    /// Offers `take` the queued tokens, and moves past as many as it says that it took.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn drain(&mut self, table: &Table, take: impl FnOnce(crate::walk::block::Queued) -> usize) {
        if self.gear.is_popping()
            && let Some(last) = self.with_pace(|pace| pace.drain(table, take))
        {
            (self.start, self.end) = (last.start, last.end);
        }
    }

    /// Moves the end forward, and keeps a block's queue if its record holds from there.
    #[inline]
    pub fn extend(&mut self, table: &Table, bytes: &[u8], end: usize) {
        self.end = end;
        if self.gear.is_popping() {
            self.skip_queued(table, bytes);
        } else {
            self.gear.refund_detour();
        }
    }

    #[inline(never)]
    fn skip_queued(&mut self, table: &Table, bytes: &[u8]) {
        let (at, scan) = (self.end, self.scan);
        self.with_pace(|pace| pace.skip_to(table, bytes, at, scan));
    }

    #[inline]
    pub fn shorten(&mut self, end: usize) {
        self.note(Sight::Text(self.end));
        // A callback may have taken all the rest with `next`.
        if end < self.end && matches!(self.phase, Phase::Closing | Phase::Done) {
            self.phase = Phase::Scanning;
        }
        self.end = end;
        self.interrupt();
    }

    /// Empties the token that starts at `start`, so that its text, or the end of the input, comes
    /// again.
    #[inline]
    pub fn rescan_from(&mut self, start: usize) {
        if self.phase == Phase::Done {
            self.phase = Phase::Closing;
        }
        self.start = start;
        self.shorten(start);
    }

    /// Goes to any place, as after `range`, with nothing to report.
    #[inline]
    pub fn jump(&mut self, range: Range<usize>, phase: Phase) {
        self.note(Sight::Text(self.end));
        (self.start, self.end, self.phase, self.fault) = (range.start, range.end, phase, None);
        self.interrupt();
        if self.needs_care() {
            self.gear.stall();
        }
    }

    /// Reports a checkpoint that does not fit, even if the scan has ended.
    #[cold]
    pub fn refuse_rewind(&mut self) {
        self.note(Sight::REST);
        self.phase = Phase::Scanning;
        self.fail(Fault::InvalidRewind);
    }

    /// Goes on with another table, in its initial state.
    #[inline(always)]
    pub fn for_table(mut self, from: &Table, to: &Table) -> Self {
        if self.local.get().is_some() | self.shared.is_some() {
            // The call gets a copy. If it had this address, `morph` would move the engine in
            // vectors, and those wait for every field that has just been written.
            let mut copy = core::mem::replace(&mut self, Self::new());
            copy.leave_table(from, to);
            self = copy;
        }
        (self.scan, self.top) = (ScanId(0), Top::EMPTY);
        self.gear.refuel(self.fresh_fuel());
        self
    }

    /// Keeps the first of several faults, which is the cause of the others.
    #[cold]
    pub fn fail(&mut self, fault: Fault) {
        self.fault.get_or_insert(fault);
        self.gear.stall();
        self.interrupt();
    }

    /// Whether the item under way has failed, or must wait for input.
    #[inline(always)]
    pub fn is_upset(&self) -> bool {
        self.fault.is_some() | (self.phase as u8 == Phase::Starved as u8)
    }

    /// The pending fault, over the last item.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn take_error(&mut self) -> Option<Error> {
        Some(self.fault.take()?.at(self.in_whole(self.range())))
    }

    /// What an error made now would cover.
    #[cold]
    pub fn error_span(&self) -> Range<u64> {
        self.note(Sight::ErrorSpan);
        self.in_whole(self.token_start()..self.end)
    }

    /// Where the token starts, with all that a running callback has taken with `next`.
    #[inline]
    pub fn token_start(&self) -> usize {
        let taken = self.callback_start().map_or(0, |CallbackStart(start)| {
            ((self.start as u32) << 1 | 1).wrapping_sub(start.get()) as i32 >> 1
        });
        self.start.saturating_sub(taken.max(0) as usize)
    }

    /// Runs the callback of the last match, given the engine by `engine_of`. Whatever that takes
    /// with `next` becomes part of the token.
    #[inline(always)]
    pub fn around_callback<L, R>(
        lexer: &mut L,
        engine_of: impl Fn(&mut L) -> &mut Self,
        callback: impl FnOnce(&mut L) -> R,
    ) -> R {
        let engine = engine_of(lexer);
        let start = engine.start;
        let outer = engine.callback_start();
        engine.set_callback_start(Some(CallbackStart(NonZeroU32::MIN | (start as u32) << 1)));
        let result = callback(lexer);
        let engine = engine_of(lexer);
        engine.start = start.min(engine.end);
        engine.set_callback_start(outer);
        result
    }

    /// Whether the token walk may not set out without a look at the rest of the engine.
    #[inline]
    fn needs_care(&self) -> bool {
        (self.phase != Phase::Scanning) | self.fault.is_some() | self.shared.is_some()
    }

    #[inline]
    fn fresh_fuel(&self) -> Fuel {
        if self.needs_care() { Fuel::STALLED } else { Fuel::full_at(self.end) }
    }
}

/// A clone starts with the token walk, since it is usually wanted for a token or two.
impl Clone for Engine {
    #[inline]
    fn clone(&self) -> Self {
        let is_plain = !self.needs_care() && self.lines().is_none();
        let (shared, fuel) =
            if is_plain { (None, Fuel::full_at(self.end)) } else { self.for_clone() };
        let Self { start, end, top, scan, phase, fault, .. } = *self;
        let (local, gear) = (OnceCell::new(), Gear::walking(fuel));
        Self { start, end, local, shared, gear, top, scan, phase, fault }
    }
}
