//! A block's tokens, laid out so that one pointer finds the next.

#![allow(unsafe_code)]

use super::LONG_BLOCK;
use crate::base::unlikely;
use crate::table::{Action, RuleId, Table, Width};
use crate::vector::CHUNK;
use alloc::vec::Vec;
use core::slice;

/// With room for what the vector code writes past the last entry.
const CAPACITY: usize = LONG_BLOCK + CHUNK;

pub struct Queue {
    /// The index of the entry to pop, at most `len`.
    next: usize,
    /// That entry's action, or none past the last and while the queue is closed. Looking it up a pop
    /// early shortens the wait after a parser's branch on the token is mispredicted.
    action: Action,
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

impl Default for Queue {
    fn default() -> Self {
        Self {
            next: 0,
            action: Action::NONE,
            is_open: false,
            len: 0,
            memory: Vec::new(),
            cleared: 0,
        }
    }
}

impl Queue {
    /// The next token and its span within the block, if its rule's ID is below `bound`.
    #[inline(always)]
    pub fn pop(&mut self, table: &Table, bound: u16) -> Option<(RuleId, usize, usize)> {
        const LOW_BYTE: usize = cfg!(target_endian = "big") as usize;
        let action = self.action.0;
        if action >= bound {
            unlikely();
            return None;
        }
        let entry = self.memory.as_ptr().wrapping_add(self.next);
        // SAFETY: the state after the last entry is 0, which has no action below any bound
        // (`Table::new`), so `next` is below `len`. Reading a state at its width saves an instruction.
        let (following, start, end) = unsafe {
            let following = match table.width() {
                Width::U8 => (*(entry.wrapping_add(1) as *const [u8; 2]))[LOW_BYTE] as u16,
                _ => *entry.wrapping_add(1),
            };
            (following, *entry.wrapping_add(CAPACITY), *entry.wrapping_add(2 * CAPACITY))
        };
        (self.next, self.action) = (self.next + 1, table.short_action(following));
        Some((RuleId(action), start as usize, end as usize))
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
        (self.action, self.is_open) = (Action::NONE, false);
    }

    /// Goes on from the first token that starts at or after `offset`.
    #[inline]
    pub fn open_at(&mut self, table: &Table, offset: usize) {
        self.next = self.seek(offset);
        self.action =
            self.array(0).get(self.next).map_or(Action::NONE, |&state| table.short_action(state));
        self.is_open = true;
    }

    #[inline]
    pub fn next_start(&self) -> Option<usize> {
        self.array(1).get(self.next).map(|&start| start.into())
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
