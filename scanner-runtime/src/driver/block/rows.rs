//! A table of `u8` cells in the form that walks fastest, at 512 bytes a state.
//!
//! It has a row for each state and a column for each byte. A cell holds the next state in its high
//! byte and the row's own state in its low byte. So a step puts the input byte in place of the low
//! byte and loads the cell with that index, and every second cell is two states ready to record.

use super::lanes::{Guesses, LANES, fetch_ahead, in_lanes};
use crate::driver::cell::Unaligned;
use crate::driver::vector::{Baseline, Vector};
use crate::table::Table;
use alloc::vec::Vec;

/// There is a row for state 0, and for every state that a cell names.
pub struct Rows(Vec<u16>);

impl Rows {
    #[cold]
    #[cfg_attr(not(feature = "std"), expect(dead_code, reason = "there is no cache to keep them"))]
    pub fn new(table: &Table) -> Self {
        let count = table.parts().state_count.clamp(1, 256) as usize;
        let mut cells = alloc::vec![0; 256 * count];
        let columns: [usize; 256] =
            core::array::from_fn(|byte| table.byte_column(byte as u8).0 as usize);
        for (state, row) in cells.as_chunks_mut::<256>().0.iter_mut().enumerate() {
            let from_state = &table.parts().cells[state..];
            for (cell, &column) in row.iter_mut().zip(&columns) {
                *cell =
                    u16::from_le_bytes([state as u8, from_state[column].min((count - 1) as u8)]);
            }
        }
        Self(cells)
    }

    /// Pass 1, four bytes of each lane at a time.
    #[inline(never)]
    pub fn walk<const LANE: usize>(&self, block: &[u8], guesses: Guesses, record: &mut [u8]) {
        let (bytes, record) = (block[..LANES * LANE].as_ptr(), record[..LANES * LANE].as_mut_ptr());
        let cells = self.0.as_ptr();
        let mut lasts = guesses.map(|state| if state < self.0.len() >> 8 { state << 8 } else { 0 });
        // SAFETY: the block is longer than four bytes.
        let mut ahead = unsafe { (*(bytes as *const Unaligned<u32>)).0 };
        in_lanes!(lasts, LANE / 4, |cell, lane, offset| {
            if lane == 0 {
                fetch_ahead(block, 4 * LANES * offset);
            }
            let at = lane * LANE + 4 * offset;
            // Each lane's bytes are read a turn early, so that its steps do not wait for them.
            let (mut four, next) =
                (u32::from_le(ahead), if lane + 1 < LANES { at + LANE } else { 4 * offset + 4 });
            // SAFETY: the four bytes from `at` and from `next` are in the block. Each index is in
            // the row of a state that was checked above or that a cell names.
            unsafe {
                ahead = (*(bytes.wrapping_add(next) as *const Unaligned<u32>)).0;
                let cell = *cells.wrapping_add(Baseline.shift_in(cell, &mut four)) as usize;
                let cell = *cells.wrapping_add(Baseline.shift_in(cell, &mut four)) as usize;
                *(record.wrapping_add(at) as *mut _) = Unaligned((cell as u16).to_le());
                let cell = *cells.wrapping_add(Baseline.shift_in(cell, &mut four)) as usize;
                let cell = *cells.wrapping_add(Baseline.shift_in(cell, &mut four)) as usize;
                *(record.wrapping_add(at + 2) as *mut _) = Unaligned((cell as u16).to_le());
                cell
            }
        });
    }
}
