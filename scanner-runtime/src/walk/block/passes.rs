//! A block's memory, and the two passes that fill it.

#![allow(unsafe_code)]

use super::lanes::{self, Guesses, LANES};
use super::queue::Queue;
use super::rows::Rows;
use super::seams::Seams;
use super::{LONG_BLOCK, SHORT_BLOCK};
use crate::base::state::ScanId;
use crate::engine::cursor::Driver;
use crate::table::cell::Cell;
use crate::table::{State, Table, Width};
use crate::vector::{self, Baseline, CHUNK, Job, Permutes, Vector};
use crate::walk::record::{Record, at_least};
use alloc::boxed::Box;

#[repr(C, align(64))]
pub struct Block {
    record: Record<LONG_BLOCK>,
    pub queue: Queue,
    seams: Seams,
}

/// Where a block's last token starts, and how many transitions the block took.
pub struct Scanned {
    pub tail: usize,
    pub steps: usize,
}

impl Block {
    pub fn new() -> Box<Self> {
        let mut block = Box::<Self>::new_uninit();
        let pointer = block.as_mut_ptr();
        // SAFETY: the record, an empty queue and new seams are valid as all zero. Building a block
        // on the stack instead would need 90 KB there.
        unsafe {
            pointer.write_bytes(0, 1);
            block.assume_init()
        }
    }

    /// Prepares for another table.
    pub fn forget(&mut self) {
        self.seams = Seams::NEW;
    }

    #[inline]
    pub fn state(&self, table: &Table, offset: usize) -> State {
        State(self.record.state(table, offset).into())
    }

    /// Pass 1. `bytes` is a long or a short block.
    pub fn record(&mut self, table: &Table, bytes: &[u8], scan: ScanId) -> Scanned {
        match table.width() {
            Width::U8 => self.record_cells::<u8>(table, bytes, scan),
            _ => self.record_cells::<u16>(table, bytes, scan),
        }
    }

    /// Pass 2, over the `length` bytes recorded.
    pub fn enqueue(&mut self, table: &Table, length: usize, driver: Driver) {
        vector::run(driver, Enqueue { block: self, table, length });
    }

    fn record_cells<C: Cell>(&mut self, table: &Table, bytes: &[u8], scan: ScanId) -> Scanned {
        let guesses = self.seams.guess(table, bytes, scan);
        if bytes.len() == LONG_BLOCK {
            self.walk::<C, { LONG_BLOCK / LANES }>(table, bytes, guesses);
        } else {
            self.walk::<C, { SHORT_BLOCK / LANES }>(table, bytes, guesses);
        }
        let record = &mut self.record.cells::<C>()[..bytes.len()];
        let steps = bytes.len() + self.seams.mend(table, bytes, guesses, record);
        let first_from = table.parts().first_from as u16;
        let tail = record.as_chunks().0.iter().enumerate().rev().find_map(|(index, chunk)| {
            Some(index * CHUNK + at_least(Baseline, chunk, first_from).checked_ilog2()? as usize)
        });
        Scanned { tail: tail.unwrap_or(0), steps }
    }

    fn walk<C: Cell, const LANE: usize>(&mut self, table: &Table, bytes: &[u8], guesses: Guesses) {
        // A program that scans only short inputs is spared the rows' memory.
        if LANES * LANE == LONG_BLOCK && table.parts().state_count <= Rows::MOST_STATES {
            table.cache().build_rows::<C>(table);
        }
        match table.cache().rows().filter(|rows| rows.width == C::WIDTH) {
            Some(rows) => rows.walk::<C, LANE>(bytes, guesses, self.record.cells()),
            None => lanes::direct::<C, LANE>(table, bytes, guesses, self.record.cells()),
        }
    }
}

struct Enqueue<'a> {
    block: &'a mut Block,
    table: &'a Table,
    length: usize,
}

impl Job for Enqueue<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self, vector: impl Vector) {
        let Self { block: Block { record, queue, .. }, table, length } = self;
        match table.width() {
            Width::U8 => queue.fill(vector, table, &record.cells::<u8>()[..length]),
            _ => queue.fill(vector, table, &record.cells::<u16>()[..length]),
        }
    }

    #[inline(always)]
    fn run_with_permutes<P: Permutes>(self, vector: P) {
        let Self { block: Block { record, queue, .. }, table, length } = self;
        match table.width() {
            Width::U8 => queue.fill_with_permutes(vector, table, &record.cells::<u8>()[..length]),
            _ => queue.fill_with_permutes(vector, table, &record.cells::<u16>()[..length]),
        }
    }
}
