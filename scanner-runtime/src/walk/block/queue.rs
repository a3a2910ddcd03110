//! Pass 2: from the record of states to the tokens that are not dropped.
//!
//! Comparing the states with `first_from` gives a bit mask of token starts, which is flattened to a
//! list of offsets. Each token lies between two of those, and its rule is that of the state before
//! the second. Every token is written to the queue, but the count moves on only if it is kept, so
//! nothing here branches on the input.

#![allow(unsafe_code)]

use super::LONG_BLOCK;
use crate::table::cell::Cell;
use crate::table::{Table, Width};
use crate::vector::{CHUNK, Permutes, Vector, WORDS};
use crate::walk::record::{Chunk, at_least};

/// With room for what the vector code writes past the last entry.
pub const CAPACITY: usize = LONG_BLOCK + CHUNK;

type Array = [u16; CAPACITY];

/// The first three arrays are in order, so that one pointer into `states` finds a whole entry.
#[repr(C)]
pub struct Queue {
    /// The state at each token's last byte, and after the last token a 0.
    states: Array,
    /// Offsets within the block.
    starts: Array,
    ends: Array,
    /// Where every token starts, kept or not.
    boundaries: Array,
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

    /// Reading a state at its own width saves the pop an instruction.
    ///
    /// # Safety
    ///
    /// `entry` must be valid for a read.
    #[inline(always)]
    pub unsafe fn state(entry: *const u16, table: &Table) -> u16 {
        const LOW_BYTE: usize = cfg!(target_endian = "big") as usize;
        // SAFETY: the caller answers for it.
        unsafe {
            match table.width() {
                Width::U8 => (*(entry as *const [u8; 2]))[LOW_BYTE] as u16,
                _ => *entry,
            }
        }
    }

    #[inline]
    pub fn start(&self, index: usize) -> Option<usize> {
        self.starts[..self.len].get(index).map(|&start| start.into())
    }

    /// The index of the first token that starts at or after `offset`. It is usually near `hint`.
    #[inline]
    pub fn seek(&self, hint: usize, offset: usize) -> usize {
        const NEAR: usize = 32;
        let starts = &self.starts[..self.len];
        let is_before = |&start: &u16| (start as i16) < offset as i16;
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

    /// Queues the record's tokens, all but the last.
    #[inline(always)]
    pub fn fill<C: Cell>(&mut self, vector: impl Vector, table: &Table, record: &[C]) {
        let first_from = table.parts().first_from as u16;
        let (chunks, mut count, mut index) = (record.as_chunks::<CHUNK>().0, 0, 0);
        while index < chunks.len() {
            let firsts = at_least(vector, &chunks[index], first_from);
            count +=
                vector.flatten(firsts, (index * CHUNK) as u16, room(&mut self.boundaries, count));
            index += 1;
        }
        // SAFETY: the first `count` boundaries are distinct offsets into `record`, in order.
        unsafe { self.keep_tokens(table, record, count) }
    }

    /// The same, 32 tokens at a time.
    #[inline(always)]
    pub fn fill_with_permutes<C: Cell>(
        &mut self,
        vector: impl Permutes,
        table: &Table,
        record: &[C],
    ) {
        let parts = table.parts();
        let chunks = record.as_chunks::<CHUNK>().0;
        // Found beforehand, so that no address below has to wait for a comparison.
        let (mut firsts, mut index) = ([0; LONG_BLOCK / CHUNK + 1], 0);
        while index < chunks.len() {
            firsts[index] = match Chunk::of(&chunks[index]) {
                Chunk::Narrow(states) => vector.at_least(states, parts.first_from as u8),
                Chunk::Wide([front, back]) => {
                    let inner = 0..parts.first_from as u16;
                    u64::from(vector.outside(front, &inner))
                        | u64::from(vector.outside(back, &inner)) << WORDS
                }
            };
            index += 1;
        }

        let (mut count, mut index) = (0, 0);
        self.boundaries[0] = 0;
        while index < chunks.len() {
            let lasts = firsts[index] >> 1 | firsts[index + 1] << 63;
            match Chunk::of(&chunks[index]) {
                Chunk::Narrow(states) => {
                    vector.compress(lasts, states, room(&mut self.states, count))
                }
                Chunk::Wide([front, back]) => {
                    let middle = count + (lasts as u32).count_ones() as usize;
                    vector.retain(lasts as u32, front, room(&mut self.states, count));
                    vector.retain((lasts >> WORDS) as u32, back, room(&mut self.states, middle));
                }
            }
            count += vector.flatten(
                lasts,
                (index * CHUNK + 1) as u16,
                room(&mut self.boundaries, count + 1),
            );
            index += 1;
        }

        let (skipped, mut kept, mut from) = (parts.skip_from as u16..parts.skip_until as u16, 0, 0);
        while from < count {
            let states = *room(&mut self.states, from);
            let present = u32::MAX >> WORDS.saturating_sub(count - from);
            let mask = vector.outside(&states, &skipped) & present;
            vector.retain(mask, &states, room(&mut self.states, kept));
            vector.retain(mask, room(&mut self.boundaries, from), room(&mut self.starts, kept));
            vector.retain(mask, room(&mut self.boundaries, from + 1), room(&mut self.ends, kept));
            kept += mask.count_ones() as usize;
            from += WORDS;
        }
        self.close(kept);
    }

    /// # Safety
    ///
    /// The first `count` boundaries must be ascending offsets into `record`, a block or less long.
    #[inline(never)]
    unsafe fn keep_tokens<C: Cell>(&mut self, table: &Table, record: &[C], count: usize) {
        let skip_from = table.parts().skip_from as usize;
        let skip_count = (table.parts().skip_until as usize).wrapping_sub(skip_from);
        let (before, boundaries) = (record.as_ptr().wrapping_sub(1), &self.boundaries[..count]);
        let (states, starts, ends) =
            (self.states.as_mut_ptr(), self.starts.as_mut_ptr(), self.ends.as_mut_ptr());
        let (mut start, mut kept, mut index) = (self.boundaries[0], 0, 1);
        while index < count {
            let end = boundaries[index];
            // SAFETY: `end` is above `start` and within `record`, and `kept` is below `count`.
            let state = unsafe {
                let state = (*before.wrapping_add(end as usize)).widen();
                *states.wrapping_add(kept) = state as u16;
                *starts.wrapping_add(kept) = start;
                *ends.wrapping_add(kept) = end;
                state
            };
            kept += (state.wrapping_sub(skip_from) >= skip_count) as usize;
            start = end;
            index += 1;
        }
        self.close(kept);
    }

    #[inline]
    fn close(&mut self, len: usize) {
        self.states[len] = 0;
        self.len = len;
    }
}

/// `N` entries from `index` on.
#[inline(always)]
fn room<const N: usize>(array: &mut Array, index: usize) -> &mut [u16; N] {
    assert!(index <= CAPACITY - N);
    // SAFETY: the entries are within the array. `first_chunk_mut` is slow in a debug build.
    unsafe { &mut *((array as *mut Array as *mut u16).wrapping_add(index) as *mut [u16; N]) }
}
