//! Copying tokens that are one byte each, as most are. As plain bytes they can be looked up in vectors,
//! which makes a whole scan a tenth faster.

#![allow(unsafe_code)]

use super::chunks::Chunks;
use super::stops::Stops;
use crate::vector::{self, InstructionSet, Job, Permutes, Vector};
use core::{mem, ptr};

/// Whether [`copy`] takes these chunks.
#[inline(always)]
pub fn fit<T>(chunks: &Chunks<Option<T>>) -> bool {
    size_of::<Option<T>>() == 1 && chunks.by_state.len() == 256
}

/// The same as [`Chunks::copy`].
#[inline(always)]
pub fn copy<T: Copy>(chunks: Chunks<Option<T>>) -> Stops {
    assert!(fit(&chunks));
    let Chunks { preview, by_state, tokens, offsets, page_start } = chunks;
    // SAFETY: an `Option` of one byte has no padding, since that byte tells `None` from `Some`. Only
    // `Vector::look_up` writes to `tokens`, and it writes copies of entries in `by_state`.
    let (none, by_state, tokens) = unsafe {
        let by_state = &*(ptr::from_ref(by_state) as *const [u8]);
        (mem::transmute_copy(&None::<T>), by_state, &mut *(ptr::from_mut(tokens) as *mut [u8]))
    };
    ByteChunks { chunks: Chunks { preview, by_state, tokens, offsets, page_start }, none }.copy()
}

struct ByteChunks<'a> {
    chunks: Chunks<'a, u8>,
    /// The byte of a token with an action.
    none: u8,
}

impl ByteChunks<'_> {
    /// This is not generic, so the vector code is compiled with the runtime and not with each grammar.
    #[inline(never)]
    fn copy(&mut self) -> Stops {
        vector::run(InstructionSet::DEFAULT, self)
    }
}

/// The job is a reference: copying its fields just after they are written would stall the processor.
impl Job for &mut ByteChunks<'_> {
    type Output = Stops;

    #[inline(always)]
    fn run(self, vector: impl Vector) -> Stops {
        self.chunks.copy_by(
            #[inline(always)]
            |by_state, states, tokens| {
                vector.look_up(by_state.first_chunk().expect("256 entries"), states, tokens);
                vector.equal(tokens, self.none)
            },
        )
    }

    #[inline(always)]
    fn run_with_permutes<P: Permutes>(self, vector: P) -> Stops {
        self.run(vector)
    }
}
