//! When to scan a block rather than a token.
//!
//! A block costs by the byte, and the token walk by the token. So blocks begin once the token walk
//! has used a load of fuel on little text, and end when they hold few tokens or are often left. None is
//! much longer than the text that the lexer has got through, so one that stops has wasted little.

use super::Driver;
use super::gear::Mileage;
use super::seeking::Plan;
use crate::base::scan_state::ScanId;
use crate::table::Table;
use crate::vector::InstructionSet;
use crate::walk::block::{Block, BlockScan, LONG_BLOCK, MIDDLE_BLOCK, Order, Queued, SHORT_BLOCK};
use crate::walk::token::TOKEN_WORK;
use core::ops::Range;

/// A block takes this many bytes in the time of one step of the token walk.
const BYTES_PER_STEP: usize = if cfg!(debug_assertions) { 8 } else { 2 };
const WORTH_ALLOCATING: usize = 2 * SHORT_BLOCK;
/// Leaving a block and rejoining it loses what this many of its tokens gain.
const TOKENS_PER_DETOUR: usize = 16;
const LONGEST_PAUSE: u8 = 9;

/// How blocks are scanned, or `None` for a table that is too large for blocks.
pub type Blocks = Option<BlockScan>;

#[inline(always)]
pub fn blocks_for(table: &Table) -> Blocks {
    Block::scan_for(table)
}

#[derive(Default)]
pub struct Pace {
    block: Block,
    /// The length of the block in use, or 0 while the token walk has the scan.
    length: usize,
    /// How often that block has been left.
    detours: usize,
    /// How many blocks in a row have held few tokens. At each power of two from 4 on, and then now
    /// and again, the token walk gets another try.
    sparse_blocks: u8,
    /// How many blocks there have been with this table, as far as that matters.
    blocks: u8,
    /// Loads of fuel to go before blocks are tried again. It doubles with each of `failed_tries`.
    pause: u16,
    failed_tries: u8,
    driver: Driver,
    steps: u64,
}

impl Pace {
    pub fn is_worth_making(blocks: Blocks, rest: usize, mileage: Option<Mileage>) -> bool {
        rest >= WORTH_ALLOCATING && blocks.is_some() && mileage.is_some_and(is_dense)
    }

    #[inline(always)]
    pub fn block(&self) -> &Block {
        &self.block
    }

    #[inline]
    pub fn cursor(&self) -> Option<usize> {
        self.block.queue().cursor()
    }

    #[inline]
    pub fn set_cursor(&mut self, cursor: usize) {
        self.block.set_cursor(cursor);
    }

    #[inline]
    pub fn drain(
        &mut self,
        table: &Table,
        take: impl FnOnce(Queued) -> usize,
    ) -> Option<Range<usize>> {
        self.block.drain(table, take)
    }

    #[inline]
    pub fn interrupt(&mut self) {
        self.block.interrupt();
    }

    /// Drops the queued tokens before `at`. A callback that bumps tends to do so often, and this is
    /// much quicker than a new plan.
    #[inline]
    pub fn skip_to(&mut self, table: &Table, bytes: &[u8], at: usize, scan: ScanId) {
        self.detours += 1;
        self.interrupt();
        self.block.rejoin(table, bytes, at, scan);
    }

    pub fn plan(
        &mut self,
        blocks: Blocks,
        table: &Table,
        bytes: &[u8],
        mut at: usize,
        scan: ScanId,
        mileage: Option<Mileage>,
    ) -> Plan {
        if self.length == 0 {
            self.count(mileage.map_or(0, |mileage| mileage.work));
            if self.driver == Driver::Matcher {
                return Plan::Match(at);
            }
            if !self.should_begin(mileage) || !self.scan(blocks, table, bytes, at, scan) {
                return Plan::Walk(at);
            }
        }
        loop {
            let was_open = self.block.queue().is_open();
            match self.block.rejoin(table, bytes, at, scan) {
                Some(start) if start == self.block.tail() => at = start,
                Some(_) if !was_open => {
                    self.detours += 1;
                    return Plan::Pop;
                }
                Some(declined) => return self.detour(declined),
                None if (self.block.base()..self.block.tail()).contains(&at) => {
                    return self.detour(at);
                }
                None => {}
            }
            self.interrupt();
            if !self.should_go_on(at) || !self.scan(blocks, table, bytes, at, scan) {
                self.length = 0;
                return Plan::Walk(at);
            }
        }
    }

