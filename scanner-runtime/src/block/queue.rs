//! The tokens of the last block, and the place among them where the lexer is expected.

use super::size::BLOCK;
use crate::vector::CHUNK;
use alloc::boxed::Box;
use core::ops::Range;
use scanner_driver::table::Table;
use scanner_driver::{Match, Position};

/// With room for what vector code writes past the last token. A power of two, so that a mask can
/// stand in for a bounds check.
const CAPACITY: usize = (BLOCK + 2 * CHUNK).next_power_of_two();

const NOWHERE: usize = usize::MAX;

pub struct Queue {
    /// The position that the next token follows on from, with only skipped text between.
    follows: usize,
    next: usize,
    /// What `next` was after the last seek.
    sought: usize,
    /// What `next` is if only `pop_previewed` has moved it since the last preview.
    previewed: usize,
    /// Where the block starts in the input.
    base: usize,
    len: usize,
    arrays: Option<Box<[[u16; CAPACITY]; 4]>>,
}

/// Offsets count from the block's start.
pub struct Arrays<'q> {
    /// The DFA state at each token's last byte.
    pub states: &'q mut [u16],
    pub starts: &'q mut [u16],
    pub ends: &'q mut [u16],
    /// Where every token starts, skipped or not.
    pub boundaries: &'q mut [u16],
}

/// The next `len` tokens: the DFA state in which each ends, and its span from `base`. At least a chunk
/// of numbers that mean nothing follows them in each array.
pub struct Preview<'q> {
    pub base: usize,
    pub len: usize,
    pub states: &'q [u16],
    pub starts: &'q [u16],
    pub ends: &'q [u16],
}

impl Default for Queue {
    fn default() -> Self {
        let (follows, previewed) = (NOWHERE, NOWHERE);
        Self { follows, next: 0, sought: 0, previewed, base: 0, len: 0, arrays: None }
    }
}

impl Queue {
    /// Moves `position` to the next token, if that follows on from it in its scan state, or to the
    /// one behind `count` others. One that is no rule's match must be [given back](Self::give_back).
    #[inline(always)]
    pub fn pop(&mut self, count: usize, table: &Table, position: &mut Position) -> Option<Match> {
        // Unoptimised, each `?` would cost a call.
        if self.follows == position.end
            && let Some(arrays) = &self.arrays
            && let [states, starts, ends, _] = &**arrays
            && (table.parts().scan_count == 1
                || table.scan_state_of(states[self.next % CAPACITY]) == Some(position.scan))
        {
            let index = (self.next + count) % CAPACITY;
            let (start, end) =
                (self.base + starts[index] as usize, self.base + ends[index] as usize);
            (self.follows, self.next, position.start, position.end) = (end, index + 1, start, end);
            return Some(Match::of_action(table.short_action(states[index])));
        }
        None
    }

    /// The tokens that are left, if they follow on from `at`.
    #[inline(always)]
    pub fn preview(&mut self, at: usize) -> Option<Preview<'_>> {
        let [states, starts, ends, _] = self.arrays.as_deref().filter(|_| self.follows == at)?;
        let (base, next) = (self.base, self.next);
        self.previewed = next;
        Some(Preview {
            base,
            len: self.len.saturating_sub(next),
            states: states.get(next..)?,
            starts: starts.get(next..)?,
            ends: ends.get(next..)?,
        })
    }

    /// As [`pop`](Self::pop), unless anything else has moved the queue since the last preview. It
    /// sets the scan state to that of the token, which those before it may have begun.
    #[inline(always)]
    pub fn pop_previewed(
        &mut self,
        count: usize,
        table: &Table,
        position: &mut Position,
    ) -> Option<Match> {
        if self.previewed != self.next {
            return None;
        }
        let popped = self.pop(count, table, position)?;
        self.previewed = self.next;
        let [states, ..] = self.arrays.as_deref()?;
        position.scan =
            table.scan_state_of(states[(self.next - 1) % CAPACITY]).unwrap_or(position.scan);
        Some(popped)
    }

    /// Goes to the first token that ends after `at`, and tells whether the block has one.
    pub fn seek(&mut self, at: usize) -> bool {
        (self.follows, self.previewed) = (NOWHERE, NOWHERE);
        let (Some([_, starts, ends, _]), Some(offset)) =
            (self.arrays.as_deref(), at.checked_sub(self.base))
        else {
            return false;
        };
        // The lexer is seldom more than a few tokens from where it was.
        let is_passed = |end: &&u16| usize::from(**end) <= offset;
        self.next -= ends[..self.next].iter().rev().take_while(|end| !is_passed(end)).count();
        self.next += ends[self.next..self.len].iter().take_while(is_passed).count();
        self.sought = self.next;
        let before = self.next.checked_sub(1).map_or(0, |last| ends[last]);
        if offset == usize::from(before) || offset == usize::from(starts[self.next]) {
            self.follows = at;
        }
        self.next < self.len
    }

    /// Undoes the last `pop`, and closes the queue.
    pub fn give_back(&mut self) {
        self.next -= 1;
        self.close();
    }

    /// Refuses to pop until the next [`seek`](Self::seek).
    #[inline]
    pub fn close(&mut self) {
        self.follows = NOWHERE;
    }

    pub fn clear(&mut self) {
        *self = Self { arrays: self.arrays.take(), ..Self::default() };
    }

    pub fn popped_since_seek(&self) -> usize {
        self.next - self.sought
    }

    /// Queues the tokens that `write` puts in the arrays and counts, as far as they end within the
    /// input's `range`.
    pub fn fill(&mut self, range: Range<usize>, write: impl FnOnce(Arrays) -> usize) {
        self.clear();
        // By way of a `Vec`, so that the arrays are not all on the stack at once.
        let make = || alloc::vec![[0; CAPACITY]; 4].try_into().expect("four arrays");
        let [states, starts, ends, boundaries] = &mut **self.arrays.get_or_insert_with(make);
        let count = write(Arrays { states, starts, ends, boundaries });
        self.len = ends[..count]
            .iter()
            .rposition(|&end| usize::from(end) < range.len())
            .map_or(0, |last| last + 1);
        // After the last token comes an empty one. It is unresolved, since DFA state 0 has no rule.
        let end = self.len.checked_sub(1).map_or(0, |last| ends[last]);
        (states[self.len], starts[self.len], ends[self.len]) = (0, end, end);
        (self.base, self.follows) = (range.start, range.start);
    }
}
