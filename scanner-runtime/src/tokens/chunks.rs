//! The loop that copies queued tokens, a chunk at a time.

use super::stops::Stops;
use crate::block::Preview;
use crate::vector::{self, Baseline, CHUNK, Vector};

/// Queued tokens, and where they go. Each slice of the page has a chunk more than `preview.len`.
pub struct Chunks<'a, E> {
    pub preview: Preview<'a>,
    /// The token that ends in each DFA state. Its length is a power of two.
    pub by_state: &'a [E],
    pub tokens: &'a mut [E],
    pub offsets: &'a mut [[u16; 2]],
    pub page_start: usize,
}

impl<T: Copy> Chunks<'_, Option<T>> {
    /// Copies up to the end of the first chunk that has a `None`, which is a token with an action.
    #[inline(always)]
    pub fn copy(mut self) -> Stops {
        self.copy_by(|by_state, states, tokens| {
            vector::look_up(by_state, states, tokens);
            let mut has_action = [0; CHUNK];
            for (flag, token) in has_action.iter_mut().zip(tokens) {
                *flag = u8::from(token.is_none());
            }
            Baseline.at_least(&has_action, 1)
        })
    }
}

impl<E> Chunks<'_, E> {
    /// `write_tokens` looks up a chunk of states, and gives a mask of the tokens with actions.
    #[inline(always)]
    pub fn copy_by(
        &mut self,
        write_tokens: impl Fn(&[E], &[u16; CHUNK], &mut [E; CHUNK]) -> u64,
    ) -> Stops {
        let Preview { base, len, states, starts, ends } = self.preview;
        let (shift, count) = (base.wrapping_sub(self.page_start) as u16, len.div_ceil(CHUNK));
        let [states, starts, ends] = [states, starts, ends].map(|all| &all.as_chunks().0[..count]);
        let tokens = &mut self.tokens.as_chunks_mut().0[..count];
        let offsets = &mut self.offsets.as_chunks_mut().0[..count];
        for index in 0..count {
            let actions = write_tokens(self.by_state, &states[index], &mut tokens[index]);
            write_spans(&mut offsets[index], &starts[index], &ends[index], shift);
            if actions != 0 || index + 1 == count {
                return Stops::new(index * CHUNK, actions, len - index * CHUNK);
            }
        }
        Stops::NONE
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
