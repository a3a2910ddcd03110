//! Counts work, so that tests of linear time need no clock.
//!
//! Only slow paths count. A quick walk is not counted when it is made, but when the lexer goes back
//! over its text. So a scan's work is at most its steps plus the length of its input.

#[cfg(feature = "std")]
std::thread_local!(static STEPS: core::cell::Cell<u64> = const { core::cell::Cell::new(0) });

#[inline]
pub fn add(_steps: usize) {
    #[cfg(feature = "std")]
    STEPS.set(STEPS.get().wrapping_add(_steps as u64));
}

/// The steps that `work` takes on this thread, in all the lexers that it uses.
#[cfg(feature = "std")]
pub fn count_steps(work: impl FnOnce()) -> u64 {
    let before = STEPS.get();
    work();
    STEPS.get().wrapping_sub(before)
}
