//! Copying a block's queue into a page, a chunk of tokens at a time.
//!
//! Tokens with actions are copied too, as `None`. A bit mask of them then leads from one action to
//! the next, with no branch on the tokens between. A `begin` alone is no action here: the block has
//! followed it, so the next token tells which scan state it led to.

use super::stops::Stops;
use super::storable::Storable;
use crate::Scanner;
use crate::block::Preview;
use crate::vector::{Baseline, CHUNK, Vector};
use alloc::vec::Vec;
use scanner_driver::Match;

pub struct Copier<T> {
    /// The token that ends in each DFA state, unless it has an action. Made on first use.
    by_state: Vec<Option<T>>,
}

/// Where tokens are copied to. Each slice has a chunk more than `count`.
pub struct Room<'p, T> {
    pub tokens: &'p mut [Option<T>],
    pub offsets: &'p mut [[u16; 2]],
    pub page_start: usize,
    /// The most tokens to take, and the offset that none may pass.
    pub count: usize,
    pub end: usize,
}

impl<T: Storable> Copier<T> {
    pub fn new() -> Self {
        Self { by_state: Vec::new() }
    }

    /// Copies up to the end of the first chunk that has an action.
    #[inline(never)]
    pub fn copy(&mut self, preview: Preview, room: Room<T>, text: &T::Text) -> Stops {
        let Room { tokens, offsets, page_start, count, end } = room;
        let ends = &preview.ends[..preview.len.min(count)];
        let is_within = |&last: &u16| preview.base + usize::from(last) <= end;
        let len = if ends.last().is_none_or(is_within) {
            ends.len()
        } else {
            ends.partition_point(is_within)
        };
        let table = T::Token::__table();
        // With a power of two, a mask can stand in for a bounds check.
        let state_count = (table.parts().state_count as usize).next_power_of_two();
        if self.by_state.is_empty() {
            let token = |state| {
                let found = Match::of_action(table.short_action(state as u16));
                T::__without_action(found.0, text).or_else(|| T::__only_begins(found.rule()?))
            };
            self.by_state.extend((0..state_count).map(token));
        }
        let by_state = &self.by_state[..state_count];
        let (shift, chunks) = (preview.base.wrapping_sub(page_start) as u16, len.div_ceil(CHUNK));
        let [states, starts, ends] =
            [preview.states, preview.starts, preview.ends].map(|all| &all.as_chunks().0[..chunks]);
        let tokens = &mut tokens.as_chunks_mut().0[..chunks];
        let offsets = &mut offsets.as_chunks_mut().0[..chunks];
        for index in 0..chunks {
            let actions = write_tokens(&mut tokens[index], &states[index], by_state);
            write_spans(&mut offsets[index], &starts[index], &ends[index], shift);
            if actions != 0 || index + 1 == chunks {
                return Stops::new(index * CHUNK, actions, len - index * CHUNK);
            }
        }
        Stops::NONE
    }
}

/// Returns a mask of the tokens that have actions.
#[inline(always)]
fn write_tokens<T: Copy>(
    tokens: &mut [Option<T>; CHUNK],
    states: &[u16; CHUNK],
    by_state: &[Option<T>],
) -> u64 {
    /// The inner loop has this many tokens, so few that the compiler unrolls it.
    const ROW: usize = 16;
    for (tokens, states) in
        tokens.as_chunks_mut::<ROW>().0.iter_mut().zip(states.as_chunks::<ROW>().0)
    {
        for at in 0..ROW {
            tokens[at] = by_state[usize::from(states[at]) & (by_state.len() - 1)];
        }
    }
    let mut has_action = [0; CHUNK];
    for (flag, token) in has_action.iter_mut().zip(tokens) {
        *flag = u8::from(token.is_none());
    }
    Baseline.at_least(&has_action, 1)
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
