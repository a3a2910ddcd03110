//! Passes most of a long comment or string with the widest vectors that the processor has.
//!
//! The code is plain, and the compiler vectorises it for each instruction set.

use super::interface::{InstructionSet, Job, Permutes, Vector};
use super::sizes::CHUNK;
use scanner_driver::table::{DfaState, Table};
use scanner_driver::vector::{ByteRange, IS_ACCELERATED, contains, is_empty};
use scanner_driver::walk::Helper;

pub struct Widest;

impl Helper for Widest {
    #[inline(always)]
    fn pass_long_run(table: &Table, state: DfaState, bytes: &[u8]) -> usize {
        // Without vectors or optimisation this is slower than the driver's loop, and a small device has
        // no room for it.
        if !IS_ACCELERATED || cfg!(any(debug_assertions, not(feature = "alloc"))) {
            return 0;
        }
        pass(table, state, bytes)
    }
}

#[inline(never)]
fn pass(table: &Table, state: DfaState, bytes: &[u8]) -> usize {
    let Some(ranges) = table.run(state.0 as usize) else { return 0 };
    let comes_back = |[first, second]: [u8; 2]| {
        let between = table.next(state, table.byte_column(first));
        let is_inner = table.parts().scan_count <= between.0 && !table.is_first(between);
        is_inner && table.next(between, table.byte_column(second)) == state
    };
    super::run(InstructionSet::DEFAULT, LongRun { ranges, comes_back, bytes })
}

/// Counts the first `bytes` that are within `ranges` or in a pair that `comes_back`, such as an escape.
/// It stops where no whole chunk is left.
pub struct LongRun<'a, F> {
    pub ranges: &'a [ByteRange; 4],
    pub comes_back: F,
    pub bytes: &'a [u8],
}

impl<F: Fn([u8; 2]) -> bool> Job for LongRun<'_, F> {
    type Output = usize;

    #[inline(always)]
    fn run(self, vector: impl Vector) -> usize {
        match self.ranges {
            [a, b, ..] if is_empty(b) => self.count(vector, [a]),
            [a, b, c, d] if is_empty(d) => self.count(vector, [a, b, c]),
            [a, b, c, d] => self.count(vector, [a, b, c, d]),
        }
    }

    #[inline(always)]
    fn run_with_permutes<P: Permutes>(self, vector: P) -> usize {
        self.run(vector)
    }
}

impl<F: Fn([u8; 2]) -> bool> LongRun<'_, F> {
    #[inline(always)]
    fn count<const N: usize>(&self, vector: impl Vector, ranges: [&ByteRange; N]) -> usize {
        // `carry` is 1 if a chunk's first byte ends a pair.
        let (mut passed, mut carry) = (0, 0);
        for chunk in self.bytes.as_chunks::<CHUNK>().0 {
            let mut flags = [0; CHUNK];
            for (flag, &byte) in flags.iter_mut().zip(chunk) {
                for range in ranges {
                    *flag |= if contains(range, byte) { 0xFF } else { 0 };
                }
            }
            let mut stops = !(vector.at_least(&flags, 0x80) | core::mem::take(&mut carry));
            while stops != 0 {
                let index = stops.trailing_zeros() as usize;
                let pair = self.bytes[passed + index..].first_chunk();
                if !pair.is_some_and(|&pair| (self.comes_back)(pair)) {
                    return passed + index;
                }
                (stops, carry) = (stops & !(0b11 << index), u64::from(index == CHUNK - 1));
            }
            passed += CHUNK;
        }
        passed + carry as usize
    }
}
