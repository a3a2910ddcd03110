//! The block driver: when to scan a block, and how to get back into it.
//!
//! Every token in a block's record is a true run of the automaton from where it starts. So after an
//! unresolved token, a `bump` or a change of scan state, the record is good again from the first
//! token that starts at the lexer's position, in the state that the lexer would start it in.

mod lanes;
mod queue;
mod vector;

use super::Driver;
use super::cell::Cell;
use crate::state::ScanId;
use crate::table::{Action, RuleId, State, Table, Width};
use alloc::boxed::Box;
use lanes::LANES;
use queue::Queue;

/// Not a multiple of 512, so that the lanes fall in different sets of the cache.
const LONG_LANE: usize = 1088;
const SHORT_LANE: usize = 128;
const LONG_BLOCK: usize = LANES * LONG_LANE;
const SHORT_BLOCK: usize = LANES * SHORT_LANE;
/// A lexer that is made to take a few tokens should not pay for a block.
const WARM_UP: usize = 256;
const LONGEST_PAUSE: u8 = 6;

pub struct Blocks {
    /// `next..limit` are the queue's entries still to pop; `limit` is 0 while they are in doubt.
    /// It is above 0 only if there is a block, and never above the length of its queue.
    next: usize,
    limit: usize,
    /// The offset of the block in the input.
    base: usize,
    block: Option<Box<Block>>,
    /// Where the block's last, unfinished token starts in the input; 0 without a record.
    tail: usize,
    /// No block starts before this offset.
    due: usize,
    /// How often the token driver has had to step in since the block was scanned.
    misses: u32,
    /// Blocks of little use are followed by a pause, which doubles this many times.
    pause: u8,
    driver: Driver,
}

struct Block {
    /// The state after each byte. Narrow cells fill the first half.
    record: [u16; LONG_BLOCK],
    queue: Queue,
}

impl Blocks {
    #[inline]
    pub fn new() -> Self {
        let driver = Driver::Avx512;
        Self {
            next: 0,
            limit: 0,
            base: 0,
            block: None,
            tail: 0,
            due: WARM_UP,
            misses: 0,
            pause: 0,
            driver,
        }
    }

    /// For a clone that starts at `at`.
    pub fn fresh(&self, at: usize) -> Self {
        Self { due: at.saturating_add(WARM_UP), driver: self.driver, ..Self::new() }
    }

    /// The next queued token and its span, unless it is unresolved.
    #[inline(always)]
    pub fn pop(&mut self, table: &Table) -> Option<(RuleId, usize, usize)> {
        if self.next >= self.limit {
            return None;
        }
        // SAFETY: `limit` is above 0, so there is a block, and `next` is within its queue.
        let (block, (start, last)) = unsafe {
            let block = self.block.as_deref().unwrap_unchecked();
            (block, block.queue.entry_unchecked(self.next))
        };
        let action = if table.width() as u8 == Width::U8 as u8 {
            // SAFETY: queued offsets are within the record, and a table has at least 256 actions.
            unsafe {
                let state = *block.record.as_ptr().cast::<u8>().add(last);
                let action = table.parts().actions.as_ptr().cast::<u16>().add(state as usize);
                Action(u16::from_le(action.read_unaligned()))
            }
        } else {
            table.action(State(block.record[last] as u32))
        };
        let Some(rule) = action.rule() else { return None };
        self.next += 1;
        Some((rule, self.base + start, self.base + last + 1))
    }

    /// Whether [`resume`](Self::resume) could do anything at `at`.
    #[inline]
    pub fn is_relevant(&self, at: usize) -> bool {
        at < self.tail || at >= self.due
    }

    /// Makes the queue ready to pop the token after `at`, if it can. Returns where that token
    /// starts, which may be past text to drop, or else where the token driver should go on.
    pub fn resume(
        &mut self,
        table: &Table,
        bytes: &[u8],
        mut at: usize,
        scan: ScanId,
        steps: &mut u64,
    ) -> usize {
        loop {
            if at < self.tail {
                match self.rejoin(table, bytes, at, scan) {
                    Some(start) if start < self.tail => return start,
                    Some(tail) => at = tail,
                    None => {
                        self.misses = self.misses.saturating_add(1);
                        return at;
                    }
                }
            }
            if at < self.due || !self.scan_block(table, bytes, at, scan, steps) {
                return at;
            }
        }
    }

