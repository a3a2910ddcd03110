//! The drivers, and the choice between them. All of the crate's unsafe code is under here.
//!
//! The block driver queues the tokens of several kilobytes at once. The token driver finds one
//! token, by a quick walk or, if that leaves it unresolved, with the careful matcher.

mod cell;
pub mod context;
mod matcher;
mod walk;

#[cfg(feature = "alloc")]
mod block;
#[cfg(feature = "alloc")]
mod failures;
#[cfg(feature = "alloc")]
pub mod window;

#[cfg(not(feature = "alloc"))]
mod no_alloc;

#[cfg(not(feature = "alloc"))]
use no_alloc::{Blocks, Failures};
#[cfg(feature = "alloc")]
use {block::Blocks, failures::Failures};

#[cfg(feature = "alloc")]
pub use block::first_pass;

use crate::error::Fault;
use crate::input::Input;
use crate::state::ScanId;
use crate::table::{RuleId, Table};
use core::ops::Range;
use matcher::{Matcher, Progress, Verdict};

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

/// The last item's place, the scan state, and what the drivers have learnt about the input ahead.
pub(crate) struct Cursor {
    pub start: usize,
    pub end: usize,
    scan: ScanId,
    blocks: Blocks,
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
    #[inline]
    pub fn new() -> Self {
        Self {
            start: 0,
            end: 0,
            scan: ScanId(0),
            blocks: Blocks::new(),
            failures: Failures::default(),
            suspended: None,
            steps: 0,
        }
    }

    /// Moves to the next token if it is queued and resolved.
    #[inline(always)]
    pub fn pop(&mut self, table: &Table) -> Option<RuleId> {
        let Some((rule, start, end)) = self.blocks.pop(table) else { return None };
        self.start = start;
        self.end = end;
        Some(rule)
    }

    /// Moves to the next item by whichever driver suits.
    #[inline]
    pub fn advance(&mut self, table: &Table, input: Input) -> Found {
        loop {
            let mut at = self.end;
            if self.suspended.is_none() {
                if self.blocks.is_relevant(at) {
                    at = self.blocks.resume(table, input.bytes, at, self.scan, &mut self.steps);
                    if let Some(rule) = self.pop(table) {
                        return Found::Match(rule);
                    }
                    self.blocks.interrupt();
                }
                // The walk cannot consult the failures, so it could go over doomed text again.
                if !self.failures.reach(at) {
                    let walk = walk::walk(table, input, at, self.scan);
                    self.steps += (walk.end - at) as u64;
                    at = walk.start;
                    if let Some(rule) = walk.rule {
                        (self.start, self.end) = (at, walk.end);
                        return Found::Match(rule);
                    }
                }
            }
            (self.start, self.end) = (at, at);
            if at == input.bytes.len() {
                return Found::Nothing;
            }
            if let Some(found) = self.match_carefully(table, input) {
                return found;
            }
        }
    }

    /// `None` after stepping over a byte-order mark.
    #[inline(never)]
    fn match_carefully(&mut self, table: &Table, input: Input) -> Option<Found> {
        let Self { start, scan, failures, steps, .. } = self;
        let mut matcher = Matcher { table, input, start: *start, scan: *scan, failures, steps };
        let (found, end) = match matcher.run(self.suspended.take()) {
            Ok(Verdict::Match(rule, end)) => (Some(Found::Match(rule)), end),
            Ok(Verdict::Error(fault, end)) => (Some(Found::Error(fault)), end),
            Ok(Verdict::Mark(end)) => (None, end),
            Err(progress) => {
                self.suspended = progress;
                (Some(Found::Nothing), self.start)
            }
        };
        self.end = end;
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

    #[inline]
    pub fn move_end(&mut self, end: usize) {
        self.end = end;
        self.interrupt();
    }

    #[inline]
    pub fn jump(&mut self, span: Range<usize>) {
        self.start = span.start;
        self.move_end(span.end);
    }

    /// Makes the next token go through [`advance`](Self::advance).
    #[inline]
    pub fn interrupt(&mut self) {
        self.blocks.interrupt();
        self.suspended = None;
    }

    /// Drops all that was learnt, because another table takes over.
    #[inline]
    pub fn forget(&mut self) {
        self.blocks.restart(self.end);
        self.failures = Failures::default();
    }

    /// Follows a stream's buffer as it drops its first `count` bytes.
    #[cfg(feature = "alloc")]
    pub fn shift(&mut self, count: usize) {
        self.start -= count;
        self.end -= count;
        self.blocks.shift(count, self.end);
        self.failures = Failures::default();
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
        let Self { start, end, scan, steps, .. } = *self;
        let (blocks, failures) = (self.blocks.fresh(end), self.failures.clone());
        Self { start, end, scan, blocks, failures, suspended: self.suspended, steps }
    }
}
