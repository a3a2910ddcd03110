//! A number that can be changed through `&self`, with no promise of order between threads.

#[cfg(target_has_atomic = "ptr")]
use core::sync::atomic::{AtomicUsize, Ordering};

#[cfg(target_has_atomic = "ptr")]
#[derive(Default)]
pub struct Relaxed(AtomicUsize);

/// Without atomics, whatever holds one of these also holds an `Rc`, and so stays on one thread.
#[cfg(not(target_has_atomic = "ptr"))]
pub type Relaxed = core::cell::Cell<usize>;

#[cfg(target_has_atomic = "ptr")]
impl Relaxed {
    #[inline(always)]
    pub fn get(&self) -> usize {
        self.0.load(Ordering::Relaxed)
    }

    #[inline(always)]
    pub fn set(&self, value: usize) {
        self.0.store(value, Ordering::Relaxed);
    }

    /// Gives the number, and leaves 0.
    #[inline(always)]
    pub fn take(&self) -> usize {
        let value = self.get();
        self.set(0);
        value
    }
}