    /// Prepares for another table. One `morph` is likely to be followed by more, which waste blocks.
    pub fn start_over(&mut self) {
        if self.blocks > 0 {
            let Self { driver, steps, failed_tries, .. } = *self;
            *self = Self { driver, steps, failed_tries, ..Self::default() };
            if driver == Driver::Adaptive {
                self.put_off();
            }
        }
    }

    /// Follows a stream's buffer as it drops bytes.
    pub fn shift(&mut self) {
        self.block.discard();
        self.length = 0;
    }

    pub fn set_driver(&mut self, driver: Driver) {
        self.driver = driver;
    }

    pub fn count(&mut self, steps: usize) {
        self.steps += steps as u64;
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    fn detour(&mut self, at: usize) -> Plan {
        self.detours += 1;
        self.interrupt();
        Plan::WalkOneToken(at)
    }

    fn put_off(&mut self) {
        self.failed_tries = LONGEST_PAUSE.min(self.failed_tries + 1);
        self.pause = 2 << self.failed_tries;
    }

    fn should_begin(&mut self, mileage: Option<Mileage>) -> bool {
        match self.driver {
            Driver::Matcher | Driver::Token => false,
            _ if self.pause > 0 => {
                self.pause -= u16::from(mileage.is_some());
                false
            }
            Driver::Adaptive if mileage.is_some_and(is_dense) => true,
            Driver::Adaptive => {
                self.sparse_blocks = 0;
                false
            }
            // Even a pinned block must be paid for by some work, or rewinding could be quadratic.
            _ => mileage.is_some() || self.blocks == 0,
        }
    }

    /// Whether the block that ends before `at` was of enough use for another to follow.
    fn should_go_on(&mut self, at: usize) -> bool {
        let tokens = self.block.queue().len();
        let is_adaptive = self.driver == Driver::Adaptive;
        if self.detours > tokens / if is_adaptive { TOKENS_PER_DETOUR } else { 1 } + 8 {
            self.put_off();
            return false;
        }
        self.failed_tries = 0;
        let is_sparse =
            is_adaptive && !is_dense(Mileage { work: tokens * TOKEN_WORK, bytes: self.length });
        self.sparse_blocks = if is_sparse { self.sparse_blocks % 128 + 1 } else { 0 };
        let is_trial_due = self.sparse_blocks >= 4 && self.sparse_blocks.is_power_of_two();
        // Going on from the first half would scan most of the block again.
        !is_trial_due && at >= self.block.base() + self.length / 2
    }

    fn scan(
        &mut self,
        blocks: Blocks,
        table: &Table,
        bytes: &[u8],
        at: usize,
        scan: ScanId,
    ) -> bool {
        let rest = bytes.len() - at;
        let Some(scan_block) = blocks.filter(|_| rest >= SHORT_BLOCK) else { return false };
        let instructions = match self.driver {
            Driver::Portable => InstructionSet::Portable,
            Driver::Sse2 => InstructionSet::Sse2,
            Driver::Avx2 => InstructionSet::Avx2,
            Driver::Avx512 => InstructionSet::Avx512,
            _ => InstructionSet::DEFAULT,
        };
        self.length = match self.blocks {
            3.. if rest >= LONG_BLOCK => LONG_BLOCK,
            2.. if rest >= MIDDLE_BLOCK => MIDDLE_BLOCK,
            _ => SHORT_BLOCK,
        };
        (self.detours, self.blocks) = (0, self.blocks.saturating_add(1));
        let steps = scan_block(
            &mut self.block,
            Order { table, bytes, at, length: self.length, scan, instructions },
        );
        self.count(steps);
        true
    }
}

fn is_dense(Mileage { work, bytes }: Mileage) -> bool {
    bytes <= work * BYTES_PER_STEP
}
