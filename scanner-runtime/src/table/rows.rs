//! A table in the form that walks fastest, at 512 bytes a state, or twice that for `u16` states.
//!
//! It has a row for each state and a column for each byte. A cell holds the next state in its high
//! half and the row's own state in its low half. So a step puts the input byte in place of the low
//! half and loads the cell with that index, and every second cell is two states ready to record.

#![allow(unsafe_code)]

use super::cells::{Cells, StateWord};
use super::{Table, Width};
use crate::vector::{Baseline, Unaligned, Vector};
use alloc::vec::Vec;
use core::marker::PhantomData;

pub struct Rows {
    /// Of a state, which is half a cell.
    pub width: Width,
    /// At least 1, and above every state that a cell names.
    count: usize,
    cells: Vec<u8>,
}

impl Rows {
    /// This many take 1 MiB.
    pub const MOST_STATES: u32 = 1024;

    #[cold]
    #[cfg_attr(not(feature = "std"), expect(dead_code, reason = "there is no cache to keep them"))]
    pub fn new<C: StateWord>(table: &Table) -> Self {
        let (source, count) = (Cells::<C>::new(table), table.parts().state_count as usize);
        let mut cells = alloc::vec![0; count * 256 * 2 * size_of::<C>()];
        for (state, row) in cells.chunks_exact_mut(256 * 2 * size_of::<C>()).enumerate() {
            for (byte, cell) in row.chunks_exact_mut(2 * size_of::<C>()).enumerate() {
                let next = source.next(source.state(state), byte as u8).get().min(count - 1);
                let both = (next << (8 * size_of::<C>()) | state) as u32;
                cell.copy_from_slice(&both.to_le_bytes()[..2 * size_of::<C>()]);
            }
        }
        Self { width: C::WIDTH, count, cells }
    }

    /// A walk that is in `state`, through cells that must be `C`.
    #[inline(always)]
    pub fn start<C: StateWord>(&self, state: usize) -> RowWalk<'_, C> {
        assert!(self.width as u8 == C::WIDTH as u8);
        let cell = state.min(self.count - 1) << (8 * size_of::<C>());
        RowWalk { cells: self.cells.as_ptr(), cell, rows: PhantomData }
    }
}

/// A place in the rows. Its cell always names a state that has a row.
#[derive(Clone, Copy)]
pub struct RowWalk<'r, C> {
    cells: *const u8,
    cell: usize,
    rows: PhantomData<(&'r Rows, C)>,
}

impl<C: StateWord> RowWalk<'_, C> {
    /// Takes the low two of `bytes`, and records the states after them.
    #[inline(always)]
    pub fn two_steps(&mut self, bytes: &mut u32, record: &mut [C; 2]) {
        let record = record as *mut [C; 2];
        // SAFETY: each index is a state that has a row, times 256, plus a byte. A cell is as large
        // as the two states that it is written over.
        unsafe {
            if const { size_of::<C>() == 1 } {
                let cells = self.cells as *const Unaligned<u16>;
                let cell =
                    u16::from_le((*cells.wrapping_add(Baseline.shift_in(self.cell, bytes))).0);
                let cell = (*cells.wrapping_add(Baseline.shift_in(cell as usize, bytes))).0;
                *(record as *mut _) = Unaligned(cell);
                self.cell = u16::from_le(cell) as usize;
            } else {
                let cells = self.cells as *const Unaligned<u32>;
                let cell =
                    u32::from_le((*cells.wrapping_add(Baseline.shift_in(self.cell >> 8, bytes))).0);
                let cell = u32::from_le(
                    (*cells.wrapping_add(Baseline.shift_in(cell as usize >> 8, bytes))).0,
                );
                let both = if cfg!(target_endian = "big") { cell.rotate_left(16) } else { cell };
                *(record as *mut _) = Unaligned(both);
                self.cell = cell as usize;
            }
        }
    }
}
