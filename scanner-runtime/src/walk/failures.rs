//! States known to lead to no match, which is what keeps backing up linear (after Reps, 1998).
//!
//! With the rules `a` and `a*b`, each `a` of a long run would read to the run's end in search of a
//! `b`. The first such search leaves a trail of its states, and later ones stop on meeting it. Two
//! walks that meet stay together, so it is enough to keep one position in a [`STRIDE`].
//!
//! A trail never changes, so clones share it, and it holds whatever the lexer does next. It is kept
//! until the lexer is past it, or further before it than it is long.

use crate::base::pointers::Counted;
use crate::table::{DfaState, Table};
use alloc::vec::Vec;

pub const STRIDE: usize = 32;

#[derive(Clone, Default)]
pub struct Failures {
    trails: Vec<Counted<Trail>>,
    /// Those of the tables that the lexer has morphed from, by the table's address.
    set_aside: Vec<(usize, Vec<Counted<Trail>>)>,
}

/// The state at the first character boundary in each of some strides in a row.
#[derive(Default)]
pub struct Trail {
    first_stride: usize,
    states: Vec<DfaState>,
}

impl Failures {
    /// Whether a search from `at` should look out for failures.
    #[inline]
    pub fn are_near(&self, at: usize) -> bool {
        self.trails.iter().any(|trail| trail.is_near(at))
    }

    #[inline]
    pub fn contain(&self, state: DfaState, at: usize) -> bool {
        let passes = |trail: &Trail| {
            trail.states.get((at / STRIDE).wrapping_sub(trail.first_stride)) == Some(&state)
        };
        self.trails.iter().any(|trail| passes(trail))
    }

    /// Adds the trail of a search that set out from `at`.
    pub fn add(&mut self, trail: Trail, at: usize) {
        self.trails.retain(|trail| trail.is_near(at));
        self.trails.push(Counted::new(trail));
    }

    pub fn change_table(&mut self, from: &Table, to: &Table) {
        let address = |table: &Table| core::ptr::from_ref(table).addr();
        if !self.trails.is_empty() {
            self.set_aside.push((address(from), core::mem::take(&mut self.trails)));
        }
        if let Some(index) = self.set_aside.iter().position(|&(table, _)| table == address(to)) {
            self.trails = self.set_aside.swap_remove(index).1;
        }
    }
}

impl Trail {
    /// `at` must be in the stride after the last one pushed.
    pub fn push(&mut self, state: DfaState, at: usize) {
        if self.states.is_empty() {
            self.first_stride = at / STRIDE;
        }
        self.states.push(state);
    }

    /// The search stopped before this offset.
    pub fn end(&self) -> usize {
        (self.first_stride + self.states.len()) * STRIDE
    }

    fn is_near(&self, at: usize) -> bool {
        let (stride, length) = (at / STRIDE, self.states.len());
        stride < self.first_stride + length && self.first_stride <= stride + 2 * length
    }
}
