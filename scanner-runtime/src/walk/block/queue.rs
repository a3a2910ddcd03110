//! A block's tokens, laid out so that one pointer finds the next.

#![allow(unsafe_code)]

use super::LONG_BLOCK;
use crate::base::unlikely;
use crate::table::{RuleId, Table, Width};
use crate::vector::CHUNK;
use alloc::vec::Vec;
use core::slice;

/// With room for what the vector code writes past the last entry.
const CAPACITY: usize = LONG_BLOCK + CHUNK;

#[derive(Default)]
pub struct Queue {
    /// The index of the entry to pop, at most `len`. While there is a cursor, that has it instead.
    next: usize,
    is_open: bool,
    len: usize,
    /// The four [`Arrays`], `CAPACITY` apart, in its spare capacity.
    memory: Vec<u16>,
    /// How much of each array has been cleared. A short block does not pay for the rest.
    cleared: usize,
}

pub struct Arrays<'q> {
    /// The state at each token's last byte.
    pub states: &'q mut [u16],
    /// Offsets within the block.
    pub starts: &'q mut [u16],
    pub ends: &'q mut [u16],
    /// Where every token starts, kept or not.
    pub boundaries: &'q mut [u16],
}

impl Queue {
    /// The token at `cursor` and its span within the block, if its rule's ID is below `bound`.
    ///
    /// # Safety
    ///
    /// `cursor` must be from [`cursor`](Self::cursor), and moved only by this, with no other change
    /// to the queue since.
    #[inline(always)]
    pub unsafe fn pop(
        &self,
        cursor: &mut usize,
        table: &Table,
        bound: u16,
    ) -> Option<(RuleId, usize, usize)> {
        const LOW_BYTE: usize = cfg!(target_endian = "big") as usize;
        let entry = core::ptr::with_exposed_provenance::<u16>(*cursor);
        // SAFETY: the cursor is at an entry or at the 0 after the last. Reading a state at its width
        // saves an instruction.
        let action = table.short_action(unsafe {
            match table.width() {
                Width::U8 => (*(entry as *const [u8; 2]))[LOW_BYTE] as u16,
                _ => *entry,
            }
        });
        if action.0 >= bound {
            unlikely();
            return None;
        }
        // SAFETY: state 0 has no action below any bound (`Table::new`), so this is an entry.
        let (start, end) =
            unsafe { (*entry.wrapping_add(CAPACITY), *entry.wrapping_add(2 * CAPACITY)) };
        *cursor += size_of::<u16>();
        Some((RuleId(action.0), start as usize, end as usize))
    }

    /// An even number for the entry to pop, if the queue is open.
    #[inline]
    pub fn cursor(&self) -> Option<usize> {
        (self.is_open && self.len > 0)
            .then(|| self.memory.as_ptr().wrapping_add(self.next).expose_provenance())
    }

    #[inline]
    pub fn set_cursor(&mut self, cursor: usize) {
        self.next =
            self.len.min(cursor.wrapping_sub(self.memory.as_ptr().addr()) / size_of::<u16>());
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    #[inline]
    pub fn close(&mut self) {
        self.is_open = false;
    }

    /// Goes on from the first token that starts at or after `offset`.
    #[inline]
    pub fn open_at(&mut self, offset: usize) {
        self.next = self.seek(offset);
        self.is_open = true;
    }

    #[inline]
    pub fn next_start(&self) -> Option<usize> {
        self.array(1).get(self.next).map(|&start| start.into())
    }

    /// The states, starts and ends of the tokens yet to be popped.
    #[inline]
    pub fn rest(&self) -> [&[u16]; 3] {
        [0, 1, 2].map(|index| &self.array(index)[self.next..])
    }

    #[inline]
    pub fn pass(&mut self, count: usize) {
        self.next += count.min(self.len - self.next);
    }

    /// Empties the queue, and lends room for the tokens of a block of `length` bytes.
    #[inline]
    pub fn arrays(&mut self, length: usize) -> Arrays<'_> {
        self.close();
        (self.next, self.len) = (0, 0);
        if self.cleared < length + CHUNK {
            self.clear(length + CHUNK);
        }
        let (memory, cleared) = (self.memory.as_mut_ptr(), self.cleared);
        // SAFETY: the arrays are apart, within the capacity, and this much of each is initialised.
        let array =
            |index| unsafe { slice::from_raw_parts_mut(memory.add(index * CAPACITY), cleared) };
        Arrays { states: array(0), starts: array(1), ends: array(2), boundaries: array(3) }
    }

    /// Makes the first `len` entries of the arrays the queue.
    pub fn set_len(&mut self, len: usize) {
        self.arrays(0).states[len] = 0;
        self.len = len;
    }

    #[cold]
    fn clear(&mut self, length: usize) {
        self.memory.reserve_exact(4 * CAPACITY);
        for array in self.memory.spare_capacity_mut()[..4 * CAPACITY].chunks_exact_mut(CAPACITY) {
            array[self.cleared..length].fill(core::mem::MaybeUninit::new(0));
        }
        self.cleared = length;
    }

    #[inline]
    fn array(&self, index: usize) -> &[u16] {
        // SAFETY: `len` is below `cleared`, or 0.
        unsafe {
            slice::from_raw_parts(self.memory.as_ptr().wrapping_add(index % 4 * CAPACITY), self.len)
        }
    }

    #[inline]
    fn seek(&self, offset: usize) -> usize {
        const NEAR: usize = 32;
        let (starts, hint) = (self.array(1), self.next);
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
}
