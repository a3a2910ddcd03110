//! Pass 2: from the record of states to the tokens that are not dropped.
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

/// With room for what the vector code writes past the last entry.
pub const CAPACITY: usize = LONG_BLOCK + CHUNK;

/// Three arrays, so that one pointer into `states` finds a whole entry.
#[repr(C)]
pub struct Queue {
    /// The state at each token's last byte, and after the last token a 0.
    states: [u16; CAPACITY],
    /// Offsets within the block.
    starts: [u16; CAPACITY],
    ends: [u16; CAPACITY],
    len: usize,
}

impl Queue {
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The state of entry `index`, or the 0 after the last. Its start is `CAPACITY` further on, and
    /// its end as far again.
    #[inline]
    pub fn entry(&self, index: usize) -> *const u16 {
        (&raw const *self).cast::<u16>().wrapping_add(index.min(self.len))
    }

    #[inline]
    pub fn start(&self, index: usize) -> Option<usize> {
        self.starts[..self.len].get(index).map(|&start| start.into())
    }

    /// The index of the first token that starts at or after `offset`. It is usually near `hint`.
    #[inline]
    pub fn seek(&self, hint: usize, offset: usize) -> usize {
        const NEAR: usize = 16;
        let starts = &self.starts[..self.len];
        let is_before = |&start: &u16| start < offset as u16;
        if let Some(near) = starts.get(hint.wrapping_sub(1)..).and_then(<[_]>::first_chunk::<NEAR>)
        {
            let passed =
                usize::from(near.iter().map(|start| u16::from(is_before(start))).sum::<u16>());
            if 0 < passed && passed < NEAR {
                return hint - 1 + passed;
            }
        }
        starts.partition_point(is_before)
    }

    /// Room for pass 1 to work in. The queue is of no use until it is filled again.
    pub fn scratch(&mut self) -> &mut [u16] {
        &mut self.starts
    }

    /// Queues the record's tokens, and returns where the last one, which is left out, starts.
    #[inline(always)]
    pub fn fill<C: Cell>(&mut self, vector: impl Vector, table: &Table, record: &[C]) -> usize {
        let chunks = record.as_chunks::<CHUNK>().0;
        let mut masks = [(0, 0); LONG_BLOCK / CHUNK];
        let masks = &mut masks[..chunks.len()];
        let parts = table.parts();
        let bounds = [parts.skip_from as u16, parts.first_from as u16, parts.skip_until as u16];
        let (mut following, mut carry, mut index) = (0_u64, false, chunks.len());
        while index > 0 {
            index -= 1;
            let (first, skipped) = classify(vector, bounds, &chunks[index]);
            let lasts = (first >> 1 | following << 63) & !skipped;
            let backwards = first.reverse_bits();
            let sum = !backwards as u128 + lasts.reverse_bits() as u128 + carry as u128;
            masks[index] = ((sum as u64 & backwards).reverse_bits(), lasts);
            (following, carry) = (first, sum >> 64 != 0);
        }

        let (mut started, mut ended) = (0, 0);
        while index < chunks.len() {
            let ((starts, lasts), base) = (masks[index], (index * CHUNK) as u16);
            // SAFETY: each earlier chunk added at most `CHUNK` entries, there are no more chunks
            // than a long block has, and each array has `CHUNK` to spare.
            let (start_room, end_room, state_room) = unsafe {
                (
                    room(&mut self.starts, started),
                    room(&mut self.ends, ended),
                    room(&mut self.states, ended),
                )
            };
            vector.flatten(starts, base, start_room);
            vector.flatten(lasts, base + 1, end_room);
            if let Some(narrow) = as_bytes(&chunks[index]) {
                vector.compress(lasts, narrow, state_room);
            }
            started += starts.count_ones() as usize;
            ended += lasts.count_ones() as usize;
            index += 1;
        }
        self.len = started.min(ended);
        if size_of::<C>() > 1 || !vector.has_byte_permutes() {
            self.gather_states(record);
        }
        self.states[self.len] = 0;
        record.iter().rposition(|state| state.widen() >= bounds[1].into()).unwrap_or(0)
    }

    #[inline(never)]
    fn gather_states<C: Cell>(&mut self, record: &[C]) {
        let before = record.as_ptr().wrapping_sub(1);
        for (state, &end) in self.states.iter_mut().zip(&self.ends[..self.len]) {
            // SAFETY: `fill` has just set each end to one past a byte of `record`.
            *state = unsafe { *before.wrapping_add(end as usize) }.widen() as u16;
        }
    }
}

/// # Safety
///
/// `used` must be at most `CAPACITY - CHUNK`.
#[inline(always)]
unsafe fn room(array: &mut [u16; CAPACITY], used: usize) -> &mut [u16; CHUNK] {
    // SAFETY: the caller keeps the chunk within the array.
    unsafe { &mut *((array as *mut _ as *mut u16).wrapping_add(used) as *mut [u16; CHUNK]) }
}

#[inline(always)]
fn as_bytes<C: Cell>(chunk: &[C; CHUNK]) -> Option<&[u8; CHUNK]> {
    // SAFETY: the only cell of one byte is `u8`.
    if size_of::<C>() == 1 { Some(unsafe { &*(chunk as *const _ as *const _) }) } else { None }
}

/// The masks of first states and of skipped states.
#[inline(always)]
fn classify<C: Cell>(vector: impl Vector, bounds: [u16; 3], chunk: &[C; CHUNK]) -> (u64, u64) {
    let mut bands;
    let (bands, [skip_from, first_from, skip_until]) = match as_bytes(chunk) {
        Some(states) => (states, bounds),
        None => {
            bands = [0; CHUNK];
            for (band, state) in bands.iter_mut().zip(chunk) {
                let state = state.widen() as u16;
                *band = (state >= bounds[0]) as u8
                    + (state >= bounds[1]) as u8
                    + (state >= bounds[2]) as u8;
            }
            (&bands, [1, 2, 3])
        }
    };
    let skipped =
        vector.at_least(bands, skip_from as u8) & !vector.at_least(bands, skip_until as u8);
    (vector.at_least(bands, first_from as u8), skipped)
}
