//! A block's tokens, laid out so that one pointer finds the next.

#![cfg_attr(not(feature = "forbid_unsafe"), allow(unsafe_code))]

use super::LONG_BLOCK;
use super::actions::LookUp;
use crate::raw::{Quartet, trusted};
use crate::table::{Action, Table};
use crate::vector::{self, CHUNK, InstructionSet, WORDS};

/// With room for what the vector code writes past the last entry.
const CAPACITY: usize = LONG_BLOCK + CHUNK;

// The places of the `Arrays` in a queue's memory.
const STATES: usize = 0;
const STARTS: usize = 1;
const ENDS: usize = 2;
/// These take the room of the boundaries, once they are asked for.
const ACTIONS: usize = 3;

#[derive(Default)]
pub struct Queue {
    /// The index of the entry to pop, at most `len`. While there is a cursor, that has it instead.
    next: usize,
    is_open: bool,
    has_actions: bool,
    len: usize,
    memory: Quartet<CAPACITY>,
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
    trusted! {
        /// The action of the token at `cursor`, or none after the last, since state 0 has none.
        ///
        /// # Safety
        ///
        /// `cursor` must be from [`cursor`](Self::cursor), plus 2 for each action that was not none,
        /// with no change to the queue since.
        #[inline(always)]
        pub unsafe fn action(&self, cursor: usize, table: &Table) -> Action {
            // SAFETY: the cursor is at an entry or at the 0 after the last.
            table.short_action(trusted!(unsafe { self.memory.get(STATES, cursor) }))
        }
    }

    trusted! {
        /// The token's start and end within the block.
        ///
        /// # Safety
        ///
        /// As for [`action`](Self::action), which must not be none.
        #[inline(always)]
        pub unsafe fn span(&self, cursor: usize) -> (u16, u16) {
            // SAFETY: the cursor is at an entry.
            trusted!(unsafe { (self.memory.get(STARTS, cursor), self.memory.get(ENDS, cursor)) })
        }
    }

    /// An even number for the entry to pop, if the queue is open.
    #[inline]
    pub fn cursor(&self) -> Option<usize> {
        (self.is_open && self.len > 0).then(|| self.memory.origin() + self.next * size_of::<u16>())
    }

    #[inline]
    pub fn set_cursor(&mut self, cursor: usize) {
        self.next = self.len.min(cursor.wrapping_sub(self.memory.origin()) / size_of::<u16>());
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
        self.array(STARTS).get(self.next).map(|&start| start.into())
    }

    /// The actions, starts and ends of the tokens yet to be popped.
    #[inline]
    pub fn rest(&mut self, table: &Table) -> [&[u16]; 3] {
        if !core::mem::replace(&mut self.has_actions, true) {
            let length = self.len.next_multiple_of(WORDS);
            let [states, _, _, actions] = self.memory.arrays(length);
            let (states, actions) = (states[..length].as_chunks().0, actions.as_chunks_mut().0);
            vector::run(InstructionSet::DEFAULT, LookUp { table, states, actions });
        }
        [ACTIONS, STARTS, ENDS].map(|array| &self.array(array)[self.next..])
    }

    #[inline]
    pub fn pass(&mut self, count: usize) {
        self.next += count.min(self.len - self.next);
    }

    /// Empties the queue, and lends room for the tokens of a block of `length` bytes.
    #[inline]
    pub fn arrays(&mut self, length: usize) -> Arrays<'_> {
        self.close();
        (self.next, self.len, self.has_actions) = (0, 0, false);
        let [states, starts, ends, boundaries] = self.memory.arrays(length + CHUNK);
        Arrays { states, starts, ends, boundaries }
    }

    /// Makes the first `len` entries of the arrays the queue.
    pub fn set_len(&mut self, len: usize) {
        self.arrays(0).states[len] = 0;
        self.len = len;
    }

    #[inline]
    fn array(&self, array: usize) -> &[u16] {
        self.memory.first(array, self.len)
    }

    #[inline]
    fn seek(&self, offset: usize) -> usize {
        const NEAR: usize = 32;
        let (starts, hint) = (self.array(STARTS), self.next);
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
