//! The block walk: the tokens of several kilobytes at once, with no branch on the input.
//!
//! Pass 1 records the state after each byte, and pass 2 turns the record into a queue. Every token
//! in the record is a true run of the automaton from where it starts. So after a declined token, a
//! `bump` or a change of scan state, the record is good again from the first token that starts at
//! the lexer's position, in the state that the lexer would start it in.

mod actions;
mod lanes;
mod pack;
mod queue;
mod record;
mod seams;

use crate::base::scan_state::ScanId;
use crate::table::rows::Rows;
use crate::table::{DfaState, Table, Width};
use crate::vector::{self, Baseline, CHUNK, InstructionSet, Portable, Vector};
use alloc::vec::Vec;
use core::ops::Range;
use lanes::LANES;
use pack::Pack;
pub use queue::Queue;
use record::{Record, Recorded, at_least};
use seams::Seams;

/// A lane is not a multiple of 512 long, so that the lanes fall in different sets of the cache.
pub const LONG_BLOCK: usize = LANES * 1088;
pub const MIDDLE_BLOCK: usize = LANES * 360;
pub const SHORT_BLOCK: usize = LANES * 128;

/// Queues the tokens of a block, and returns the number of transitions made.
pub type BlockScan = fn(&mut Block, Order) -> usize;

/// Which block to scan, and how. It has one of the three lengths.
pub struct Order<'a> {
    pub table: &'a Table,
    pub bytes: &'a [u8],
    pub at: usize,
    pub length: usize,
    pub scan: ScanId,
    pub instructions: InstructionSet,
}

/// Its memory grows to fit the longest block so far.
#[derive(Default)]
pub struct Block {
    queue: Queue,
    /// Where the block starts in the input.
    base: usize,
    /// Where its last, unfinished token starts in the input; 0 without a record.
    tail: usize,
    record: Record,
    /// The block's text with stand-ins, if it needs them.
    copy: Vec<u8>,
    seams: Seams,
}

/// The tokens yet to be popped: the [`Action`](crate::table::Action) of each, and its span from `base`.
pub struct Queued<'q> {
    pub base: usize,
    pub actions: &'q [u16],
    pub starts: &'q [u16],
    pub ends: &'q [u16],
}

impl Block {
    /// Its spans count from the [`base`](Self::base).
    #[inline(always)]
    pub fn queue(&self) -> &Queue {
        &self.queue
    }

    #[inline]
    pub fn set_cursor(&mut self, cursor: usize) {
        self.queue.set_cursor(cursor);
    }

    /// Drops as many queued tokens as `take` took, and gives the span of the last.
    #[inline]
    pub fn drain(
        &mut self,
        table: &Table,
        take: impl FnOnce(Queued) -> usize,
    ) -> Option<Range<usize>> {
        let (base, [actions, starts, ends]) = (self.base, self.queue.rest(table));
        let last = take(Queued { base, actions, starts, ends }).checked_sub(1)?;
        let span = base + usize::from(starts[last])..base + usize::from(ends[last]);
        self.queue.pass(last + 1);
        Some(span)
    }

    #[inline(always)]
    pub fn base(&self) -> usize {
        self.base
    }

    #[inline]
    pub fn tail(&self) -> usize {
        self.tail
    }

    /// Closes the queue until the next [`rejoin`](Self::rejoin).
    #[inline]
    pub fn interrupt(&mut self) {
        self.queue.close();
    }

    /// Drops the record, because the text has moved.
    pub fn discard(&mut self) {
        self.interrupt();
        (self.base, self.tail) = (0, 0);
    }

    /// Where the next queued token starts, or the tail, if the record holds from `at` on.
    #[inline]
    pub fn rejoin(
        &mut self,
        table: &Table,
        bytes: &[u8],
        at: usize,
        scan: ScanId,
    ) -> Option<usize> {
        if !self.queue.is_open() {
            let offset = at.checked_sub(self.base).filter(|_| at < self.tail)?;
            let byte = match (*bytes.get(at)?, table.parts().stand_ins) {
                (0xC0.., Some(stand_ins)) => stand_ins.get(table, &bytes[at..]),
                (byte, _) => byte,
            };
            let first = table.next(DfaState::restart(scan), table.byte_column(byte));
            if self.record.state(table, offset)? != first {
                return None;
            }
            self.queue.open_at(offset);
        }
        Some(self.queue.next_start().map_or(self.tail, |start| self.base + start))
    }

