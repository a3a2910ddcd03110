//! Pass 2: from the record of states to the offsets of the tokens that are not dropped.
//!
//! Comparing states with the table's bands gives bit masks. A token's last byte is the one before
//! a first state, and it is kept unless that byte's state is skipped:
//!
//! ```text
//! input    a b   / / x \n c
//! first    1 0 1 1 0 0 1  1
//! skipped  0 0 1 0 1 1 1  0
//! lasts    0 1 0 0 0 0 0  0    `c` is the tail: the block does not show where it ends
//! starts   1 0 0 0 0 0 0  0    the nearest first at or before each last
//! ```
//!
//! With the bits reversed, finding the starts is one addition: each last carries up to its first.

use super::LONG_BLOCK;
use super::vector::{CHUNK, Vector};
use crate::driver::cell::Cell;
use crate::table::Table;

/// Offsets within the block, each below `LONG_BLOCK`.
pub struct Queue {
    len: usize,
    starts: [u16; LONG_BLOCK + CHUNK],
    lasts: [u16; LONG_BLOCK + CHUNK],
}

impl Queue {
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The offsets of a token's first and last bytes.
    ///
    /// # Safety
    ///
    /// `index` must be below [`len`](Self::len).
    #[inline(always)]
    pub unsafe fn entry_unchecked(&self, index: usize) -> (usize, usize) {
        // SAFETY: the caller keeps `index` below `len`, which is within both arrays.
        unsafe {
            (*self.starts.as_ptr().add(index) as usize, *self.lasts.as_ptr().add(index) as usize)
        }
    }

    #[inline]
    pub fn start(&self, index: usize) -> Option<usize> {
        self.starts[..self.len].get(index).map(|&start| start.into())
    }

    /// The index of the first token that starts at or after `offset`. It is usually near `hint`.
    #[inline]
    pub fn seek(&self, hint: usize, offset: usize) -> usize {
        const NEAR: usize = 8;
        let starts = &self.starts[..self.len];
        let is_before = |&start: &u16| usize::from(start) < offset;
        if let Some(near) = starts.get(hint.wrapping_sub(1)..).and_then(<[_]>::first_chunk::<NEAR>)
        {
            let passed = near.iter().filter(|start| is_before(start)).count();
            if 0 < passed && passed < NEAR {
                return hint - 1 + passed;
            }
        }
        starts.partition_point(is_before)
    }

    /// Queues the record's tokens, and returns where the last one, which is left out, starts.
    #[inline(always)]
    pub fn fill<C: Cell>(&mut self, vector: impl Vector, table: &Table, record: &[C]) -> usize {
        let chunks = record.as_chunks::<CHUNK>().0;
        let mut masks = [(0, 0); LONG_BLOCK / CHUNK];
        let masks = &mut masks[..chunks.len()];
        let (mut following, mut carry, mut tail) = (0_u64, false, 0);
        for (index, chunk) in chunks.iter().enumerate().rev() {
            let (first, skipped) = classify(vector, table, chunk);
            let lasts = (first >> 1 | following << 63) & !skipped;
            let backwards = first.reverse_bits();
            let (sum, overflow) = (!backwards).overflowing_add(lasts.reverse_bits());
            let (sum, carried) = sum.overflowing_add(carry.into());
            masks[index] = ((sum & backwards).reverse_bits(), lasts);
            if tail == 0 && first != 0 {
                tail = index * CHUNK + first.ilog2() as usize;
            }
            (following, carry) = (first, overflow | carried);
        }

        let (mut start_count, mut last_count) = (0, 0);
        for (base, &(starts, lasts)) in (0..).step_by(CHUNK).zip(&*masks) {
            start_count += flatten(vector, starts, base, &mut self.starts[start_count..]);
            last_count += flatten(vector, lasts, base, &mut self.lasts[last_count..]);
        }
        self.len = start_count.min(last_count);
        tail
    }
}

/// The masks of first states and of skipped states.
#[inline(always)]
fn classify<C: Cell>(vector: impl Vector, table: &Table, chunk: &[C; CHUNK]) -> (u64, u64) {
    let parts = table.parts();
    let bounds = [parts.skip_from, parts.first_from, parts.skip_until];
    let (bands, [skip_from, first_from, skip_until]) = if size_of::<C>() == 1 {
        (chunk.map(|state| state.into() as u8), bounds.map(|bound| bound as u8))
    } else {
        let band = |state: C| {
            bounds.iter().map(|&bound| u8::from(state.into() as u16 >= bound as u16)).sum()
        };
        (chunk.map(band), [1, 2, 3])
    };
    let skipped = vector.at_least(&bands, skip_from) & !vector.at_least(&bands, skip_until);
    (vector.at_least(&bands, first_from), skipped)
}

#[inline(always)]
fn flatten(vector: impl Vector, mask: u64, base: u16, offsets: &mut [u16]) -> usize {
    if let Some(offsets) = offsets.first_chunk_mut() {
        vector.flatten(mask, base, offsets);
    }
    mask.count_ones() as usize
}
