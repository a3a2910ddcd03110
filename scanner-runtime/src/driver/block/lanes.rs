//! Pass 1: the state after every byte of a block.
//!
//! One walk waits for a load at every byte. Eight walks over eight parts of the block overlap their
//! loads, and are then limited by the number of memory accesses: four a byte in [`direct`], and two
//! and a half in [`walk_columns`], which is given the bytes' columns a chunk at a time.

use crate::driver::cell::{Cell, Cells, Unaligned};
use crate::driver::vector::{Baseline, CHUNK, Permutes, Vector, WORDS};
use crate::table::{Classes, Table};

pub const LANES: usize = 8;

/// The state in which each lane sets out.
pub type Guesses = [usize; LANES];

/// For a chunk of each lane, the columns of the even bytes and those of the odd, which is the
/// cheapest way to widen bytes.
pub type Columns = [[[u16; WORDS]; 2]; LANES];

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
pub(super) use in_lanes;

/// Fetches the next block a little at a time, as lanes are too short for the processor to do it.
#[inline(always)]
pub fn fetch_ahead(block: &[u8], offset: usize) {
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

/// Looks up the classes of a chunk of each lane, and walks on those.
#[inline(always)]
pub fn classified<const LANE: usize>(
    vector: impl Permutes,
    (table, classes): (&Table, &Classes),
    bytes: &[u8],
    mut states: Guesses,
    record: &mut [u8],
) {
    let (chunks, mut columns) = (bytes[..LANES * LANE].as_chunks().0, [[[0; WORDS]; 2]; LANES]);
    for round in 0..LANE / CHUNK {
        for (lane, [even, odd]) in columns.iter_mut().enumerate() {
            fetch_ahead(bytes, (round * LANES + lane) * CHUNK);
            let chunk = vector.translate(&chunks[lane * (LANE / CHUNK) + round], &classes.of_byte);
            *even = vector.scale_pairs(&chunk, [classes.stride, 0]);
            *odd = vector.scale_pairs(&chunk, [0, classes.stride]);
        }
        let (cells, record) = (table.parts().cells, &mut record[round * CHUNK..]);
        // SAFETY: a class times the stride is a column of the table, and `Table::new` checked that
        // 256 cells follow each.
        unsafe { walk_columns::<LANE>(cells, &columns, &mut states, record) }
    }
}

/// Walks a chunk of each lane. `record` starts at the first lane's chunk.
///
/// # Safety
///
/// `cells` must have 256 entries from each of `columns` on.
#[inline(always)]
pub unsafe fn walk_columns<const LANE: usize>(
    cells: &[u8],
    columns: &Columns,
    states: &mut Guesses,
    record: &mut [u8],
) {
    let cells = cells.as_ptr();
    let record = record[..(LANES - 1) * LANE + CHUNK].as_mut_ptr();
    *states = states.map(|state| state & 0xFF);
    in_lanes!(states, WORDS, |state, lane, offset| {
        let [even, odd] = &columns[lane];
        // SAFETY: each state is below 256, and the two bytes written are in the lane's chunk.
        unsafe {
            let first = *cells.wrapping_add(even[offset] as usize + state) as usize;
            let second = *cells.wrapping_add(odd[offset] as usize + first) as usize;
            let both = Unaligned(((first | second << 8) as u16).to_le());
            *(record.wrapping_add(lane * LANE + 2 * offset) as *mut _) = both;
            second
        }
    });
}
