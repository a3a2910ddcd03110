//! A block's memory, and the two passes that fill it.

use super::lanes::{self, LANES, Pairs};
use super::queue::Queue;
use super::seams::Seams;
use super::vector::{self, Job, Vector};
use super::{LONG_BLOCK, SHORT_BLOCK};
use crate::driver::Driver;
use crate::driver::cell::Cell;
use crate::state::ScanId;
use crate::table::{State, Table, Width};
use alloc::boxed::Box;

/// Building the table of pairs takes about as long as scanning this many long blocks saves.
const BLOCKS_BEFORE_PAIRS: usize = 4;

pub struct Block {
    /// The state after each byte. Narrow cells fill the first half.
    record: Record,
    pub queue: Queue,
    lessons: Lessons,
}

#[repr(align(64))]
struct Record([u16; LONG_BLOCK]);

/// What earlier blocks have shown about one table and its input.
struct Lessons {
    seams: Seams,
    long_blocks: usize,
    pairs: Option<Pairs>,
}

impl Lessons {
    const NONE: Self = Self { seams: Seams::NEW, long_blocks: 0, pairs: None };
}

/// Where a block's last token starts, and how many transitions the block took.
pub struct Scanned {
    pub tail: usize,
    pub steps: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Passes {
    First,
    Both,
}

impl Block {
    pub fn new() -> Box<Self> {
        let mut block = Box::<Self>::new_uninit();
        let pointer = block.as_mut_ptr();
        // SAFETY: the record and the queue are all integers, and an empty queue is all zero.
        // Building a block on the stack instead would need 70 KB there.
        unsafe {
            pointer.write_bytes(0, 1);
            (&raw mut (*pointer).lessons).write(Lessons::NONE);
            block.assume_init()
        }
    }

    /// Prepares for another table.
    pub fn forget(&mut self) {
        self.lessons = Lessons::NONE;
    }

    #[inline]
    pub fn state(&self, table: &Table, offset: usize) -> Option<State> {
        let cells = &self.record.0;
        Some(State(match table.width() {
            Width::U8 => cells.get(offset / 2)?.to_ne_bytes()[offset % 2].into(),
            _ => (*cells.get(offset)?).into(),
        }))
    }

    /// `bytes` is a long or a short block.
    pub fn scan(
        &mut self,
        table: &Table,
        bytes: &[u8],
        scan: ScanId,
        driver: Driver,
        passes: Passes,
    ) -> Scanned {
        vector::run(driver, Scan { block: self, table, bytes, scan, passes })
    }
}

struct Scan<'a> {
    block: &'a mut Block,
    table: &'a Table,
    bytes: &'a [u8],
    scan: ScanId,
    passes: Passes,
}

impl Job for Scan<'_> {
    type Output = Scanned;

    #[inline(always)]
    fn run(self, vector: impl Vector) -> Scanned {
        match self.table.width() {
            Width::U8 => self.both_passes::<u8>(vector),
            _ => self.both_passes::<u16>(vector),
        }
    }
}

impl Scan<'_> {
    #[inline(always)]
    fn both_passes<C: Cell>(self, vector: impl Vector) -> Scanned {
        const LONG: usize = LONG_BLOCK / LANES;
        const SHORT: usize = SHORT_BLOCK / LANES;
        let Self { block: Block { record, queue, lessons }, table, bytes, scan, passes } = self;
        let guesses = lessons.seams.guess::<C>(table, bytes, scan);
        match table.classes().filter(|_| size_of::<C>() == 1 && vector.has_byte_permutes()) {
            _ if bytes.len() < LONG_BLOCK => {
                lanes::direct::<C, SHORT>(table, bytes, guesses, record.cells())
            }
            None => lanes::direct::<C, LONG>(table, bytes, guesses, record.cells()),
            Some(classes) => {
                if lessons.long_blocks == BLOCKS_BEFORE_PAIRS {
                    lessons.pairs = Pairs::new(vector, table, classes);
                }
                lessons.long_blocks = lessons.long_blocks.saturating_add(1);
                match &lessons.pairs {
                    Some(pairs) => {
                        lanes::paired::<LONG>(vector, pairs, bytes, guesses, &mut record.0)
                    }
                    None => lanes::classified::<LONG>(
                        vector,
                        (table, classes),
                        bytes,
                        guesses,
                        queue.scratch(),
                        record.cells(),
                    ),
                }
            }
        }
        let record = &mut record.cells::<C>()[..bytes.len()];
        let steps = bytes.len() + lessons.seams.mend(table, bytes, guesses, record);
        let tail = if passes == Passes::Both { queue.fill(vector, table, record) } else { 0 };
        Scanned { tail, steps }
    }
}

impl Record {
    #[inline(always)]
    fn cells<C: Cell>(&mut self) -> &mut [C; LONG_BLOCK] {
        // SAFETY: a cell is `u8` or `u16`.
        unsafe { &mut *self.0.as_mut_ptr().cast() }
    }
}
