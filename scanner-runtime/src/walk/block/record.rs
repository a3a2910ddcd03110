//! The states that a walk passed through, and the bit masks that show the tokens among them.

#![allow(unsafe_code)]

use crate::table::cells::{Cells, Masked, StateWord};
use crate::table::{DfaState, Table, Width};
use crate::vector::{CHUNK, PIECE, Vector, WORDS};
use crate::walk::runs;
use alloc::vec::Vec;
use core::slice;

/// The state after each byte of a block, at the width of the table's cells.
#[derive(Default)]
pub struct Record(Vec<u16>);

impl Record {
    #[inline]
    pub fn states<C: StateWord>(&mut self, length: usize) -> &mut [C] {
        let words = (length * size_of::<C>()).div_ceil(2);
        if self.0.len() < words {
            self.0.resize(words, 0);
        }
        // SAFETY: `C` is `u8` or `u16`, and the words hold `length` of them.
        unsafe { slice::from_raw_parts_mut(self.0.as_mut_ptr().cast(), length) }
    }

    #[inline]
    pub fn state(&self, table: &Table, offset: usize) -> Option<DfaState> {
        Some(DfaState(match table.width() {
            Width::U8 => self.0.get(offset / 2)?.to_ne_bytes()[offset % 2].into(),
            _ => (*self.0.get(offset)?).into(),
        }))
    }
}

/// A chunk of a record, at its own width.
pub enum Chunk<'r> {
    Narrow(&'r [u8; CHUNK]),
    Wide(&'r [[u16; WORDS]; 2]),
}

impl<'r> Chunk<'r> {
    #[inline(always)]
    pub fn of<C: StateWord>(states: &'r [C; CHUNK]) -> Self {
        // SAFETY: `C` is `u8` or `u16`.
        unsafe {
            if const { size_of::<C>() == 1 } {
                Self::Narrow(&*(states as *const _ as *const _))
            } else {
                Self::Wide(&*(states as *const _ as *const _))
            }
        }
    }
}

/// Bit `i` is set if `states[i] >= bound`.
#[inline(always)]
pub fn at_least<C: StateWord>(vector: impl Vector, states: &[C; CHUNK], bound: u16) -> u64 {
    if let Chunk::Narrow(states) = Chunk::of(states) {
        return vector.at_least(states, bound as u8);
    }
    let mut flags = [0; CHUNK];
    for (flag, state) in flags.iter_mut().zip(states) {
        *flag = (state.widen() as u16 >= bound) as u8;
    }
    vector.at_least(&flags, 1)
}

/// Walks on from the state before `at`, overwriting `record` until the two meet. Returns where.
#[inline]
pub fn mend<C: StateWord>(
    cells: &Cells<C>,
    bytes: &[u8],
    mut at: usize,
    record: &mut [C],
) -> usize {
    /// Most walks meet the record sooner, and looking for a run would only cost them a branch.
    const RUN_AFTER: usize = 8;
    let mut state = cells.state(record[at - 1].widen());
    // In a comment or a string, a run is likely from the start.
    let has_few_exits = cells.table.run(state.get()).is_some_and(|ranges| {
        ranges.iter().map(|range| usize::from(127_u8.wrapping_sub(range[PIECE]))).sum::<usize>()
            > 200
    });
    let runs_from = if has_few_exits { at } else { at + RUN_AFTER };
    while at < bytes.len() {
        let next = cells.next(state, bytes[at]);
        if record[at] == C::narrow(next.get()) {
            break;
        }
        if at >= runs_from && next.get() == state.get() {
            let end = skip_run(cells, state, bytes, at + 1);
            record[at..end].fill(C::narrow(state.get()));
            at = end;
        } else {
            record[at] = C::narrow(next.get());
            at += 1;
        }
        state = next;
    }
    at
}

/// Out of line, since most mends never get to it.
#[inline(never)]
fn skip_run<C: StateWord>(cells: &Cells<C>, state: Masked, bytes: &[u8], at: usize) -> usize {
    runs::skip_run(cells, state, bytes, at)
}
