//! States known to lead to no match, which is what keeps backing up linear (after Reps, 1998).
//!
//! With the rules `a` and `a*b`, each `a` of a long run would read to the run's end in search of a
//! `b`. The first such search leaves a trail of its states, and later ones stop on meeting it. Two
//! walks that meet stay together, so it is enough to keep one position in a [`STRIDE`].
//!
//! A trail is a fact about the text, so it holds whatever the scan does next. It is kept until the
//! scan is past it, or further before it than it is long. Without `alloc` none is kept.

pub use trails::Failures;
#[cfg(feature = "alloc")]
pub(crate) use trails::Trail;

/// Without `alloc` no way back is long enough to remember.
pub const STRIDE: usize = if cfg!(feature = "alloc") { 32 } else { usize::MAX / 2 };

#[cfg(feature = "alloc")]
mod trails {
    use super::STRIDE;
    use crate::counted::Counted;
    use crate::table::{DfaState, Table};
    use alloc::vec::Vec;

    /// The failed searches in one text, by any table. A clone shares them.
    #[derive(Clone, Default)]
    pub struct Failures(Option<Counted<[Counted<Trail>]>>);

    /// The state at the first character boundary in each of some strides in a row.
    pub struct Trail {
        table: usize,
        first_stride: usize,
        states: Vec<DfaState>,
        /// The failure depends on no text from this offset on.
        looked_until: usize,
    }

    impl Failures {
        /// Whether a search from `at` should look out for failures.
        #[inline]
        pub fn are_near(&self, table: &Table, at: usize) -> bool {
            self.of(table).any(|trail| trail.is_near(at))
        }

        /// Whether nothing has been added to either since one was cloned from the other.
        #[inline]
        pub fn is_same(&self, other: &Self) -> bool {
            core::ptr::eq(self.trails(), other.trails()) || self.0.is_none() && other.0.is_none()
        }

        /// If a search is known to fail from `state` at `at`, how far that search looked.
        #[inline]
        pub(crate) fn find(&self, table: &Table, state: DfaState, at: usize) -> Option<usize> {
            let passes = |trail: &&Trail| {
                trail.states.get((at / STRIDE).wrapping_sub(trail.first_stride)) == Some(&state)
            };
            self.of(table).find(passes).map(|trail| trail.looked_until)
        }

        /// Adds the trail of a search that set out from `at`.
        pub(crate) fn add(&mut self, trail: Trail, at: usize) {
            let mut trails = self.trails().to_vec();
            trails.retain(|trail| trail.is_near(at));
            trails.push(Counted::new(trail));
            self.0 = Some(trails.into());
        }

        #[inline]
        fn trails(&self) -> &[Counted<Trail>] {
            self.0.as_deref().unwrap_or_default()
        }

        #[inline]
        fn of(&self, table: &Table) -> impl Iterator<Item = &Trail> {
            self.trails()
                .iter()
                .map(|trail| &**trail)
                .filter(|trail| trail.table == table.address())
        }
    }

    impl Trail {
        pub(crate) fn new(table: &Table, looked_until: usize) -> Self {
            Self { table: table.address(), first_stride: 0, states: Vec::new(), looked_until }
        }

        /// `at` must be in the stride after the last one pushed.
        pub(crate) fn push(&mut self, state: DfaState, at: usize) {
            if self.states.is_empty() {
                self.first_stride = at / STRIDE;
            }
            self.states.push(state);
        }

        fn is_near(&self, at: usize) -> bool {
            let (stride, length) = (at / STRIDE, self.states.len());
            stride < self.first_stride + length && self.first_stride <= stride + 2 * length
        }
    }
}

#[cfg(not(feature = "alloc"))]
mod trails {
    use crate::table::{DfaState, Table};

    #[derive(Clone, Default)]
    pub struct Failures {}

    impl Failures {
        #[inline(always)]
        pub fn are_near(&self, _: &Table, _: usize) -> bool {
            false
        }

        #[inline(always)]
        pub fn is_same(&self, _: &Self) -> bool {
            true
        }

        #[inline(always)]
        pub(crate) fn find(&self, _: &Table, _: DfaState, _: usize) -> Option<usize> {
            None
        }
    }
}
