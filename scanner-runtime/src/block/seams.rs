//! Guessing the state at the start of each lane, and mending the record where a guess was wrong.
//!
//! At first a lane guesses that a token starts there, and a walk from the true state usually meets
//! the lane's at the end of that token. But that is far off in a long comment, and a lane that starts
//! inside a string can take every quote the wrong way round. Once a mend has been long, each lane
//! takes a run-up, with two rules of thumb:
//!
//! - Lines that begin alike begin in the same state. So the run-up starts at the last line break, in
//!   the state that the last two such lines were seen to have, if they agree.
//! - A walk that has its quotes wrong soon gets stuck on text that is no token. So one that does is
//!   tried from the string's state too, and the one that sticks less is taken.
//!
//! The work for one lane is kept out of line, or the compiler makes seven copies of it.

use super::lanes::Guesses;
use super::record::mend;
use super::size::LANES;
use crate::vector::{Baseline, CHUNK, Vector};
use core::hint::select_unpredictable;
use scanner_driver::table::Cells;
use scanner_driver::table::ScanId;
use scanner_driver::table::{StateCell, Table, Width};

/// The most bytes walked before a seam to guess its state. No lane is shorter, so that a run-up
/// starts within the block.
pub const RUN_UP: usize = 32;
const LONG_MEND: usize = 100;

pub struct Seams {
    has_had_long_mend: bool,
    /// The true state at a seam where a lane got stuck and took long to mend, or 0.
    other_guess: usize,
    /// The DFA states before the last two lines of each [`Line::kind`], or 0. A guess needs both to
    /// agree, so that one odd line, as in a long string, does not mislead the next.
    before_line: [[u16; 2]; 256],
    /// The line that each lane of the last block began in, if that was near.
    lines: [Line; LANES],
}

#[derive(Clone, Copy)]
struct Line {
    /// 0 for none.
    start: usize,
    /// A hash of the line's first two bytes after its indent, since most indents begin alike.
    kind: u8,
}

/// The states that a run-up passed through, from the one it began in.
type RunUp = [u16; RUN_UP + 1];

impl Default for Seams {
    fn default() -> Self {
        let (before_line, lines) = ([[0; 2]; 256], [Line::NONE; LANES]);
        Self { has_had_long_mend: false, other_guess: 0, before_line, lines }
    }
}

impl Seams {
    #[inline(never)]
    pub fn guess(&mut self, table: &Table, bytes: &[u8], scan: ScanId) -> Guesses {
        let mut guesses = [scan.0.into(); LANES];
        self.lines = [Line::NONE; LANES];
        if !self.has_had_long_mend {
            return guesses;
        }
        let mut starts = [0; LANES];
        for lane in 1..LANES {
            starts[lane] = self.start_run_up(bytes, lane, &mut guesses[lane]);
        }
        let run_up = |from| match table.width() {
            Width::U8 => run_up::<u8>(table, bytes, starts, from),
            _ => run_up::<u16>(table, bytes, starts, from),
        };
        let mut run_ups = run_up(guesses);
        let is_stuck = |run_up| times_stuck(table, run_up) > 0;
        if self.other_guess != 0 && run_ups[1..].iter().any(is_stuck) {
            for (first, other) in run_ups.iter_mut().zip(&run_up([self.other_guess; LANES])) {
                keep_less_stuck(table, first, other);
            }
        }
        for lane in 1..LANES {
            guesses[lane] = run_ups[lane][seam_of(bytes, lane) - starts[lane]].into();
        }
        guesses
    }

    /// Makes `record` that of one walk over `bytes`. Returns the number of transitions made.
    pub(crate) fn mend<C: StateCell>(
        &mut self,
        table: &Table,
        bytes: &[u8],
        guesses: Guesses,
        record: &mut [C],
    ) -> usize {
        let (mut at, mut steps) = (0, 0);
        for (lane, guess) in guesses.into_iter().enumerate().skip(1) {
            let (seam, line) = (seam_of(bytes, lane), self.lines[lane]);
            if line.start != 0 {
                let seen = &mut self.before_line[usize::from(line.kind)];
                *seen = [record[line.start - 1].widen() as u16, seen[0]];
            }
            if at < seam && record[seam - 1].widen() != guess {
                at = self.mend_seam(table, bytes, seam, guess, record);
                steps += at - seam;
            }
        }
        steps
    }

