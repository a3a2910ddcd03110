//! Passes most of a long comment or string with the widest vectors that the processor has.
//!
//! The code is plain, and the compiler vectorises it for each instruction set.

use super::interface::{InstructionSet, Job, Permutes, Vector};
use super::sizes::CHUNK;
use scanner_driver::vector::{ByteRange, contains, is_empty};
use scanner_driver::walk::Helper;

pub struct Widest;

impl Helper for Widest {
    #[inline(always)]
    fn pass_long_run(ranges: &[ByteRange], bytes: &[u8]) -> usize {
        // Unoptimised this is slower than the driver's loop, and a small device has no room for it.
        if cfg!(any(debug_assertions, not(feature = "alloc"))) {
            return 0;
        }
        pass(InstructionSet::DEFAULT, ranges, bytes)
    }
}

/// How many of the first `bytes` are in whole chunks that are within the first four `ranges`.
#[inline(never)]
pub fn pass(widest: InstructionSet, ranges: &[ByteRange], bytes: &[u8]) -> usize {
    super::run(widest, LongRun { ranges, bytes })
}

struct LongRun<'a> {
    ranges: &'a [ByteRange],
    bytes: &'a [u8],
}

impl Job for LongRun<'_> {
    type Output = usize;

    #[inline(always)]
    fn run(self, _: impl Vector) -> usize {
        match self.ranges {
            [a, b, ..] if is_empty(b) => count([a], self.bytes),
            [a, b, c, d, ..] if is_empty(d) => count([a, b, c], self.bytes),
            [a, b, c, d, ..] => count([a, b, c, d], self.bytes),
            _ => 0,
        }
    }

    #[inline(always)]
    fn run_with_permutes<P: Permutes>(self, vector: P) -> usize {
        self.run(vector)
    }
}

#[inline(always)]
fn count<const N: usize>(ranges: [&ByteRange; N], bytes: &[u8]) -> usize {
    let mut passed = 0;
    for chunk in bytes.as_chunks::<CHUNK>().0 {
        let mut are_within = true;
        for byte in chunk {
            let mut is_within = false;
            for range in ranges {
                is_within |= contains(range, *byte);
            }
            are_within &= is_within;
        }
        if !are_within {
            break;
        }
        passed += CHUNK;
    }
    passed
}
