//! Pass 1: the state after every byte of a block.
//!
//! One walk waits for a load at every byte. Eight walks over eight parts of the block overlap their
//! loads. All but the first must guess their state; a walk from the true state then mends each
//! seam, and usually meets the guess at the end of the first token.

use crate::driver::cell::{Cell, Cells};
use crate::state::ScanId;
use crate::table::Table;

pub const LANES: usize = 8;

/// Fills `record` from `bytes`, both `LANES * LANE` long. Returns the number of transitions made.
pub fn record<C: Cell, const LANE: usize>(
    table: &Table,
    bytes: &[u8],
    scan: ScanId,
    record: &mut [C],
) -> usize {
    let (bytes, record) = (&bytes[..LANES * LANE], &mut record[..LANES * LANE]);
    let cells = Cells::<C>::new(table);
    let mut states = [cells.state(scan.restart().0); LANES];
    for step in 0..LANE {
        for (lane, state) in states.iter_mut().enumerate() {
            let at = lane * LANE + step;
            *state = cells.next(*state, bytes[at]);
            record[at] = C::narrow(state.get());
        }
    }

    let (mut at, mut steps) = (0, bytes.len());
    for seam in (LANE..bytes.len()).step_by(LANE) {
        if at >= seam {
            continue;
        }
        at = seam;
        let mut state = cells.state(record[seam - 1].into());
        while at < bytes.len() {
            state = cells.next(state, bytes[at]);
            if record[at] == C::narrow(state.get()) {
                break;
            }
            record[at] = C::narrow(state.get());
            at += 1;
        }
        steps += at - seam;
    }
    steps
}
