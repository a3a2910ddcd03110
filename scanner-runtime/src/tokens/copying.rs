//! Copying a block's queue into a page, a chunk of tokens at a time.
//!
//! Tokens with actions are copied too, as `None`. A bit mask of them then leads from one action to
//! the next, with no branch on the tokens between. A `begin` alone is no action here: the block has
//! followed it, so the next token tells which scan state it led to.

use super::storable::Storable;
use crate::Scanner;
use crate::block::Preview;
use crate::engine::Event;
use crate::vector::{Baseline, CHUNK, Vector};
use alloc::vec::Vec;

/// This many tokens are looked up between two tests for the end of the chunk.
const ROW: usize = 16;

/// The copied tokens at which the lexer must stop: those with actions, and the last. Bit 0 stands
/// for the next token.
#[derive(Clone, Copy, PartialEq)]
pub struct Stops(u64);

impl Stops {
    pub const NONE: Self = Self(0);

    /// Moves past the next stop, and tells how many tokens came before it.
    #[inline(always)]
    pub fn advance(&mut self) -> Option<usize> {
        let count = (self.0 != 0).then_some(self.0.trailing_zeros())?;
        self.0 = self.0 >> count >> 1;
        Some(count as usize)
    }

    /// How many of the copied tokens are still to come.
    #[inline]
    pub fn tokens_left(self) -> usize {
        (u64::BITS - self.0.leading_zeros()) as usize
    }
}

pub struct Copier<T> {
    /// The token that ends in each DFA state, unless it has an action. Made on first use.
    by_state: Vec<Option<T>>,
}

/// Where a chunk is copied to.
pub struct Room<'p, T> {
    pub tokens: &'p mut [Option<T>; CHUNK],
    pub offsets: &'p mut [[u16; 2]; CHUNK],
    pub page_start: usize,
    /// The most tokens to take, and the offset that none may pass.
    pub count: usize,
    pub end: usize,
}

impl<T: Storable> Copier<T> {
    pub fn new() -> Self {
        Self { by_state: Vec::new() }
    }

    #[inline(never)]
    pub fn copy(&mut self, preview: Preview, room: Room<T>, text: &T::Text) -> Stops {
        let Preview { base, len, states, starts, ends } = preview;
        let mut count = len.min(room.count);
        let is_within = |&end: &u16| base + usize::from(end) <= room.end;
        if !ends[..count].last().is_none_or(is_within) {
            count = ends[..count].partition_point(is_within);
        }
        let Some(last) = count.checked_sub(1) else { return Stops::NONE };

        let table = T::Token::__table();
        // With a power of two, a mask can stand in for a bounds check.
        let mask = (table.parts().state_count as usize).next_power_of_two() - 1;
        if self.by_state.is_empty() {
            let token = |state| {
                let event = Event(table.short_action(state as u16).0.into());
                T::__without_action(event.0, text).or_else(|| T::__only_begins(event.rule()?))
            };
            self.by_state.extend((0..=mask).map(token));
        }
        let by_state = &self.by_state[..=mask];
        let rows = room.tokens.as_chunks_mut::<ROW>().0.iter_mut().zip(states.as_chunks::<ROW>().0);
        for (tokens, states) in rows {
            for at in 0..ROW {
                tokens[at] = by_state[usize::from(states[at]) & mask];
            }
        }
        write_spans(room.offsets, starts, ends, base.wrapping_sub(room.page_start) as u16);
        let mut has_action = [0; CHUNK];
        for (flag, token) in has_action.iter_mut().zip(&*room.tokens) {
            *flag = u8::from(token.is_none());
        }
        Stops(Baseline.at_least(&has_action, 1) & ((1 << last) - 1) | 1 << last)
    }
}

/// As arguments the arrays are known not to overlap, so the compiler uses vectors.
#[inline]
fn write_spans(
    spans: &mut [[u16; 2]; CHUNK],
    starts: &[u16; CHUNK],
    ends: &[u16; CHUNK],
    shift: u16,
) {
    for (span, (start, end)) in spans.iter_mut().zip(starts.iter().zip(ends)) {
        *span = [start.wrapping_add(shift), end.wrapping_add(shift)];
    }
}
