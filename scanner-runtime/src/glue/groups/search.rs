//! Walks text that is known to match, and records the positions of its tags in slots.
//!
//! The table has a row of cells for each state, and starts in the first. A cell is 64 bits:
//!
//! | Bits | Holds |
//! |---|---|
//! | 0 to 23 | The index of the next state's row |
//! | 24 to 47 | The slot that takes the current position, or past the slots, where a program starts |
//! | 48 to 55 | The byte to seek |
//! | 56 to 63 | How to go on: one of the constants below |
//!
//! A program is pairs of 16-bit slots, to and from, that end at a pair for slot 0. Each copies a
//! bank of `tag_count` slots, or stores the current position.

use core::ops::Range;
use scanner_driver::character::decode;

/// Go on to the next byte.
const STEP: u8 = 0;
/// The same, and pass over the bytes that leave the new state as it is.
const RUN: u8 = 1;
/// The same, where only the cell's byte can end the run.
const SEEK: u8 = 2;
/// Go to the end, for nothing on the way matters.
const FINISH: u8 = 3;
/// Stay at this byte. The index is that of a cell for each pair of neighbours, which holds the next row.
const PROBE: u8 = 4;
/// Decode the character, and take the cell of its column instead.
const DECODE: u8 = 5;

const ACTION_BITS: u64 = 0xFF_FFFF << 24;
const POSITION: usize = 0xFFFF;

#[derive(Clone, Copy, Debug)]
pub struct Search {
    pub slot_count: usize,
    pub tag_count: usize,
    /// The last column, which is for the end of the text.
    pub end_column: usize,
    pub byte_columns: &'static [u8; 256],
    /// Pairs of 32 bits, ascending: the first character of a range, and its column.
    pub wide_columns: &'static [u8],
    pub cells: &'static [u8],
    pub programs: &'static [u8],
}

impl Search {
    /// `neighbours` gives the pair of kinds at a position. If that is not known yet, nor is the result.
    pub(super) fn run(
        &self,
        bytes: &[u8],
        within: Range<usize>,
        slots: &mut [usize],
        neighbours: &dyn Fn(usize) -> Option<usize>,
    ) -> Option<()> {
        let slots = &mut slots[..self.slot_count];
        let cells = self.cells.as_chunks().0;
        let cell_at = |index: usize| u64::from_le_bytes(cells[index]);
        let column = |byte: u8| usize::from(self.byte_columns[usize::from(byte)]);
        let text = &bytes[..within.end];
        let (mut row, mut at) = (0, within.start);
        loop {
            let mut cell = cell_at(row + text.get(at).map_or(self.end_column, |&b| column(b)));
            if then(cell) >= PROBE {
                if then(cell) != DECODE {
                    row = next_row(cell_at(next_row(cell) + neighbours(at)?));
                    continue;
                }
                cell = cell_at(row + self.wide_column(&text[at..]));
            }
            let action = ((cell & ACTION_BITS) >> 24) as usize;
            match slots.get_mut(action) {
                Some(slot) => *slot = at,
                None => self.perform(action - slots.len(), at, slots),
            }
            if at >= text.len() {
                return Some(());
            }
            (row, at) = (next_row(cell), at + 1);
            if then(cell) == STEP {
            } else if then(cell) == SEEK {
                at = seek(bytes, at..text.len(), (cell >> 48) as u8);
            } else if then(cell) == RUN {
                let stays = |&byte: &u8| cell_at(row + column(byte)) == cell & !ACTION_BITS;
                while text.get(at).is_some_and(stays) {
                    at += 1;
                }
            } else if then(cell) == FINISH {
                at = text.len();
            }
        }
    }

    #[inline(never)]
    fn perform(&self, program: usize, at: usize, slots: &mut [usize]) {
        for &[a, b, c, d] in &self.programs.as_chunks().0[program..] {
            match [[a, b], [c, d]].map(|slot| usize::from(u16::from_le_bytes(slot))) {
                [0, _] => break,
                [to, POSITION] => slots[to] = at,
                [to, from] => slots.copy_within(from..from + self.tag_count, to),
            }
        }
    }

    /// The column of the character of several bytes that `text` starts with.
    #[inline(never)]
    fn wide_column(&self, text: &[u8]) -> usize {
        let character = decode(text).map_or(0, u32::from);
        let ranges = self.wide_columns.as_chunks().0;
        let after = ranges.partition_point(|&range| u64::from_le_bytes(range) as u32 <= character);
        (u64::from_le_bytes(ranges[after.saturating_sub(1)]) >> 32) as usize
    }
}

fn next_row(cell: u64) -> usize {
    (cell & 0xFF_FFFF) as usize
}

fn then(cell: u64) -> u8 {
    (cell >> 56) as u8
}

/// The first place of `wanted` in `within`, or else the end. Tests eight bytes at a time.
#[inline(always)]
pub(super) fn seek(bytes: &[u8], within: Range<usize>, wanted: u8) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let Range { start: mut at, end } = within;
    while at < end {
        let Some(word) = bytes[at..].first_chunk() else {
            return (at..end).find(|&at| bytes[at] == wanted).unwrap_or(end);
        };
        let differences = u64::from_le_bytes(*word) ^ (ONES * u64::from(wanted));
        // The borrow marks the lowest byte that is zero, and perhaps some above it.
        let zeros = differences.wrapping_sub(ONES) & !differences & ONES << 7;
        if zeros != 0 {
            return end.min(at + zeros.trailing_zeros() as usize / 8);
        }
        at += 8;
    }
    end
}
