//! Pass 2: from the record of states to the tokens that are not dropped.
//!
//! Comparing the states with `first_from` gives a bit mask of token starts, which is flattened to a
//! list of offsets. Each token lies between two of those, and its rule is that of the state before
//! the second. Every token is written to the queue, but the count moves on only if it is kept, so
//! nothing here branches on the input.

#![allow(unsafe_code)]

use super::LONG_BLOCK;
use super::queue::{Arrays, Queue};
use super::record::{Chunk, Record, at_least};
use crate::table::cells::StateWord;
use crate::table::{Table, Width};
use crate::vector::{CHUNK, Job, Permutes, Vector, WORDS};

/// Fills `queue` from the first `length` states of `record`.
pub struct Pack<'a> {
    pub table: &'a Table,
    pub record: &'a mut Record,
    pub length: usize,
    pub queue: &'a mut Queue,
}

impl Job for Pack<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self, vector: impl Vector) {
        let Self { table, record, length, queue } = self;
        let len = match (queue.arrays(length), table.width()) {
            (arrays, Width::U8) => arrays.fill(vector, table, record.states::<u8>(length)),
            (arrays, _) => arrays.fill(vector, table, record.states::<u16>(length)),
        };
        queue.set_len(len);
    }

    #[inline(always)]
    fn run_with_permutes<P: Permutes>(self, vector: P) {
        let Self { table, record, length, queue } = self;
        let len = match (queue.arrays(length), table.width()) {
            (arrays, Width::U8) => {
                arrays.fill_with_permutes(vector, table, record.states::<u8>(length))
            }
            (arrays, _) => arrays.fill_with_permutes(vector, table, record.states::<u16>(length)),
        };
        queue.set_len(len);
    }
}

impl Arrays<'_> {
    /// Queues the record's tokens, all but the last. Returns how many are kept.
    #[inline(always)]
    fn fill<C: StateWord>(self, vector: impl Vector, table: &Table, record: &[C]) -> usize {
        let first_from = table.parts().first_from as u16;
        let (chunks, mut count, mut index) = (record.as_chunks::<CHUNK>().0, 0, 0);
        while index < chunks.len() {
            let firsts = at_least(vector, &chunks[index], first_from);
            count += vector.flatten(firsts, (index * CHUNK) as u16, room(self.boundaries, count));
            index += 1;
        }
        // SAFETY: the first `count` boundaries are distinct offsets into `record`, in order.
        unsafe { self.keep_tokens(table, record, count) }
    }

    /// The same, 32 tokens at a time.
    #[inline(always)]
    fn fill_with_permutes<C: StateWord>(
        self,
        vector: impl Permutes,
        table: &Table,
        record: &[C],
    ) -> usize {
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
                Chunk::Narrow(states) => vector.compress(lasts, states, room(self.states, count)),
                Chunk::Wide([front, back]) => {
                    let middle = count + (lasts as u32).count_ones() as usize;
                    vector.retain(lasts as u32, front, room(self.states, count));
                    vector.retain((lasts >> WORDS) as u32, back, room(self.states, middle));
                }
            }
            count +=
                vector.flatten(lasts, (index * CHUNK + 1) as u16, room(self.boundaries, count + 1));
            index += 1;
        }

        let (skipped, mut kept, mut from) = (parts.skip_from as u16..parts.skip_until as u16, 0, 0);
        while from < count {
            let states = *room(self.states, from);
            let present = u32::MAX >> WORDS.saturating_sub(count - from);
            let mask = vector.outside(&states, &skipped) & present;
            vector.retain(mask, &states, room(self.states, kept));
            vector.retain(mask, room(self.boundaries, from), room(self.starts, kept));
            vector.retain(mask, room(self.boundaries, from + 1), room(self.ends, kept));
            kept += mask.count_ones() as usize;
            from += WORDS;
        }
        kept
    }

    /// # Safety
    ///
    /// The first `count` boundaries must be ascending offsets into `record`.
    #[inline(never)]
    unsafe fn keep_tokens<C: StateWord>(self, table: &Table, record: &[C], count: usize) -> usize {
        let skip_from = table.parts().skip_from as usize;
        let skip_count = (table.parts().skip_until as usize).wrapping_sub(skip_from);
        let (before, boundaries) = (record.as_ptr().wrapping_sub(1), &self.boundaries[..count]);
        let (states, starts, ends) =
            (self.states.as_mut_ptr(), self.starts.as_mut_ptr(), self.ends.as_mut_ptr());
        let (mut start, mut kept, mut index) = (self.boundaries[0], 0, 1);
        while index < count {
            let end = boundaries[index];
            // SAFETY: `end` is above `start` and within `record`, and `kept` is below `count`,
            // which is within each array as they are equally long.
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
        kept
    }
}

/// `N` entries from `index` on.
#[inline(always)]
fn room<const N: usize>(array: &mut [u16], index: usize) -> &mut [u16; N] {
    assert!(index + N <= array.len());
    // SAFETY: the entries are within the array. `first_chunk_mut` is slow in a debug build.
    unsafe { &mut *((array as *mut [u16] as *mut u16).wrapping_add(index) as *mut [u16; N]) }
}
