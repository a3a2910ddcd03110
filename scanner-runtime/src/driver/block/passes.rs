//! A block's memory, and the two passes that fill it.

use super::expanded::{Pairs, Spread};
use super::lanes::{self, Guesses, LANES};
use super::queue::Queue;
use super::seams::Seams;
use super::{LONG_BLOCK, SHORT_BLOCK};
use crate::driver::cell::Cell;
use crate::driver::record::{Record, at_least};
use crate::driver::vector::{self, Baseline, CHUNK, Job, Permutes, Vector};
use crate::driver::{Driver, IS_DEBUG};
use crate::state::ScanId;
use crate::table::{State, Table, Width};
use alloc::boxed::Box;

/// Building an expanded table takes about as long as it saves on this many long blocks.
const BLOCKS_BEFORE_EXPANDING: usize = 4;

#[repr(C, align(64))]
pub struct Block {
    record: Record<LONG_BLOCK>,
    pub queue: Queue,
    lessons: Lessons,
}

/// What earlier blocks have shown about one table and its input.
struct Lessons {
    seams: Seams,
    long_blocks: usize,
    pairs: Option<Pairs>,
    spread: Option<Spread>,
}

impl Lessons {
    const NONE: Self = Self { seams: Seams::NEW, long_blocks: 0, pairs: None, spread: None };

    /// Counts a long block, and tells whether it is the one to expand the table at.
    fn count_long_block(&mut self) -> bool {
        self.long_blocks = self.long_blocks.saturating_add(1);
        self.long_blocks == BLOCKS_BEFORE_EXPANDING + 1
    }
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
        // Building a block on the stack instead would need 90 KB there.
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
    pub fn state(&self, table: &Table, offset: usize) -> State {
        State(self.record.state(table, offset).into())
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

const LONG_LANE: usize = LONG_BLOCK / LANES;

impl Job for Scan<'_> {
    type Output = Scanned;

    #[inline(always)]
    fn run(self, vector: impl Vector) -> Scanned {
        match self.table.width() {
            Width::U8 => self.run_on::<u8>(vector),
            _ => self.run_on::<u16>(vector),
        }
    }

    #[inline(always)]
    fn run_with_permutes<P: Permutes>(mut self, vector: P) -> Scanned {
        let (table, bytes) = (self.table, self.bytes);
        let classes = match (table.classes(), table.width()) {
            (Some(classes), _) => classes,
            (None, Width::U8) => return vector::run(Driver::Portable, self),
            (None, _) => return self.run_on::<u16>(vector),
        };
        let Block { record, lessons, .. } = self.block;
        let guesses = lessons.seams.guess::<u8>(table, bytes, self.scan);
        let is_long = bytes.len() == LONG_BLOCK;
        if is_long && lessons.count_long_block() {
            lessons.pairs = Pairs::new(vector, table, classes);
            if lessons.pairs.is_none() && !P::TRANSLATES_QUICKLY {
                lessons.spread = Spread::new(table);
            }
        }
        match &lessons.pairs {
            Some(pairs) if is_long => {
                pairs.walk::<LONG_LANE>(vector, bytes, guesses, &mut record.0)
            }
            _ if is_long && P::TRANSLATES_QUICKLY => {
                let record = record.cells();
                lanes::classified::<LONG_LANE>(vector, (table, classes), bytes, guesses, record);
            }
            _ => self.walk::<u8>(guesses),
        }
        let scanned = self.mend::<u8>(guesses);
        if self.passes == Passes::Both {
            let Block { record, queue, .. } = self.block;
            queue.fill_with_permutes(vector, table, &record.cells()[..bytes.len()]);
        }
        scanned
    }
}

impl Scan<'_> {
    #[inline(always)]
    fn run_on<C: Cell>(mut self, vector: impl Vector) -> Scanned {
        let lessons = &mut self.block.lessons;
        let guesses = lessons.seams.guess::<C>(self.table, self.bytes, self.scan);
        // Without optimisation, widening the bytes costs more than looking up their classes.
        let gains = C::WIDTH == Width::U8 && !IS_DEBUG;
        if gains && self.bytes.len() == LONG_BLOCK && lessons.count_long_block() {
            lessons.spread = Spread::new(self.table);
        }
        self.walk::<C>(guesses);
        let scanned = self.mend::<C>(guesses);
        if self.passes == Passes::Both {
            let Block { record, queue, .. } = self.block;
            queue.fill(vector, self.table, &record.cells::<C>()[..self.bytes.len()]);
        }
        scanned
    }

    /// Pass 1 with no particular instructions.
    fn walk<C: Cell>(&mut self, guesses: Guesses) {
        const SHORT_LANE: usize = SHORT_BLOCK / LANES;
        let Self { block: Block { record, lessons, .. }, table, bytes, .. } = self;
        match (bytes.len(), &lessons.spread) {
            (LONG_BLOCK, Some(spread)) if C::WIDTH == Width::U8 => {
                spread.walk::<LONG_LANE>(bytes, guesses, record.cells());
            }
            (LONG_BLOCK, _) => lanes::direct::<C, LONG_LANE>(table, bytes, guesses, record.cells()),
            _ => lanes::direct::<C, SHORT_LANE>(table, bytes, guesses, record.cells()),
        }
    }

    #[inline(never)]
    fn mend<C: Cell>(&mut self, guesses: Guesses) -> Scanned {
        let Self { block, table, bytes, .. } = self;
        let record = &mut block.record.cells::<C>()[..bytes.len()];
        let steps = bytes.len() + block.lessons.seams.mend(table, bytes, guesses, record);
        let first_from = table.parts().first_from as u16;
        let tail = record.as_chunks().0.iter().enumerate().rev().find_map(|(index, chunk)| {
            Some(index * CHUNK + at_least(Baseline, chunk, first_from).checked_ilog2()? as usize)
        });
        Scanned { tail: tail.unwrap_or(0), steps }
    }
}