    /// The way to scan with `table`. Chosen where that is a constant, it leaves the code for other
    /// widths of cell out of the binary.
    #[inline(always)]
    pub fn scan_for(table: &Table) -> Option<BlockScan> {
        match table.width() {
            Width::U8 => Some(Self::scan_narrow),
            Width::U16 => Some(Self::scan_wide),
            Width::U32 => None,
        }
    }

    /// These are not generic, so they are compiled with the runtime and not with each grammar.
    #[inline(never)]
    fn scan_narrow(&mut self, order: Order) -> usize {
        self.scan::<u8>(order)
    }

    #[inline(never)]
    fn scan_wide(&mut self, order: Order) -> usize {
        self.scan::<u16>(order)
    }

    fn scan<C: Recorded>(
        &mut self,
        Order { table, bytes, at, length, scan, instructions }: Order,
    ) -> usize {
        let mut copy = core::mem::take(&mut self.copy);
        let text = with_stand_ins(table, &bytes[at..], length, &mut copy);
        let (tail, steps) = self.first_pass::<C>(table, text, scan);
        let (record, queue) = (self.record.states::<C>(length), &mut self.queue);
        vector::run(instructions, Pack { table, record, queue });
        (self.base, self.tail, self.copy) = (at, at + tail, copy);
        steps
    }

    /// Returns where the last token starts, and the number of transitions made.
    fn first_pass<C: Recorded>(
        &mut self,
        table: &Table,
        text: &[u8],
        scan: ScanId,
    ) -> (usize, usize) {
        let (guesses, record) =
            (self.seams.guess(table, text, scan), self.record.states::<C>(text.len()));
        match text.len() {
            LONG_BLOCK => {
                // A program that scans only short inputs is spared the rows' memory.
                if table.parts().state_count <= Rows::MOST_STATES {
                    table.cache().build_rows::<C>(table);
                }
                lanes::walk::<C, { LONG_BLOCK / LANES }>(table, text, guesses, record);
            }
            MIDDLE_BLOCK => {
                lanes::walk::<C, { MIDDLE_BLOCK / LANES }>(table, text, guesses, record)
            }
            _ => lanes::walk::<C, { SHORT_BLOCK / LANES }>(table, text, guesses, record),
        }
        let steps = text.len() + self.seams.mend(table, text, guesses, record);
        let first_from = table.parts().first_from as u16;
        let tail = record.as_chunks().0.iter().enumerate().rev().find_map(|(index, chunk)| {
            Some(index * CHUNK + at_least(Baseline, chunk, first_from).checked_ilog2()? as usize)
        });
        (tail.unwrap_or(0), steps)
    }
}

/// The first `length` bytes of `rest`, or if need be a copy with a stand-in for each lead byte.
fn with_stand_ins<'a>(
    table: &Table,
    rest: &'a [u8],
    length: usize,
    copy: &'a mut Vec<u8>,
) -> &'a [u8] {
    let text = &rest[..length];
    let Some(stand_ins) = table.parts().stand_ins.filter(|_| !text.is_ascii()) else { return text };
    copy.clear();
    for (index, chunk) in text.as_chunks::<CHUNK>().0.iter().enumerate() {
        // Unoptimised, each vector instruction is a call.
        let mut leads = match cfg!(debug_assertions) {
            true => Portable.at_least(chunk, 0xC0),
            false => Baseline.at_least(chunk, 0xC0),
        };
        if leads != 0 && copy.is_empty() {
            copy.extend_from_slice(text);
        }
        while leads != 0 {
            let at = index * CHUNK + leads.trailing_zeros() as usize;
            copy[at] = stand_ins.get(table, &rest[at..]);
            leads &= leads - 1;
        }
    }
    if copy.is_empty() { text } else { copy }
}
