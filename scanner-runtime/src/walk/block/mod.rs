//! The block driver: when to scan a block, and how to get back into it.
//!
//! Every token in a block's record is a true run of the automaton from where it starts. So after an
//! unresolved token, a `bump` or a change of scan state, the record is good again from the first
//! token that starts at the lexer's position, in the state that the lexer would start it in.

#![allow(unsafe_code)]

mod lanes;
mod passes;
mod queue;
mod rows;
mod seams;

use crate::base::state::ScanId;
use crate::engine::cursor::Driver;
use crate::table::{RuleId, Table, Width};
use alloc::boxed::Box;
use core::ptr::NonNull;
use lanes::LANES;
use passes::Block;
use queue::{CAPACITY, Queue};
pub(crate) use rows::Rows;

/// A lane is not a multiple of 512 long, so that the lanes fall in different sets of the cache.
const LONG_BLOCK: usize = LANES * 1088;
const SHORT_BLOCK: usize = LANES * 128;
/// A lexer that is made to take a few tokens should not pay for a block.
const WARM_UP: usize = 256;
const WORTH_ALLOCATING: usize = 2 * SHORT_BLOCK;
const LONGEST_PAUSE: u8 = 6;

/// State 0 never accepts, so `pop` stops here without a test of its own.
static NO_ENTRY: u16 = 0;

pub struct Blocks {
    /// The entry to pop, from [`Queue::entry`], or `NO_ENTRY` while the queue is in doubt.
    next: *const u16,
    /// The offset of the block in the input.
    base: usize,
    /// Owned. A `Box` would claim, when moved, that `next` does not point into it.
    block: Option<NonNull<Block>>,
    /// Where the block's last, unfinished token starts in the input; 0 without a record.
    tail: usize,
    /// No block starts before this offset.
    due: usize,
    /// The value of `next` when it was last interrupted, as a place to search from.
    hint: usize,
    /// How often the token driver has had to step in since the block was scanned.
    misses: u32,
    /// Blocks of little use are followed by a pause, which doubles this many times.
    pause: u8,
    driver: Driver,
}

// SAFETY: the pointers lead only to a static and to the block, which this owns and which is `Send`.
unsafe impl Send for Blocks {}

impl Blocks {
    #[inline]
    pub const fn new() -> Self {
        let (next, driver) = (&raw const NO_ENTRY, Driver::DEFAULT);
        Self {
            next,
            base: 0,
            block: None,
            tail: 0,
            due: WARM_UP,
            hint: 0,
            misses: 0,
            pause: 0,
            driver,
        }
    }

    /// For a clone that starts at `at`.
    pub fn fresh(&self, at: usize) -> Self {
        let mut fresh = Self::new();
        (fresh.due, fresh.driver) = (at.saturating_add(WARM_UP), self.driver);
        fresh
    }

    /// The next queued token and its span within the block, if its rule's ID is below `bound`.
    #[inline(always)]
    pub fn pop(&mut self, table: &Table, bound: u16) -> Option<(RuleId, usize, usize)> {
        let entry = self.next;
        // SAFETY: `next` points at `NO_ENTRY`, or into the queue no further than its final 0.
        let action = table.short_action(unsafe { Queue::state(entry, table) });
        if action.0 >= bound {
            unlikely();
            return None;
        }
        // SAFETY: state 0 has no action below any bound (`Table::new`), so this is a queued entry.
        let (start, end) =
            unsafe { (*entry.wrapping_add(CAPACITY), *entry.wrapping_add(2 * CAPACITY)) };
        self.next = entry.wrapping_add(1);
        Some((RuleId(action.0), start as usize, end as usize))
    }

    #[inline]
    pub fn base(&self) -> usize {
        self.base
    }

    /// Whether [`resume`](Self::resume) could do anything at `at`.
    #[inline]
    pub fn is_relevant(&self, at: usize) -> bool {
        at < self.tail || at >= self.due
    }

    /// Makes the queue ready to pop the token after `at`. `Ok` tells where that token starts, and
    /// `Err` where the token driver should go on; either may be past text to drop.
    pub fn resume(
        &mut self,
        table: &Table,
        bytes: &[u8],
        mut at: usize,
        scan: ScanId,
        steps: &mut u64,
    ) -> Result<usize, usize> {
        loop {
            if at < self.tail {
                match self.rejoin(table, bytes, at, scan) {
                    Some(start) if start < self.tail => return Ok(start),
                    Some(tail) => at = tail,
                    None => {
                        self.misses = self.misses.saturating_add(1);
                        return Err(at);
                    }
                }
            }
            self.interrupt();
            if at < self.due || !self.scan_block(table, bytes, at, scan, steps) {
                return Err(at);
            }
        }
    }