    /// Where the next queued token starts, or the tail, if the record holds from `at` on.
    #[inline]
    fn rejoin(&mut self, table: &Table, bytes: &[u8], at: usize, scan: ScanId) -> Option<usize> {
        let block = self.block.as_deref_mut()?;
        if self.limit == 0 {
            let offset = at.checked_sub(self.base)?;
            let recorded = match table.width() {
                Width::U8 => State((*block.cells::<u8>().get(offset)?).into()),
                _ => State((*block.record.get(offset)?).into()),
            };
            if recorded != table.next(scan.restart(), table.byte_column(*bytes.get(at)?)) {
                return None;
            }
            self.next = block.queue.seek(self.next, offset);
            self.limit = block.queue.len();
        }
        Some(block.queue.start(self.next).map_or(self.tail, |start| self.base + start))
    }

    fn scan_block(
        &mut self,
        table: &Table,
        bytes: &[u8],
        at: usize,
        scan: ScanId,
        steps: &mut u64,
    ) -> bool {
        self.limit = 0;
        let rest = &bytes[at..];
        if self.driver == Driver::Token || table.width() == Width::U32 || rest.len() < SHORT_BLOCK {
            self.due = if self.driver == Driver::Token { usize::MAX } else { bytes.len() };
            return false;
        }
        let block = self.block.get_or_insert_with(Block::new);
        if core::mem::take(&mut self.misses) as usize > block.queue.len() / 2 + 8 {
            self.pause = LONGEST_PAUSE.min(self.pause + 1);
            self.due = at.saturating_add(LONG_BLOCK << self.pause);
            return false;
        }
        let rest = &rest[..if rest.len() >= LONG_BLOCK { LONG_BLOCK } else { SHORT_BLOCK }];
        let tail = match table.width() {
            Width::U8 => block.scan::<u8>(table, rest, scan, self.driver, steps),
            _ => block.scan::<u16>(table, rest, scan, self.driver, steps),
        };
        (self.base, self.tail, self.next) = (at, at + tail, 0);
        // Going back to a tail in the first half would scan most of the block again.
        self.due = at + if tail >= rest.len() / 2 { tail } else { rest.len() };
        true
    }

    #[inline]
    pub fn interrupt(&mut self) {
        self.limit = 0;
    }

    /// Drops the record, and starts over at `at` as a new lexer would.
    #[inline]
    pub fn restart(&mut self, at: usize) {
        (self.limit, self.tail, self.due) = (0, 0, at.saturating_add(WARM_UP));
    }

    /// Follows a stream's buffer as it drops `count` bytes, leaving the lexer at `at`.
    pub fn shift(&mut self, count: usize, at: usize) {
        let due = if self.tail > count + at { at } else { self.due.saturating_sub(count) };
        (self.limit, self.tail, self.due) = (0, 0, due);
    }

    pub fn set_driver(&mut self, driver: Driver) {
        self.driver = driver;
    }
}

impl Block {
    fn new() -> Box<Self> {
        let mut block = Box::<Self>::new_uninit();
        // SAFETY: a block is all integers, for which zero is valid, and an empty queue is all zero.
        // Building it on the stack instead would need 50 KB there.
        unsafe {
            block.as_mut_ptr().write_bytes(0, 1);
            block.assume_init()
        }
    }

    #[inline(always)]
    fn cells<C: Cell>(&mut self) -> &mut [C; LONG_BLOCK] {
        record_cells(&mut self.record)
    }

    /// Runs both passes over a long or a short block, and returns where its last token starts.
    fn scan<C: Cell>(
        &mut self,
        table: &Table,
        bytes: &[u8],
        scan: ScanId,
        driver: Driver,
        steps: &mut u64,
    ) -> usize {
        let record = &mut record_cells::<C>(&mut self.record)[..bytes.len()];
        *steps += match bytes.len() {
            LONG_BLOCK => lanes::record::<C, LONG_LANE>(table, bytes, scan, record),
            _ => lanes::record::<C, SHORT_LANE>(table, bytes, scan, record),
        } as u64;
        vector::fill_queue(driver, table, record, &mut self.queue)
    }
}

#[inline(always)]
fn record_cells<C: Cell>(record: &mut [u16; LONG_BLOCK]) -> &mut [C; LONG_BLOCK] {
    const { assert!(size_of::<C>() <= size_of::<u16>()) };
    // SAFETY: cells are plain integers, and these are no larger or more aligned than `u16`.
    unsafe { &mut *record.as_mut_ptr().cast() }
}

/// Runs pass 1 alone over a table of `u8` cells, which the benchmark reports as the ceiling.
#[doc(hidden)]
pub fn first_pass(table: &Table, bytes: &[u8]) {
    let mut record = [0_u8; LONG_BLOCK];
    for block in bytes.chunks_exact(LONG_BLOCK) {
        lanes::record::<u8, LONG_LANE>(table, block, ScanId(0), &mut record);
        core::hint::black_box(&record);
    }
}
