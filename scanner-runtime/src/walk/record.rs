//! The states that a walk passed through, and the bit masks that show the tokens among them.

#![allow(unsafe_code)]

use super::runs::skip_run;
use crate::table::cell::{Cell, Cells};
use crate::table::{State, Table, Width};
use crate::vector::{CHUNK, Vector, WORDS};

/// The state after each of `N` bytes. Cells of `u8` fill the first half.
pub struct Record<const N: usize>(pub [u16; N]);

impl<const N: usize> Record<N> {
    #[inline(always)]
    pub fn cells<C: Cell>(&mut self) -> &mut [C; N] {
        // SAFETY: a cell is `u8` or `u16`.
        unsafe { &mut *(self as *mut Self as *mut [C; N]) }
    }

    #[inline(always)]
    pub fn state(&self, table: &Table, offset: usize) -> u16 {
        if table.width() as u8 == Width::U8 as u8 {
            // SAFETY: the record is at least `N` plain bytes.
            (unsafe { &*(self as *const Self as *const [u8; N]) })[offset] as u16
        } else {
            self.0[offset]
        }
    }
}

/// A chunk of a record, at its own width.
pub enum Chunk<'r> {
    Narrow(&'r [u8; CHUNK]),
    #[cfg_attr(not(feature = "alloc"), expect(dead_code, reason = "only blocks read it"))]
    Wide(&'r [[u16; WORDS]; 2]),
}

impl<'r> Chunk<'r> {
    #[inline(always)]
    pub fn of<C: Cell>(states: &'r [C; CHUNK]) -> Self {
        // SAFETY: a cell is `u8` or `u16`.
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
pub fn at_least<C: Cell>(vector: impl Vector, states: &[C; CHUNK], bound: u16) -> u64 {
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
pub fn mend<C: Cell>(cells: &Cells<C>, bytes: &[u8], mut at: usize, record: &mut [C]) -> usize {
    /// Most walks meet the record sooner, and looking for a run would only cost them a branch.
    const RUN_AFTER: usize = 8;
    let mut state = cells.state(record[at - 1].widen());
    // In a comment or a string, a run is likely from the start.
    let has_few_exits = cells.table.exits(State(state.get() as u32)).is_some();
    let runs_from = if has_few_exits { at } else { at + RUN_AFTER };
    while at < bytes.len() {
        let next = cells.next(state, bytes[at]);
        if record[at] == C::narrow(next.get()) {
            break;
        }
        if at >= runs_from && next.get() == state.get() {
            let end = skip_run(cells, state, bytes, at);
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