    /// Drops the queued tokens before `at`, if the queue is being popped and holds from there.
    #[inline]
    pub fn skip_to(&mut self, table: &Table, bytes: &[u8], at: usize, scan: ScanId) -> bool {
        if self.next == &raw const NO_ENTRY || at >= self.tail {
            return false;
        }
        self.interrupt();
        self.rejoin(table, bytes, at, scan).is_some()
    }

    /// Whether `at` is within the record, so that the token driver should take only a little.
    #[inline]
    pub fn covers(&self, at: usize) -> bool {
        self.base <= at && at < self.tail
    }

    #[inline]
    pub fn interrupt(&mut self) {
        if self.next != &raw const NO_ENTRY {
            (self.hint, self.next) = (self.next.addr(), &raw const NO_ENTRY);
        }
    }

    /// Starts over at `at` with another table, as a new lexer would.
    #[inline]
    pub fn restart(&mut self, at: usize) {
        (self.tail, self.due) = (0, at.saturating_add(WARM_UP));
        if let Some(block) = self.block_mut() {
            block.forget();
        }
    }

    /// Follows a stream's buffer as it drops `count` bytes, leaving the lexer at `at`.
    pub fn shift(&mut self, count: usize, at: usize) {
        self.interrupt();
        self.due = if self.tail > count + at { at } else { self.due.saturating_sub(count) };
        self.tail = 0;
    }

    pub fn set_driver(&mut self, driver: Driver) {
        self.driver = driver;
    }

    /// Where the next queued token starts, or the tail, if the record holds from `at` on.
    #[inline]
    fn rejoin(&mut self, table: &Table, bytes: &[u8], at: usize, scan: ScanId) -> Option<usize> {
        // SAFETY: the block is owned, and borrowed mutably only through `block_mut`.
        let block = unsafe { self.block?.as_ref() };
        let index_of = |address: usize| address.wrapping_sub(block.queue.entry(0).addr()) / 2;
        if self.next == &raw const NO_ENTRY {
            let offset = at.checked_sub(self.base)?;
            let first = table.next(scan.restart(), table.byte_column(*bytes.get(at)?));
            if block.state(table, offset) != first {
                return None;
            }
            self.next = block.queue.entry(block.queue.seek(index_of(self.hint), offset));
        }
        Some(
            block
                .queue
                .start(index_of(self.next.addr()))
                .map_or(self.tail, |start| self.base + start),
        )
    }

    #[inline(never)]
    fn scan_block(
        &mut self,
        table: &Table,
        bytes: &[u8],
        at: usize,
        scan: ScanId,
        steps: &mut u64,
    ) -> bool {
        let (rest, driver) = (&bytes[at..], self.driver);
        let least = if self.block.is_some() { SHORT_BLOCK } else { WORTH_ALLOCATING };
        if driver == Driver::Token || table.width() == Width::U32 || rest.len() < least {
            self.due = if driver == Driver::Token { usize::MAX } else { bytes.len() };
            return false;
        }
        self.block.get_or_insert_with(|| Box::leak(Block::new()).into());
        let misses = core::mem::take(&mut self.misses) as usize;
        let Some(block) = self.block_mut() else { return false };
        if misses > block.queue.len() / 4 + 8 {
            self.pause = LONGEST_PAUSE.min(self.pause + 1);
            self.due = at.saturating_add(LONG_BLOCK << self.pause);
            return false;
        }
        let rest = &rest[..if rest.len() >= LONG_BLOCK { LONG_BLOCK } else { SHORT_BLOCK }];
        let scanned = block.record(table, rest, scan);
        block.enqueue(table, rest.len(), driver);
        *steps += scanned.steps as u64;
        if misses == 0 && self.tail == at {
            self.pause = 0;
        }
        (self.base, self.tail) = (at, at + scanned.tail);
        // Going back to a tail in the first half would scan most of the block again.
        self.due = if scanned.tail >= rest.len() / 2 { self.tail } else { at + rest.len() };
        true
    }

    #[inline]
    fn block_mut(&mut self) -> Option<&mut Block> {
        self.interrupt();
        // SAFETY: the block is owned, and `next` no longer points into it.
        self.block.map(|mut block| unsafe { block.as_mut() })
    }
}

impl Drop for Blocks {
    #[inline]
    fn drop(&mut self) {
        if let Some(block) = self.block {
            // SAFETY: the pointer came from `Box::leak`, and nothing uses it after this.
            drop(unsafe { Box::from_raw(block.as_ptr()) });
        }
    }
}

/// Has the compiler lay the calling branch out of the way.
#[cold]
#[inline]
fn unlikely() {}

/// Runs pass 1 alone, which the benchmark reports as the ceiling.
#[doc(hidden)]
pub fn first_pass(table: &Table, bytes: &[u8]) {
    let mut block = Block::new();
    let mut at = 0;
    while let Some(bytes) = bytes.get(at..at + LONG_BLOCK) {
        let tail = block.record(table, bytes, ScanId(0)).tail;
        at += if tail > 0 { tail } else { LONG_BLOCK };
        core::hint::black_box(&block);
    }
}
