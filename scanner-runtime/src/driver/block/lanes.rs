//! Pass 1: the state after every byte of a block.
//!
//! One walk waits for a load at every byte. Eight walks over eight parts of the block overlap their
//! loads, and are then limited by the number of memory accesses: four a byte in [`direct`]. Where
//! vector code can look up 64 classes at once, [`classified`] needs three, and [`paired`], for a
//! table small enough to square, one and a half.

use crate::driver::cell::{Cell, Cells, Masked};
use crate::driver::vector::{Baseline, CHUNK, Permutes, Vector};
use crate::table::{Classes, Table};
use alloc::vec::Vec;

pub const LANES: usize = 8;

/// The state in which each lane sets out.
pub type Guesses = [usize; LANES];

/// Runs `$step` for each lane's state and offset in turn, over lanes of `$length`. Meanwhile it
/// fetches what follows `$bytes`, as the lanes are too short for the processor to do that itself.
macro_rules! in_lanes {
    ($bytes:expr, $states:expr, $length:expr, |$state:ident, $at:ident| $step:expr) => {{
        let [mut a, mut b, mut c, mut d, mut e, mut f, mut g, mut h] = $states;
        let (ahead, pace, mut offset) = ($bytes.as_ptr_range().end, LANES * LANE / $length, 0);
        while offset < $length {
            Baseline.prefetch(ahead.wrapping_add(offset * pace));
            in_lanes!(@each offset, $length, $state, $at, $step; 0 a 1 b 2 c 3 d 4 e 5 f 6 g 7 h);
            offset += 1;
        }
    }};
    (@each $offset:ident, $length:expr, $state:ident, $at:ident, $step:expr; $($lane:literal $name:ident)*) => {
        $($name = {
            let ($state, $at) = ($name, $offset + const { $lane * $length });
            $step
        };)*
    };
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
    in_lanes!(bytes, guesses.map(|guess| cells.state(guess)), LANE, |state, at| {
        let next: Masked = cells.next(state, bytes[at]);
        record[at] = C::narrow(next.get());
        next
    });
}

/// Looks up each byte's column into `scratch`, and walks on those.
#[inline(always)]
pub fn classified<const LANE: usize>(
    vector: impl Permutes,
    (table, classes): (&Table, &Classes),
    bytes: &[u8],
    guesses: Guesses,
    scratch: &mut [u16],
    record: &mut [u8],
) {
    let columns = &mut scratch[..LANES * LANE];
    let chunks = bytes[..LANES * LANE].as_chunks().0;
    for (chunk, columns) in chunks.iter().zip(columns.as_chunks_mut().0) {
        *columns = vector.scale(&vector.translate(chunk, &classes.of_byte), classes.stride);
    }
    // SAFETY: a class times the stride is a column of the table, and `Table::new` checked that
    // 256 cells follow each.
    unsafe { walk_columns::<LANE>(table.parts().cells, columns, bytes, guesses, record) }
}

/// # Safety
///
/// `cells` must have 256 entries from each of `columns` on.
#[inline(never)]
unsafe fn walk_columns<const LANE: usize>(
    cells: &[u8],
    columns: &[u16],
    bytes: &[u8],
    guesses: Guesses,
    record: &mut [u8],
) {
    let (cells, columns, record) =
        (cells.as_ptr(), &columns[..LANES * LANE], &mut record[..LANES * LANE]);
    in_lanes!(bytes, guesses.map(|guess| guess & 0xFF), LANE, |state, at| {
        // SAFETY: `state` is below 256.
        let next = unsafe { *cells.wrapping_add(columns[at] as usize + state) };
        record[at] = next;
        next as usize
    });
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
    in_lanes!(bytes, guesses.map(|guess| guess & 0xFF), LANE / 2, |state, at| {
        // SAFETY: `state` is below 256, and each place in `record` is read before it is written.
        let states = unsafe { *cells.wrapping_add(record[at] as usize + state) };
        record[at] = u16::from_ne_bytes(states);
        (u16::from_le_bytes(states) >> 8) as usize
    });
}
