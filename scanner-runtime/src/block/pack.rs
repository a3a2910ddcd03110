//! Pass 2: from the record of states to the tokens that are not dropped.
//!
//! Comparing the states with `first_from` gives a bit mask of token starts, which is flattened to a
//! list of offsets. Each token lies between two of those, and its rule is that of the state before
//! the second. Every token is written to the queue, but the count moves on only if it is kept, so
//! nothing here branches on the input.

use super::queue::Arrays;
use super::record::{Chunk, Recorded, at_least};
use super::size::BLOCK;
use crate::vector::{CHUNK, HALF_CHUNK, Job, Permutes, Vector, room};
use scanner_driver::table::Table;

/// Fills `arrays` from `record`, and counts the tokens.
pub(crate) struct Pack<'a, C> {
    pub table: &'a Table,
    pub record: &'a [C],
    pub arrays: Arrays<'a>,
}

impl<C: Recorded> Job for Pack<'_, C> {
    type Output = usize;

    #[inline(always)]
    fn run(self, vector: impl Vector) -> usize {
        self.arrays.fill(vector, self.table, self.record)
    }

    #[inline(always)]
    fn run_with_permutes<P: Permutes>(self, vector: P) -> usize {
        self.arrays.fill_with_permutes(vector, self.table, self.record)
    }
}

impl Arrays<'_> {
    /// Queues the record's tokens, all but the last. Returns how many are kept.
    #[inline(always)]
    fn fill<C: Recorded>(self, vector: impl Vector, table: &Table, record: &[C]) -> usize {
        let first_from = table.parts().first_from as u16;
        let (chunks, mut count, mut index) = (record.as_chunks::<CHUNK>().0, 0, 0);
        while index < chunks.len() {
            let firsts = at_least(vector, &chunks[index], first_from);
            count += vector.flatten(firsts, (index * CHUNK) as u16, room(self.boundaries, count));
            index += 1;
        }
        self.keep_tokens(table, record, count)
    }

    /// The same, 32 tokens at a time.
    #[inline(always)]
    fn fill_with_permutes<C: Recorded>(
        self,
        vector: impl Permutes,
        table: &Table,
        record: &[C],
    ) -> usize {
        let parts = table.parts();
        let chunks = record.as_chunks::<CHUNK>().0;
        // Found beforehand, so that no address below has to wait for a comparison.
        let (mut firsts, mut index) = ([0; BLOCK / CHUNK + 1], 0);
        while index < chunks.len() {
            firsts[index] = match C::chunk(&chunks[index]) {
                Chunk::Narrow(states) => vector.at_least(states, parts.first_from as u8),
                Chunk::Wide([front, back]) => {
                    let inner = 0..parts.first_from as u16;
                    u64::from(vector.outside(front, &inner))
                        | u64::from(vector.outside(back, &inner)) << HALF_CHUNK
                }
            };
            index += 1;
        }

        let (mut count, mut index) = (0, 0);
        self.boundaries[0] = 0;
        while index < chunks.len() {
            let lasts = firsts[index] >> 1 | firsts[index + 1] << 63;
            match C::chunk(&chunks[index]) {
                Chunk::Narrow(states) => vector.compress(lasts, states, room(self.states, count)),
                Chunk::Wide([front, back]) => {
                    let middle = count + (lasts as u32).count_ones() as usize;
                    vector.retain(lasts as u32, front, room(self.states, count));
                    vector.retain((lasts >> HALF_CHUNK) as u32, back, room(self.states, middle));
                }
            }
            count +=
                vector.flatten(lasts, (index * CHUNK + 1) as u16, room(self.boundaries, count + 1));
            index += 1;
        }

        let (skipped, mut kept, mut from) = (parts.skip_from as u16..parts.skip_until as u16, 0, 0);
        while from < count {
            let states = *room(self.states, from);
            let present = u32::MAX >> HALF_CHUNK.saturating_sub(count - from);
            let mask = vector.outside(&states, &skipped) & present;
            vector.retain(mask, &states, room(self.states, kept));
            vector.retain(mask, room(self.boundaries, from), room(self.starts, kept));
            vector.retain(mask, room(self.boundaries, from + 1), room(self.ends, kept));
            kept += mask.count_ones() as usize;
            from += HALF_CHUNK;
        }
        kept
    }

    /// The first `count` boundaries are ascending offsets into `record`.
    #[inline(never)]
    fn keep_tokens<C: Recorded>(self, table: &Table, record: &[C], count: usize) -> usize {
        let skip_from = table.parts().skip_from as usize;
        let skip_count = (table.parts().skip_until as usize).wrapping_sub(skip_from);
        let (states, starts) = (&mut self.states[..count], &mut self.starts[..count]);
        let (ends, boundaries) = (&mut self.ends[..count], &self.boundaries[..count]);
        let (mut start, mut kept, mut index) = (self.boundaries[0], 0, 1);
        while index < count {
            let end = boundaries[index];
            let state = record[end as usize - 1].widen();
            (states[kept], starts[kept], ends[kept]) = (state as u16, start, end);
            kept += (state.wrapping_sub(skip_from) >= skip_count) as usize;
            start = end;
            index += 1;
        }
        kept
    }
}
