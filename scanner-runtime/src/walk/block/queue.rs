//! A block's tokens, laid out so that one pointer finds the next.

#![allow(unsafe_code)]

use super::LONG_BLOCK;
use crate::table::{RuleId, Table, Width};
use crate::vector::CHUNK;
use alloc::vec::Vec;
use core::slice;

/// With room for what the vector code writes past the last entry.
const CAPACITY: usize = LONG_BLOCK + CHUNK;

/// State 0 never accepts, so `pop` stops here without a test of its own.
static CLOSED: u16 = 0;

pub struct Queue {
    /// The state of the entry to pop, no further on than the 0 after the last. Or `CLOSED`.
    next: *const u16,
    /// The index of `next` when the queue was last closed, as a place to search from.
    hint: usize,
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

// SAFETY: `next` leads only to a static or into `memory`.
unsafe impl Send for Queue {}

impl Default for Queue {
    fn default() -> Self {
        Self { next: &raw const CLOSED, hint: 0, len: 0, memory: Vec::new(), cleared: 0 }
    }
}

impl Queue {
    /// The next token and its span within the block, if its rule's ID is below `bound`.
    #[inline(always)]
    pub fn pop(&mut self, table: &Table, bound: u16) -> Option<(RuleId, usize, usize)> {
        const LOW_BYTE: usize = cfg!(target_endian = "big") as usize;
        let entry = self.next;
        // SAFETY: `next` can always be read. Doing so at the state's width saves an instruction.
        let state = unsafe {
            match table.width() {
                Width::U8 => (*(entry as *const [u8; 2]))[LOW_BYTE] as u16,
                _ => *entry,
            }
        };
        let action = table.short_action(state);
        if action.0 >= bound {
            return None;
        }
        // SAFETY: state 0 has no action below any bound (`Table::new`), so this is a queued entry.
        let (start, end) =
            unsafe { (*entry.wrapping_add(CAPACITY), *entry.wrapping_add(2 * CAPACITY)) };
        self.next = entry.wrapping_add(1);
        Some((RuleId(action.0), start as usize, end as usize))
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn is_open(&self) -> bool {
        self.next != &raw const CLOSED
    }

    #[inline]
    pub fn close(&mut self) {
        if self.is_open() {
            (self.hint, self.next) = (self.index(), &raw const CLOSED);
        }
    }

    /// Goes on from the first token that starts at or after `offset`.
    #[inline]
    pub fn open_at(&mut self, offset: usize) {
        if self.len > 0 {
            self.next = self.memory.as_ptr().wrapping_add(self.seek(offset).min(self.len));
        }
    }

    #[inline]
    pub fn next_start(&self) -> Option<usize> {
        self.starts().get(self.index()).map(|&start| start.into())
    }

    /// Empties the queue, and lends room for the tokens of a block of `length` bytes.
    #[inline]
    pub fn arrays(&mut self, length: usize) -> Arrays<'_> {
        (self.next, self.hint, self.len) = (&raw const CLOSED, 0, 0);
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
    fn index(&self) -> usize {
        self.next.addr().wrapping_sub(self.memory.as_ptr().addr()) / 2
    }

    #[inline]
    fn starts(&self) -> &[u16] {
        // SAFETY: `len` is below `cleared`, or 0.
        unsafe { slice::from_raw_parts(self.memory.as_ptr().wrapping_add(CAPACITY), self.len) }
    }

    #[inline]
    fn seek(&self, offset: usize) -> usize {
        const NEAR: usize = 32;
        let (starts, hint) = (self.starts(), self.hint);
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
