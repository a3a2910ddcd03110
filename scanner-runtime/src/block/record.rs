//! The states that a walk passed through, and the bit masks that show the tokens among them.

use super::size::BLOCK;
use crate::vector::{CHUNK, HALF_CHUNK, Vector};
use alloc::vec::Vec;
use scanner_driver::table::Cells;
use scanner_driver::table::{StateCell, Table};
use scanner_driver::vector::{ByteRange, VECTOR_LEN};
use scanner_driver::walk::runs;

/// The state after each byte of a block, at the width of the table's cells.
#[derive(Default)]
pub struct Record {
    narrow: Vec<u8>,
    wide: Vec<u16>,
}

impl Record {
    #[inline]
    pub(crate) fn states<C: Recorded>(&mut self) -> &mut [C] {
        let states = C::all(self);
        states.resize(BLOCK, C::narrow(0));
        states
    }
}

/// A chunk of a record, at its own width.
pub enum Chunk<'r> {
    Narrow(&'r [u8; CHUNK]),
    Wide(&'r [[u16; HALF_CHUNK]; 2]),
}

pub(crate) trait Recorded: StateCell {
    fn all(record: &mut Record) -> &mut Vec<Self>;

    fn chunk(states: &[Self; CHUNK]) -> Chunk<'_>;
}

impl Recorded for u8 {
    #[inline(always)]
    fn all(record: &mut Record) -> &mut Vec<Self> {
        &mut record.narrow
    }

    #[inline(always)]
    fn chunk(states: &[Self; CHUNK]) -> Chunk<'_> {
        Chunk::Narrow(states)
    }
}

impl Recorded for u16 {
    #[inline(always)]
    fn all(record: &mut Record) -> &mut Vec<Self> {
        &mut record.wide
    }

    #[inline(always)]
    fn chunk(states: &[Self; CHUNK]) -> Chunk<'_> {
        Chunk::Wide(states.as_chunks().0.first_chunk().expect("a chunk is two halves"))
    }
}

/// Bit `i` is set if `states[i] >= bound`.
#[inline(always)]
pub(crate) fn at_least<C: Recorded>(vector: impl Vector, states: &[C; CHUNK], bound: u16) -> u64 {
    if let Chunk::Narrow(states) = C::chunk(states) {
        return vector.at_least(states, bound as u8);
    }
    let mut flags = [0; CHUNK];
    for (flag, state) in flags.iter_mut().zip(states) {
        *flag = (state.widen() as u16 >= bound) as u8;
    }
    vector.at_least(&flags, 1)
}

/// Walks on from the state before `at`, overwriting `record` until the two meet. Returns an offset
/// at which they have.
#[inline]
pub(crate) fn mend<C: StateCell>(
    cells: &Cells<C>,
    bytes: &[u8],
    mut at: usize,
    record: &mut [C],
) -> usize {
    /// So many steps are taken between tests, whose outcome the processor cannot foresee.
    const STRIDE: usize = 8;
    let mut state = record[at - 1].widen();
    while at < bytes.len() {
        if is_in_long_run(cells.table, state) {
            let end = skip_run(cells, state, bytes, at);
            record[at..end].fill(C::narrow(state));
            at = end;
        }
        let (end, mut has_met) = (bytes.len().min(at + STRIDE), false);
        while at < end {
            state = cells.next(state, bytes[at]);
            has_met = record[at] == C::narrow(state);
            record[at] = C::narrow(state);
            at += 1;
        }
        if has_met {
            return at - 1;
        }
    }
    at
}

/// Whether most bytes leave `state` as it is, as in a comment or a string.
#[inline(always)]
fn is_in_long_run(table: &Table, state: usize) -> bool {
    let width = |range: &ByteRange| usize::from(127_u8.wrapping_sub(range[VECTOR_LEN]));
    table.run(state).is_some_and(|ranges| ranges.iter().map(width).sum::<usize>() > 200)
}

/// Out of line, since most mends never get to it. It has no `Helper`, since that passes escapes,
/// whose DFA states the record must have.
#[inline(never)]
fn skip_run<C: StateCell>(cells: &Cells<C>, state: usize, bytes: &[u8], at: usize) -> usize {
    runs::skip_run::<_, ()>(cells, state, bytes, at)
}
