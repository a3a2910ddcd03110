//! The drivers, and the choice between them.
//!
//! The block driver queues the tokens of several kilobytes at once. The token driver queues a
//! small batch. A token that either leaves unresolved goes to the careful matcher.

use crate::base::error::Fault;
use crate::base::state::ScanId;
use crate::table::{Action, GUARDED, RuleId, Table};
use crate::walk::batch::{Batch, Walked};
use crate::walk::input::{Frame, Input};
use crate::walk::matcher::{Matcher, Progress, Verdict};
use crate::walk::{Blocks, Failures};
use core::ops::Range;

/// Lets tests and benchmarks pin a driver. One that the processor lacks gives way to a lesser one.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Driver {
    Token,
    Portable,
    Sse2,
    Avx2,
    Avx512,
}

impl Driver {
    /// Without optimisation every vector instruction is a call, and plain code is faster. This is
    /// the nearest that code can come to asking whether it is being optimised.
    pub(crate) const DEFAULT: Self =
        if cfg!(debug_assertions) { Self::Portable } else { Self::Avx512 };
}

/// The last item's place, the scan state, and what the drivers have learnt about the input ahead.
pub(crate) struct Cursor {
    pub frame: Frame,
    /// Counted, with wrapping, from the start of the whole input, so that asking for it costs
    /// nothing. Every other offset counts from the first byte in hand.
    span: Range<usize>,
    /// Where the block or the batch being popped starts, counted like `span`.
    origin: usize,
    scan: ScanId,
    blocks: Blocks,
    batch: Batch,
    failures: Failures,
    /// How far the matcher had got when a stream's input ran out.
    suspended: Option<Progress>,
    steps: u64,
}

pub(crate) enum Found {
    Match(RuleId),
    Error(Fault),
    /// The bytes in hand hold no further item that is certain.
    Nothing,
}

impl Cursor {
    #[inline(always)]
    pub fn new(table: &Table, bytes: &[u8]) -> Self {
        Self {
            frame: Frame::WHOLE,
            span: 0..0,
            origin: 0,
            scan: ScanId(0),
            blocks: Blocks::new(),
            batch: Batch::first(table, bytes),
            failures: Failures::NONE,
            suspended: None,
            steps: 0,
        }
    }

