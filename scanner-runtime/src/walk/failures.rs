//! States known to lead to no match, which is what keeps backing up linear (after Reps, 1998).
//!
//! With the rules `a` and `a*b`, each `a` of a long run would read to the run's end in search of a
//! `b`. The first such search leaves its states here, and later ones stop on meeting them. Two
//! walks that meet stay together, so it is enough to keep one position in [`Failures::STRIDE`].

use crate::table::State;
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// Empty for ordinary input, so it is kept to one word.
pub struct Failures(Option<Box<Strides>>);

#[derive(Default)]
struct Strides {
    first: usize,
    /// The sorted states that fail from the first character boundary in each stride.
    states: VecDeque<Vec<State>>,
}

impl Failures {
    pub const NONE: Self = Self(None);
    pub const STRIDE: usize = 32;

    /// Whether any failure is known at or after `at`.
    #[inline]
    pub fn reach(&self, at: usize) -> bool {
        self.0.as_ref().is_some_and(|known| at / Self::STRIDE < known.first + known.states.len())
    }

    #[inline]
    pub fn contain(&self, state: State, at: usize) -> bool {
        let Some(known) = &self.0 else { return false };
        let states = known.states.get((at / Self::STRIDE).wrapping_sub(known.first));
        states.is_some_and(|states| states.binary_search(&state).is_ok())
    }

    /// `at` must not be before the place last given to [`drop_before`](Self::drop_before).
    pub fn insert(&mut self, state: State, at: usize) {
        let known = self.0.get_or_insert_default();
        let index = at / Self::STRIDE - known.first;
        if index >= known.states.len() {
            known.states.resize(index + 1, Vec::new());
        }
        if let Err(place) = known.states[index].binary_search(&state) {
            known.states[index].insert(place, state);
        }
    }

    pub fn drop_before(&mut self, at: usize) {
        let known = self.0.get_or_insert_default();
        let first = at / Self::STRIDE;
        // After a rewind to before `known.first`, this drops everything.
        known.states.drain(..first.wrapping_sub(known.first).min(known.states.len()));
        known.first = first;
    }
}

/// A clone of a lexer must be cheap, so it finds its failures anew.
impl Clone for Failures {
    fn clone(&self) -> Self {
        Self::NONE
    }
}

/// Keeps the freeing out of line, so that dropping a lexer is a few tests.
impl Drop for Failures {
    #[inline]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn free(_: Box<Strides>) {}
        if let Some(known) = self.0.take() {
            free(known);
        }
    }
}
