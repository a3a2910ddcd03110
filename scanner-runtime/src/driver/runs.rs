//! Skips the inside of a comment, a string or any other state that loops on itself.

use super::cell::{Cell, Cells, Masked};
use crate::table::{Exits, State};

const LOW_BITS: u64 = 0x0101_0101_0101_0101;
const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

/// The offset of the first byte from `at` on that leads out of `state`.
#[inline(never)]
pub fn skip_run<C: Cell>(cells: &Cells<C>, state: Masked, bytes: &[u8], mut at: usize) -> usize {
    if let Some(exits) = cells.table.exits(State(state.get() as u32)) {
        for &word in bytes[at..].as_chunks().0 {
            let found = find(exits, u64::from_le_bytes(word));
            if found != 0 {
                at += found.trailing_zeros() as usize / 8;
                break;
            }
            at += 8;
        }
    }
    // No load here waits for another, so even this is several times as fast as walking.
    while at < bytes.len() && cells.next(state, bytes[at]).get() == state.get() {
        at += 1;
    }
    at
}

/// Sets the high bit of the first byte that may be an exit, and of none before it.
#[inline(always)]
fn find(Exits { bytes: [a, b, c], below }: Exits, word: u64) -> u64 {
    let less = |word: u64, bound: u8| word.wrapping_sub(LOW_BITS * bound as u64) & !word;
    let equal = |byte: u8| less(word ^ (LOW_BITS * byte as u64), 1);
    (equal(a) | equal(b) | equal(c) | less(word, below)) & HIGH_BITS
}
