//! Pass 1: the state after every byte of a block.
//!
//! One walk waits for a load at every byte. Eight walks over eight parts of the block overlap their
//! loads, and are then limited by the number of memory accesses: four a byte in [`through_cells`], and
//! under two in [`through_rows`].

use super::size::{BLOCK, LANE, LANES};
use crate::cache::RowCache;
use crate::cache::rows::Rows;
use crate::vector::{Baseline, Vector};
use alloc::vec::Vec;
use scanner_driver::table::Cells;
use scanner_driver::table::{StateCell, Table};

/// The state in which each lane sets out.
pub type Guesses = [usize; LANES];

/// Steps all of `$states` in turn through `$length` offsets. Optimised, it is spelt out lane by lane
/// so that the states stay in registers. In a debug build that would be a quarter of the runtime.
macro_rules! in_lanes {
    ($states:ident, $length:expr, |$state:ident, $lane:ident, $offset:ident| $step:expr) => {{
        let (mut $offset, length) = (0, $length);
        while $offset < length {
            #[cfg(not(debug_assertions))]
            in_lanes!(@each $states, $state, $lane, $step; 0 1 2 3 4 5 6 7);
            #[cfg(debug_assertions)]
            {
                let mut lane = 0;
                while lane < LANES {
                    in_lanes!(@each $states, $state, $lane, $step; lane);
                    lane += 1;
                }
            }
            $offset += 1;
        }
    }};
    (@each $states:ident, $state:ident, $lane:ident, $step:expr; $($index:tt)*) => {
        $({
            let ($state, $lane) = (&mut $states[$index], $index as usize);
            $step;
        })*
    };
}

/// Fetches the next block a little at a time, as lanes are too short for the processor to do it.
#[inline(always)]
fn fetch_ahead(block: &[u8], offset: usize) {
    Baseline.prefetch(block.as_ptr().wrapping_add(block.len() + offset));
}

/// `block` is a whole number of chunks. `spread` is room for a copy of it.
pub(crate) fn walk<C: StateCell>(
    table: &Table,
    cache: &RowCache,
    block: &[u8],
    guesses: Guesses,
    record: &mut [C],
    spread: &mut Vec<u8>,
) {
    let length = block.len() / LANES;
    if length == LANE {
        return walk_lanes(table, cache, block, length, guesses, record);
    }
    // The walk has no register left for the distance between lanes, so that is always `LANE`. Short
    // lanes are copied that far apart, and their states are moved together afterwards.
    spread.resize(BLOCK, 0);
    for lane in 0..LANES {
        spread[lane * LANE..][..length].copy_from_slice(&block[lane * length..][..length]);
    }
    walk_lanes(table, cache, spread, length, guesses, record);
    for lane in 1..LANES {
        record.copy_within(lane * LANE..lane * LANE + length, lane * length);
    }
}

/// Walks the first `length` bytes of each lane.
fn walk_lanes<C: StateCell>(
    table: &Table,
    cache: &RowCache,
    block: &[u8],
    length: usize,
    guesses: Guesses,
    record: &mut [C],
) {
    let (cells, count) = (Cells::<C>::new(table), table.parts().state_count);
    let next = |state, byte| cells.next(state, byte);
    let rows = || cache.rows(|| Rows::new::<C>(count as usize, next));
    match (count <= Rows::MOST_STATES).then(rows).flatten().filter(|rows| rows.width == C::WIDTH) {
        Some(rows) => through_rows::<C>(rows, block, length, guesses, record),
        None => through_cells::<C>(table, block, length, guesses, record),
    }
}

#[inline(never)]
fn through_cells<C: StateCell>(
    table: &Table,
    bytes: &[u8],
    length: usize,
    guesses: Guesses,
    record: &mut [C],
) {
    let (bytes, record) = (&bytes[..LANES * LANE], &mut record[..LANES * LANE]);
    let cells = Cells::<C>::new(table);
    let mut states = guesses.map(|guess| C::narrow(guess).widen());
    in_lanes!(states, length.min(LANE), |state, lane, offset| {
        if lane == 0 {
            fetch_ahead(bytes, LANES * offset);
        }
        let at = lane * LANE + offset;
        *state = cells.next(*state, bytes[at]);
        record[at] = C::narrow(*state);
    });
}

/// Four bytes of each lane at a time.
#[inline(never)]
fn through_rows<C: StateCell>(
    rows: &Rows,
    block: &[u8],
    length: usize,
    guesses: Guesses,
    record: &mut [C],
) {
    let fours = block[..LANES * LANE].as_chunks::<4>().0;
    let record = record[..LANES * LANE].as_chunks_mut::<2>().0.as_chunks_mut::<2>().0;
    let mut walks = [rows.start::<C>(0); LANES];
    in_lanes!(walks, 1, |walk, lane, _offset| *walk = rows.start(guesses[lane]));
    let mut ahead = u32::from_le_bytes(fours[0]);
    in_lanes!(walks, length.min(LANE) / 4, |walk, lane, offset| {
        if lane == 0 {
            fetch_ahead(block, 4 * LANES * offset);
        }
        let (at, mut four) = (lane * (LANE / 4) + offset, ahead);
        // Each lane's bytes are read a turn early, so that its steps do not wait for them.
        ahead =
            u32::from_le_bytes(fours[if lane + 1 < LANES { at + LANE / 4 } else { offset + 1 }]);
        let [front, back] = &mut record[at];
        walk.two_steps(&mut four, front);
        walk.two_steps(&mut four, back);
    });
}