    /// The last item's place in the whole input.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.span.start..self.span.end
    }

    /// The last item's place among the bytes in hand.
    #[inline(always)]
    pub fn range(&self) -> Range<usize> {
        self.start()..self.end()
    }

    #[inline(always)]
    pub fn start(&self) -> usize {
        self.in_hand(self.span.start)
    }

    #[inline(always)]
    pub fn end(&self) -> usize {
        self.in_hand(self.span.end)
    }

    #[inline(always)]
    pub fn input<'a>(&self, bytes: &'a [u8]) -> Input<'a> {
        Input { bytes, frame: self.frame }
    }

    /// From an offset among the bytes in hand to one in the whole input.
    #[inline(always)]
    pub fn in_whole(&self, at: usize) -> usize {
        at.wrapping_add(self.frame.offset as usize)
    }

    /// The other way.
    #[inline(always)]
    pub fn in_hand(&self, at: usize) -> usize {
        at.wrapping_sub(self.frame.offset as usize)
    }

    #[inline(always)]
    fn set_range(&mut self, range: Range<usize>) {
        self.span = self.in_whole(range.start)..self.in_whole(range.end);
    }

    /// If the next token is queued and its rule's ID is below `bound`, moves to it and returns
    /// that ID. Otherwise returns `bound` or more. Unlike an `Option`, this leaves the compiler
    /// knowing the ID's range.
    #[inline(always)]
    pub fn pop_below(&mut self, table: &Table, bound: u16) -> u16 {
        let (rule, start, end) = match self.blocks.pop(table, bound) {
            Some(token) => token,
            None => match self.batch.pop(table, bound) {
                Some(token) => token,
                None => return u16::MAX,
            },
        };
        self.span = self.origin.wrapping_add(start)..self.origin.wrapping_add(end);
        rule.0
    }

    /// Moves to the next token if it is queued and resolved.
    #[inline(always)]
    pub fn pop(&mut self, table: &Table) -> Option<RuleId> {
        Action(self.pop_below(table, GUARDED)).rule()
    }

    /// Moves to the next item, when [`pop`](Self::pop) has none, by whichever driver suits.
    #[inline]
    pub fn advance(&mut self, table: &Table, bytes: &[u8]) -> Found {
        let input = self.input(bytes);
        loop {
            let at = match self.batch.front() {
                _ if self.suspended.is_some() => self.end(),
                Some(unresolved) => unresolved,
                None => match self.refill(table, input) {
                    Ok(rule) => return Found::Match(rule),
                    Err(at) => at,
                },
            };
            self.blocks.interrupt();
            self.batch.interrupt();
            self.set_range(at..at);
            if at == input.bytes.len() {
                return Found::Nothing;
            }
            if let Some(found) = self.match_carefully(table, input) {
                return found;
            }
        }
    }

    /// Moves to the next token by way of a queue. The error is the place for the matcher to go on.
    #[inline]
    fn refill(&mut self, table: &Table, input: Input) -> Result<RuleId, usize> {
        let mut at = self.end();
        loop {
            at = self.batch.take_tail().unwrap_or(at);
            if self.blocks.is_relevant(at) {
                match self.blocks.resume(table, input.bytes, at, self.scan, &mut self.steps) {
                    Ok(start) => {
                        self.origin = self.in_whole(self.blocks.base());
                        return self.pop(table).ok_or(start);
                    }
                    Err(rest) => at = rest,
                }
                if self.blocks.covers(at) {
                    self.batch.shorten();
                }
            }
            // A batch cannot consult the failures, so it could go over doomed text again.
            if at == input.bytes.len() || self.failures.reach(at) {
                return Err(at);
            }
            match self.batch.fill(table, input, at, self.scan, &mut self.steps) {
                Walked::Unresolved => return Err(at),
                Walked::Token(rule, end) => {
                    self.set_range(at..end);
                    return Ok(rule);
                }
                Walked::Batch => {
                    self.origin = self.in_whole(at);
                    if let Some(start) = self.batch.front() {
                        return self.pop(table).ok_or(start);
                    }
                }
            }
        }
    }

    /// `None` after stepping over a byte-order mark.
    #[inline(never)]
    fn match_carefully(&mut self, table: &Table, input: Input) -> Option<Found> {
        let start = self.start();
        let Self { scan, failures, steps, .. } = self;
        let mut matcher = Matcher { table, input, start, scan: *scan, failures, steps };
        let (found, end) = match matcher.run(self.suspended.take()) {
            Ok(Verdict::Match(rule, end)) => (Some(Found::Match(rule)), end),
            Ok(Verdict::Error(fault, end)) => (Some(Found::Error(fault)), end),
            Ok(Verdict::Mark(end)) => (None, end),
            Err(progress) => {
                self.suspended = progress;
                (Some(Found::Nothing), start)
            }
        };
        self.span.end = self.in_whole(end);
        found
    }

    #[inline(always)]
    pub fn scan(&self) -> ScanId {
        self.scan
    }

    #[inline]
    pub fn enter(&mut self, scan: ScanId) {
        self.scan = scan;
        self.interrupt();
    }

    /// Changes to the scan state that the queued tokens were already scanned in.
    #[inline(always)]
    pub fn enter_expected(&mut self, scan: ScanId) {
        self.scan = scan;
    }

    #[inline(always)]
    pub fn move_start(&mut self, start: usize) {
        self.span.start = self.in_whole(start);
    }

    #[inline]
    pub fn move_end(&mut self, end: usize) {
        self.span.end = self.in_whole(end);
        self.interrupt();
    }

    /// Moves the end forward, and keeps the block's queue if its record holds from there. A callback
    /// that bumps tends to do so often, and this is much quicker than [`advance`](Self::advance).
    #[inline]
    pub fn extend(&mut self, table: &Table, bytes: &[u8], end: usize) {
        if self.blocks.skip_to(table, bytes, end, self.scan) {
            self.span.end = self.in_whole(end);
        } else {
            self.move_end(end);
        }
    }

    #[inline]
    pub fn jump(&mut self, range: Range<usize>) {
        self.set_range(range);
        self.interrupt();
    }

    /// Makes the next token go through [`advance`](Self::advance).
    #[inline]
    pub fn interrupt(&mut self) {
        self.blocks.interrupt();
        self.batch.interrupt();
        self.suspended = None;
    }

    /// Drops all that was learnt, because another table takes over.
    #[inline]
    pub fn forget(&mut self) {
        self.batch.shorten();
        self.blocks.restart(self.end());
        self.failures = Failures::NONE;
    }

    /// Follows a stream's buffer as it drops its first `count` bytes.
    #[cfg(feature = "alloc")]
    pub fn shift(&mut self, count: usize) {
        self.frame.offset += count as u64;
        self.batch.interrupt();
        self.blocks.shift(count, self.end());
        self.failures = Failures::NONE;
    }

    pub fn set_driver(&mut self, driver: Driver) {
        self.blocks.set_driver(driver);
    }

    /// How many transitions have been made, which is what tests of linear time count.
    pub fn steps(&self) -> u64 {
        self.steps
    }
}

impl Clone for Cursor {
    fn clone(&self) -> Self {
        let Self { frame, scan, suspended, steps, .. } = *self;
        let (blocks, failures) = (self.blocks.fresh(self.end()), self.failures.clone());
        let mut batch = Batch::new();
        batch.shorten();
        Self {
            frame,
            span: self.span(),
            origin: 0,
            scan,
            blocks,
            batch,
            failures,
            suspended,
            steps,
        }
    }
}
