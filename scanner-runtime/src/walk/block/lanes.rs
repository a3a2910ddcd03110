//! Pass 1: the state after every byte of a block.
//!
//! One walk waits for a load at every byte. Eight walks over eight parts of the block overlap their
//! loads, and are then limited by the number of memory accesses: four a byte in [`direct`], and
//! under two in [`Rows::walk`](super::Rows::walk).

use crate::table::Table;
use crate::table::cell::{Cell, Cells};
use crate::vector::{Baseline, Vector};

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
