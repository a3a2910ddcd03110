//! Larger and faster forms of a table of `u8` cells, for pass 1. They are built at run time, once an
//! input has proved long, so that they cost nothing in the binary.

use super::lanes::{Guesses, LANES, fetch_ahead, in_lanes, walk_columns};
use crate::driver::cell::Unaligned;
use crate::driver::vector::{CHUNK, Permutes, WORDS};
use crate::table::{Classes, Table};
use alloc::vec::Vec;

/// A column of its own for every byte, so that there is no class to look up. Up to about 64 KiB.
pub struct Spread {
    stride: u16,
    cells: Vec<u8>,
}

impl Spread {
    #[inline(never)]
    pub fn new(table: &Table) -> Option<Self> {
        let stride = table.parts().state_count.min(256) as usize;
        let mut cells = alloc::vec![0; 256 * stride + 256];
        for byte in 0..256 {
            let column = table.parts().cells.get(table.byte_column(byte as u8).0 as usize..)?;
            cells[byte * stride..][..stride].copy_from_slice(column.get(..stride)?);
        }
        Some(Self { stride: stride as u16, cells })
    }

    #[inline(never)]
    pub fn walk<const LANE: usize>(&self, bytes: &[u8], mut states: Guesses, record: &mut [u8]) {
        let chunks = bytes[..LANES * LANE].as_chunks::<CHUNK>().0;
        let mut columns = [[[0; WORDS]; 2]; LANES];
        for round in 0..LANE / CHUNK {
            for (lane, columns) in columns.iter_mut().enumerate() {
                fetch_ahead(bytes, (round * LANES + lane) * CHUNK);
                scale(&chunks[lane * (LANE / CHUNK) + round], self.stride, columns);
            }
            let record = &mut record[round * CHUNK..];
            // SAFETY: each column is a byte times the stride, and `new` put 256 cells after those.
            unsafe { walk_columns::<LANE>(&self.cells, &columns, &mut states, record) }
        }
    }
}

/// Plain code that the compiler vectorises. Inlined eight times, it adds 2 KB for 2%.
#[inline(never)]
fn scale(chunk: &[u8; CHUNK], stride: u16, [even, odd]: &mut [[u16; WORDS]; 2]) {
    let (pairs, mut index) = (chunk.as_chunks().0, 0);
    while index < WORDS {
        let both = u16::from_le_bytes(pairs[index]);
        (even[index], odd[index]) = ((both & 0xFF) * stride, (both >> 8) * stride);
        index += 1;
    }
}

/// A column for every two classes, so that one step takes two bytes. Up to about 128 KiB.
pub struct Pairs {
    classes: Classes,
    /// The distance between the cells for consecutive classes of the second byte.
    plane: u16,
    /// The states after the first and the second byte.
    cells: Vec<[u8; 2]>,
}

impl Pairs {
    /// `None` unless every cell has a 16-bit index.
    #[inline(always)]
    pub fn new(vector: impl Permutes, table: &Table, classes: &Classes) -> Option<Self> {
        let (count, stride) = (usize::from(classes.last) + 1, usize::from(classes.stride));
        let plane = (count * stride).next_multiple_of(CHUNK);
        u16::try_from(count * plane).ok()?;
        let firsts = table.parts().cells.get(..plane)?.as_chunks().0;
        let mut cells = Vec::with_capacity(count * plane + 256);
        for class in 0..count {
            let column = table.parts().cells[class * stride..].first_chunk()?;
            for first in firsts {
                let second = vector.translate(first, column);
                cells.extend(first.iter().zip(second).map(|(&first, second)| [first, second]));
            }
        }
        cells.resize(count * plane + 256, [0; 2]);
        Some(Self { classes: *classes, plane: plane as u16, cells })
    }

    /// Looks up the column of each pair of bytes into `record`, and replaces it with the two states.
    #[inline(always)]
    pub fn walk<const LANE: usize>(
        &self,
        vector: impl Permutes,
        bytes: &[u8],
        guesses: Guesses,
        record: &mut [u16],
    ) {
        let record = &mut record[..LANES * LANE / 2];
        let chunks = bytes[..LANES * LANE].as_chunks().0;
        for (chunk, columns) in chunks.iter().zip(record.as_chunks_mut().0) {
            let classes = vector.translate(chunk, &self.classes.of_byte);
            *columns = vector.scale_pairs(&classes, [self.classes.stride, self.plane]);
        }
        // SAFETY: both classes are at most the last, so their column is within `count` planes, and
        // `new` put 256 cells after those.
        unsafe { walk_pairs::<LANE>(&self.cells, bytes, guesses, record) }
    }
}

/// # Safety
///
/// `cells` must have 256 entries from each number in `record` on.
#[inline(never)]
unsafe fn walk_pairs<const LANE: usize>(
    cells: &[[u8; 2]],
    bytes: &[u8],
    guesses: Guesses,
    record: &mut [u16],
) {
    let (cells, record) = (cells.as_ptr(), record[..LANES * LANE / 2].as_mut_ptr());
    let mut states = guesses.map(|guess| guess & 0xFF);
    in_lanes!(states, LANE / 4, |state, lane, offset| {
        if lane == 0 {
            fetch_ahead(bytes, 4 * LANES * offset);
        }
        let slots = record.wrapping_add(lane * (LANE / 2) + 2 * offset);
        // SAFETY: the two slots are in the lane, and are read before they are written. Each state
        // is below 256.
        unsafe {
            let columns = [*slots, *slots.wrapping_add(1)];
            let first = *cells.wrapping_add(columns[0] as usize).wrapping_add(state);
            let first = u16::from_le_bytes(first) as usize;
            let second = *cells.wrapping_add(columns[1] as usize).wrapping_add(first >> 8);
            let second = u16::from_le_bytes(second) as usize;
            *(slots as *mut _) = Unaligned(((first | second << 16) as u32).to_le());
            second >> 8
        }
    });
}
