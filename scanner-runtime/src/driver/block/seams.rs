//! Guessing the state at the start of each lane, and mending the record where a guess was wrong.
//!
//! A lane guesses that a token starts there. A walk from the true state usually meets the lane's at
//! the end of that token. But a lane that starts inside a string can take every quote the wrong way
//! round and never meet it. Such a lane soon gets stuck on text that is no token, so once that has
//! happened, each lane is tried from the string's state too, and takes the guess that sticks less.

use super::lanes::{Guesses, LANES};
use crate::driver::cell::{Cell, Cells};
use crate::driver::record::mend;
use crate::state::ScanId;
use crate::table::Table;

/// How many bytes a guess is tried on.
const TRIAL: usize = 40;
const LONG_MEND: usize = 100;

#[derive(Clone, Copy)]
pub struct Seams {
    /// The true state at a seam that took long to mend, or 0.
    other_guess: usize,
}

impl Seams {
    pub const NEW: Self = Self { other_guess: 0 };

    #[inline(never)]
    pub fn guess<C: Cell>(self, table: &Table, bytes: &[u8], scan: ScanId) -> Guesses {
        let mut guesses = [scan.0.into(); LANES];
        if self.other_guess == 0 {
            return guesses;
        }
        let (cells, stuck_from) = (Cells::<C>::new(table), table.parts().stuck_from as usize);
        let lane_length = bytes.len() / LANES;
        let (mut states, mut stuck) = (guesses.map(|guess| cells.state(guess)), [0; LANES]);
        for offset in 0..TRIAL {
            for lane in 1..LANES {
                states[lane] = cells.next(states[lane], bytes[lane * lane_length + offset]);
                stuck[lane] += usize::from(states[lane].get() >= stuck_from);
            }
        }
        for lane in (1..LANES).filter(|&lane| stuck[lane] > 0) {
            let mut state = cells.state(self.other_guess);
            let stuck_otherwise = bytes[lane * lane_length..][..TRIAL].iter().filter(|&&byte| {
                state = cells.next(state, byte);
                state.get() >= stuck_from
            });
            if stuck_otherwise.count() < stuck[lane] {
                guesses[lane] = self.other_guess;
            }
        }
        guesses
    }

    /// Makes `record` that of one walk over `bytes`. Returns the number of transitions made.
    #[inline(never)]
    pub fn mend<C: Cell>(
        &mut self,
        table: &Table,
        bytes: &[u8],
        guesses: Guesses,
        record: &mut [C],
    ) -> usize {
        let (cells, stuck_from) = (Cells::<C>::new(table), table.parts().stuck_from as usize);
        let (mut at, mut steps) = (0, 0);
        for (lane, guess) in guesses.into_iter().enumerate().skip(1) {
            let seam = lane * bytes.len() / LANES;
            if at >= seam {
                continue;
            }
            let guessed: [C; 16] = core::array::from_fn(|offset| record[seam + offset]);
            at = mend(&cells, bytes, seam, record);
            steps += at - seam;
            if at - seam < LONG_MEND {
                continue;
            }
            if guess == self.other_guess {
                self.other_guess = 0;
            }
            if record[seam] == record[seam - 1]
                && guessed.iter().any(|state| state.widen() >= stuck_from)
            {
                self.other_guess = record[seam].widen();
            }
        }
        steps
    }
}
