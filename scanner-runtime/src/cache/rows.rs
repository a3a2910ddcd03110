//! A table in the form that walks fastest, at 512 bytes a state, or twice that for `u16` states.
//!
//! It has a row for each state and a column for each byte. A cell holds the next state in its high
//! half and the row's own state in its low half. So a step puts the input byte in place of the low
//! half and loads the cell with that index, and every second cell is two states ready to record.

#![cfg_attr(not(feature = "forbid_unsafe"), allow(unsafe_code))]

use crate::vector::{Baseline, Vector};
use alloc::vec::Vec;
use core::marker::PhantomData;
use scanner_driver::raw::Integers;
use scanner_driver::table::{StateCell, Width};
use scanner_driver::trusted;

pub(crate) struct Rows {
    /// Of a state, which is half a cell.
    pub width: Width,
    /// At least 1, and above every state that a cell names.
    count: usize,
    cells: Vec<u8>,
}

impl Rows {
    /// This many take 1 MiB.
    pub const MOST_STATES: u32 = 1024;

    /// The rows of `count` states, where `next` gives the state after a state and a byte.
    #[cold]
    pub fn new<C: StateCell>(count: usize, next: impl Fn(usize, u8) -> usize) -> Self {
        assert!(count > 0);
        let mut cells = alloc::vec![0; count * 256 * 2 * size_of::<C>()];
        for (state, row) in cells.chunks_exact_mut(256 * 2 * size_of::<C>()).enumerate() {
            for (byte, cell) in row.chunks_exact_mut(2 * size_of::<C>()).enumerate() {
                let next = next(state, byte as u8).min(count - 1);
                let both = (next << (8 * size_of::<C>()) | state) as u32;
                cell.copy_from_slice(&both.to_le_bytes()[..2 * size_of::<C>()]);
            }
        }
        Self { width: C::WIDTH, count, cells }
    }

    /// A walk that is in `state`, through cells that must be `C`.
    #[inline(always)]
    pub fn start<C: StateCell>(&self, state: usize) -> RowWalk<'_, C> {
        assert!(self.width as usize == size_of::<C>());
        let cell = state.min(self.count - 1) << (8 * size_of::<C>());
        RowWalk { cells: &self.cells, cell, width: PhantomData }
    }
}

/// A place in the rows. Its cell always names a state that has a row.
#[derive(Clone, Copy)]
pub(crate) struct RowWalk<'r, C> {
    cells: &'r [u8],
    cell: usize,
    width: PhantomData<C>,
}

impl<C: StateCell> RowWalk<'_, C> {
    /// Takes the low two of `bytes`, and records the states after them.
    #[inline(always)]
    pub fn two_steps(&mut self, bytes: &mut u32, record: &mut [C; 2]) {
        // SAFETY: each index is a state that has a row, times 256, plus a byte.
        let cell = trusted!(unsafe {
            if const { size_of::<C>() == 1 } {
                let cells = Integers::new(self.cells);
                let cell = u16::from_le(cells.get(0, Baseline.shift_in(self.cell, bytes)));
                u16::from_le(cells.get(0, Baseline.shift_in(cell as usize, bytes))) as usize
            } else {
                let cells = Integers::new(self.cells);
                let cell = u32::from_le(cells.get(0, Baseline.shift_in(self.cell >> 8, bytes)));
                u32::from_le(cells.get(0, Baseline.shift_in(cell as usize >> 8, bytes))) as usize
            }
        });
        // Optimised, this is one store.
        *record = [C::narrow(cell), C::narrow(cell >> const { 8 * size_of::<C>() })];
        self.cell = cell;
    }
}
