//! Copying a block's queue into a page, a chunk of tokens at a time.
//!
//! Tokens with actions are copied too, as `None`. A bit mask of them then leads from one action to
//! the next, with no branch on the tokens between. A `begin` alone is no action here: the block has
//! followed it, so the next token tells which scan state it led to.

use super::chunks::Chunks;
use super::stops::Stops;
use super::storable::Storable;
use crate::Scanner;
use crate::block::Preview;
use crate::engine::Event;
use alloc::vec::Vec;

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
        // `byte_chunks` takes exactly 256 entries.
        let state_count = (table.parts().state_count as usize).next_power_of_two().max(256);
        if self.by_state.is_empty() {
            let token = |state| {
                let event = Event(table.short_action(state as u16).0.into());
                T::__without_action(event.0, text).or_else(|| T::__only_begins(event.rule()?))
            };
            self.by_state.extend((0..state_count).map(token));
        }
        let by_state = &self.by_state[..state_count];
        let chunks =
            Chunks { preview: Preview { len, ..preview }, by_state, tokens, offsets, page_start };
        #[cfg(not(feature = "forbid_unsafe"))]
        if super::byte_chunks::fit(&chunks) {
            return super::byte_chunks::copy(chunks);
        }
        chunks.copy()
    }
}
