//! Skips the inside of a comment, a string or any other state that loops on itself.

use crate::table::State;
use crate::table::cell::{Cell, Cells, Masked};
use crate::vector::{Baseline, PIECE, Vector};

/// The offset of the first byte from `at` on that leads out of `state`.
#[inline(never)]
pub fn skip_run<C: Cell>(cells: &Cells<C>, state: Masked, bytes: &[u8], mut at: usize) -> usize {
    if let Some(exits) = cells.table.exits(State(state.get() as u32)) {
        while let Some(piece) = bytes[at..].first_chunk() {
            let passed = Baseline.before_exit(piece, exits);
            if passed < PIECE {
                at += passed;
                break;
            }
            at += PIECE;
        }
    }
    // No load here waits for another, so even this is several times as fast as walking.
    while at < bytes.len() && cells.next(state, bytes[at]).get() == state.get() {
        at += 1;
    }
    at
}