    /// Where a lane's run-up starts. Sets `state` if something is known about that line.
    #[inline(never)]
    fn start_run_up(&mut self, bytes: &[u8], lane: usize, state: &mut usize) -> usize {
        let seam = seam_of(bytes, lane);
        let line = Line::around(bytes, seam);
        let [learnt, earlier] = self.before_line[usize::from(line.kind)];
        let is_known = (line.start != 0) & (learnt != 0) & (learnt == earlier);
        *state = select_unpredictable(is_known, learnt.into(), *state);
        self.lines[lane] = line;
        line.start.max(seam - RUN_UP)
    }

    /// Returns where the true walk met the lane's.
    #[inline(never)]
    fn mend_seam<C: StateCell>(
        &mut self,
        table: &Table,
        bytes: &[u8],
        seam: usize,
        guess: usize,
        record: &mut [C],
    ) -> usize {
        let guessed: Option<[C; 16]> = record[seam..].first_chunk().copied();
        let end = mend(&Cells::new(table), bytes, seam, record);
        if end - seam >= LONG_MEND {
            self.has_had_long_mend = true;
            if guess == self.other_guess {
                self.other_guess = 0;
            }
            let is_stuck = |state: &C| state.widen() >= table.parts().stuck_from as usize;
            if record[seam] == record[seam - 1] && guessed.iter().flatten().any(is_stuck) {
                self.other_guess = record[seam].widen();
            }
        }
        end
    }
}

impl Line {
    const NONE: Self = Self { start: 0, kind: 0 };

    /// The line that holds `at`, if it starts within a chunk of there.
    fn around(bytes: &[u8], at: usize) -> Self {
        let Some(chunk) = bytes[..at].last_chunk::<CHUNK>() else { return Self::NONE };
        let breaks = Baseline.equal(chunk, b'\n');
        let start = at - breaks.leading_zeros() as usize;
        let Some(line) = bytes[start..].first_chunk::<CHUNK>() else { return Self::NONE };
        let indent = Baseline.at_least(line, b'!').trailing_zeros();
        let text = (indent as usize).min(CHUNK - 2);
        let kind = line[text].wrapping_mul(37).wrapping_add(line[text + 1]);
        Self { start: if breaks == 0 { 0 } else { start }, kind }
    }
}

/// Where `lane` starts in the block.
fn seam_of(block: &[u8], lane: usize) -> usize {
    lane * block.len() / LANES
}

/// Walks every lane but the first from its start, side by side.
#[inline(never)]
fn run_up<C: StateCell>(
    table: &Table,
    bytes: &[u8],
    starts: [usize; LANES],
    from: Guesses,
) -> [RunUp; LANES] {
    let cells = Cells::<C>::new(table);
    let mut states = from;
    let (mut texts, mut passed) = ([[0; RUN_UP]; LANES], [[0; RUN_UP + 1]; LANES]);
    for lane in 1..LANES {
        texts[lane].copy_from_slice(&bytes[starts[lane]..][..RUN_UP]);
        passed[lane][0] = from[lane] as u16;
    }
    for offset in 0..RUN_UP {
        for lane in 1..LANES {
            states[lane] = cells.next(states[lane], texts[lane][offset]);
            passed[lane][offset + 1] = states[lane] as u16;
        }
    }
    passed
}

#[inline(never)]
fn keep_less_stuck(table: &Table, kept: &mut RunUp, other: &RunUp) {
    if times_stuck(table, other) < times_stuck(table, kept) {
        *kept = *other;
    }
}

#[inline(never)]
fn times_stuck(table: &Table, run_up: &RunUp) -> u16 {
    run_up[1..].iter().map(|&state| u16::from(state >= table.parts().stuck_from as u16)).sum()
}
