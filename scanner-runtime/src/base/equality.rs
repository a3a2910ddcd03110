//! Remembers that two values which never change were found equal.

pub use class::Class;

#[cfg(target_has_atomic = "64")]
mod class {
    use core::sync::atomic::{AtomicU64, Ordering::Relaxed};

    /// A number that only equal values share, or 0. With 64 bits, none is ever given out twice.
    #[derive(Default)]
    pub struct Class(AtomicU64);

    impl Class {
        /// Whether the two values are known to be equal.
        pub fn is(&self, other: &Self) -> bool {
            let number = self.0.load(Relaxed);
            number != 0 && number == other.0.load(Relaxed)
        }

        /// Records that they are. The older number wins, so that many equal values come to share one.
        pub fn join(&self, other: &Self) {
            static NEXT: AtomicU64 = AtomicU64::new(1);
            let known = [self, other].map(|class| class.0.load(Relaxed));
            let oldest = known.into_iter().filter(|&number| number != 0).min();
            let number = oldest.unwrap_or_else(|| NEXT.fetch_add(1, Relaxed));
            self.0.store(number, Relaxed);
            other.0.store(number, Relaxed);
        }
    }
}

#[cfg(not(target_has_atomic = "64"))]
mod class {
    /// Without wide atomics, nothing is remembered.
    #[derive(Default)]
    pub struct Class(());

    impl Class {
        pub fn is(&self, _: &Self) -> bool {
            false
        }

        pub fn join(&self, _: &Self) {}
    }
}
