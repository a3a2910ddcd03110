//! Pass 1: the state after every byte of a block.
//!
//! One walk waits for a load at every byte. Eight walks over eight parts of the block overlap their
//! loads, and are then limited by the number of memory accesses: four a byte in [`direct`]. Where
//! vector code can look up 64 classes at once, [`classified`] needs three, and [`paired`], for a
//! table small enough to square, one and a half.

use crate::driver::cell::{Cell, Cells};
use crate::driver::vector::{Baseline, CHUNK, Permutes, Vector};
use crate::table::{Classes, Table};
use alloc::vec::Vec;

pub const LANES: usize = 8;

/// The state in which each lane sets out.
pub type Guesses = [usize; LANES];

/// Steps all of `$states` in turn through `$length` offsets. It is spelt out lane by lane so that
/// the states stay in registers.
macro_rules! in_lanes {
    ($states:ident, $length:expr, |$state:ident, $lane:ident, $offset:ident| $step:expr) => {{
        let mut $offset = 0;
        while $offset < $length {
            in_lanes!(@each $states, $state, $lane, $step; 0 1 2 3 4 5 6 7);
            $offset += 1;
        }
    }};
    (@each $states:ident, $state:ident, $lane:ident, $step:expr; $($index:literal)*) => {
        $($states[$index] = {
            let ($state, $lane) = ($states[$index], $index as usize);
            $step
        };)*
    };
}

/// Fetches the next block a little at a time, as lanes are too short for the processor to do it.
#[inline(always)]
fn fetch_ahead(block: &[u8], offset: usize) {
    Baseline.prefetch(block.as_ptr().wrapping_add(block.len() + offset));
}

#[inline(never)]
pub fn direct<C: Cell, const LANE: usize>(
    table: &Table,
    bytes: &[u8],
    guesses: Guesses,
    record: &mut [C],
) {
    let (bytes, record) = (&bytes[..LANES * LANE], &mut record[..LANES * LANE]);
    let cells = Cells::<C>::new(table);
    let mut states = guesses.map(|guess| cells.state(guess));
    in_lanes!(states, LANE, |state, lane, offset| {
        if lane == 0 {
            fetch_ahead(bytes, LANES * offset);
        }
        let at = lane * LANE + offset;
        let next = cells.next(state, bytes[at]);
        record[at] = C::narrow(next.get());
        next
    });
}

/// Looks up the columns for a chunk of each lane, and walks on those.
#[inline(always)]
pub fn classified<const LANE: usize>(
    vector: impl Permutes,
    (table, classes): (&Table, &Classes),
    bytes: &[u8],
    guesses: Guesses,
    record: &mut [u8],
) {
    let (chunks, record) = (bytes[..LANES * LANE].as_chunks().0, &mut record[..LANES * LANE]);
    let cells = table.parts().cells.as_ptr();
    let (mut states, mut columns) = (guesses.map(|guess| guess & 0xFF), [[0; CHUNK]; LANES]);
    for round in 0..LANE / CHUNK {
        for (lane, columns) in columns.iter_mut().enumerate() {
            fetch_ahead(bytes, (round * LANES + lane) * CHUNK);
            let chunk = &chunks[lane * (LANE / CHUNK) + round];
            *columns = vector.scale(&vector.translate(chunk, &classes.of_byte), classes.stride);
        }
        let record = &mut record[round * CHUNK..][..(LANES - 1) * LANE + CHUNK];
        in_lanes!(states, CHUNK, |state, lane, offset| {
            // SAFETY: a class times the stride is a column of the table, `Table::new` checked that
            // 256 cells follow each, and `state` is below 256.
            let next = unsafe { *cells.wrapping_add(columns[lane][offset] as usize + state) };
            record[lane * LANE + offset] = next;
            next as usize
        });
    }
}

/// A table for two bytes a step. It is built at run time, so that it costs nothing in the binary.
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
}

/// Looks up the column of each pair of bytes into `record`, and replaces it with the two states.
#[inline(always)]
pub fn paired<const LANE: usize>(
    vector: impl Permutes,
    pairs: &Pairs,
    bytes: &[u8],
    guesses: Guesses,
    record: &mut [u16],
) {
    let record = &mut record[..LANES * LANE / 2];
    let chunks = bytes[..LANES * LANE].as_chunks().0;
    for (chunk, columns) in chunks.iter().zip(record.as_chunks_mut().0) {
        let classes = vector.translate(chunk, &pairs.classes.of_byte);
        *columns = vector.scale_pairs(&classes, [pairs.classes.stride, pairs.plane]);
    }
    // SAFETY: both classes are at most the last, so their column is within `count` planes, and
    // `Pairs::new` put 256 cells after those.
    unsafe { walk_pairs::<LANE>(&pairs.cells, bytes, guesses, record) }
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
    let (cells, record) = (cells.as_ptr(), &mut record[..LANES * LANE / 2]);
    let mut states = guesses.map(|guess| guess & 0xFF);
    in_lanes!(states, LANE / 2, |state, lane, offset| {
        if lane == 0 {
            fetch_ahead(bytes, 2 * LANES * offset);
        }
        let slot = &mut record[lane * (LANE / 2) + offset];
        // SAFETY: `state` is below 256, and each slot is read before it is written.
        let both = unsafe { *cells.wrapping_add(*slot as usize + state) };
        *slot = u16::from_ne_bytes(both);
        (u16::from_le_bytes(both) >> 8) as usize
    });
}
