//! A table in the form that walks fastest, at 512 bytes a state, or twice that for `u16` states.
//!
//! It has a row for each state and a column for each byte. A cell holds the next state in its high
//! half and the row's own state in its low half. So a step puts the input byte in place of the low
//! half and loads the cell with that index, and every second cell is two states ready to record.

#![allow(unsafe_code)]

use super::lanes::{Guesses, LANES, fetch_ahead, in_lanes};
use crate::table::cell::{Cell, Cells, Unaligned};
use crate::table::{Table, Width};
use crate::vector::{Baseline, Vector};
use alloc::vec::Vec;

pub struct Rows {
    /// Of a state, which is half a cell.
    pub(super) width: Width,
    /// At least 1, and above every state that a cell names.
    count: usize,
    cells: Vec<u8>,
}

impl Rows {
    /// This many take 1 MiB.
    pub const MOST_STATES: u32 = 1024;

    #[cold]
    #[cfg_attr(not(feature = "std"), expect(dead_code, reason = "there is no cache to keep them"))]
    pub fn new<C: Cell>(table: &Table) -> Self {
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

    /// Pass 1, four bytes of each lane at a time.
    #[inline(never)]
    pub fn walk<C: Cell, const LANE: usize>(
        &self,
        block: &[u8],
        guesses: Guesses,
        record: &mut [C],
    ) {
        assert!(self.width == C::WIDTH);
        let (bytes, record) = (block[..LANES * LANE].as_ptr(), record[..LANES * LANE].as_mut_ptr());
        let cells = self.cells.as_ptr();
        let mut lasts = guesses.map(|state| state.min(self.count - 1) << (8 * size_of::<C>()));
        // SAFETY: the block is longer than four bytes.
        let mut ahead = unsafe { (*(bytes as *const Unaligned<u32>)).0 };
        in_lanes!(lasts, LANE / 4, |cell, lane, offset| {
            if lane == 0 {
                fetch_ahead(block, 4 * LANES * offset);
            }
            let (at, mut four) = (lane * LANE + 4 * offset, u32::from_le(ahead));
            // Each lane's bytes are read a turn early, so that its steps do not wait for them.
            let next = if lane + 1 < LANES { at + LANE } else { 4 * offset + 4 };
            // SAFETY: the four bytes from `at` and from `next` are in the block, and so in the
            // record. Each cell names a state that has a row.
            unsafe {
                ahead = (*(bytes.wrapping_add(next) as *const Unaligned<u32>)).0;
                let cell = two_steps(cells, cell, &mut four, record.wrapping_add(at));
                two_steps(cells, cell, &mut four, record.wrapping_add(at + 2))
            }
        });
    }
}

/// Takes two of `bytes`, records the states after them, and returns the second cell.
///
/// # Safety
///
/// `cells` must be those of rows for `C`, `cell` must name a state that has a row, and `record` must
/// be valid for writing two states.
#[inline(always)]
unsafe fn two_steps<C: Cell>(
    cells: *const u8,
    cell: usize,
    bytes: &mut u32,
    record: *mut C,
) -> usize {
    // SAFETY: each index is a state times 256 plus a byte, and the caller answers for the rest.
    unsafe {
        if const { size_of::<C>() == 1 } {
            let cells = cells as *const Unaligned<u16>;
            let cell = u16::from_le((*cells.wrapping_add(Baseline.shift_in(cell, bytes))).0);
            let cell = (*cells.wrapping_add(Baseline.shift_in(cell as usize, bytes))).0;
            *(record as *mut _) = Unaligned(cell);
            u16::from_le(cell) as usize
        } else {
            let cells = cells as *const Unaligned<u32>;
            let cell = u32::from_le((*cells.wrapping_add(Baseline.shift_in(cell >> 8, bytes))).0);
            let cell =
                u32::from_le((*cells.wrapping_add(Baseline.shift_in(cell as usize >> 8, bytes))).0);
            let both = if cfg!(target_endian = "big") { cell.rotate_left(16) } else { cell };
            *(record as *mut _) = Unaligned(both);
            cell as usize
        }
    }
}
