//! Holds the items that have been peeked at, beyond the first.

/// How many items [`Peeking::peek_nth`](crate::Peeking::peek_nth) can see: any number, or 4 without
/// the feature `alloc`.
pub const MAX_LOOK_AHEAD: usize = if cfg!(feature = "alloc") { usize::MAX } else { 4 };

#[cfg(feature = "alloc")]
pub use alloc::collections::VecDeque as Queue;
#[cfg(not(feature = "alloc"))]
pub use fixed::Queue;

#[cfg(not(feature = "alloc"))]
mod fixed {
    /// As much of `VecDeque` as is needed, in an array whose filled slots come first.
    #[derive(Clone)]
    pub struct Queue<T>([Option<T>; super::MAX_LOOK_AHEAD - 1]);

    impl<T> Queue<T> {
        pub fn new() -> Self {
            Self([const { None }; _])
        }

        pub fn len(&self) -> usize {
            self.0.iter().flatten().count()
        }

        pub fn get(&self, index: usize) -> Option<&T> {
            self.0.get(index)?.as_ref()
        }

        pub fn front(&self) -> Option<&T> {
            self.get(0)
        }

        pub fn back(&self) -> Option<&T> {
            self.0.iter().flatten().last()
        }

        pub fn is_empty(&self) -> bool {
            self.0[0].is_none()
        }

        pub fn back_mut(&mut self) -> Option<&mut T> {
            self.0.iter_mut().flatten().last()
        }

        /// The caller makes sure that there is room.
        pub fn push_back(&mut self, value: T) {
            self.0[self.len()] = Some(value);
        }

        pub fn pop_front(&mut self) -> Option<T> {
            let front = self.0[0].take();
            self.0.rotate_left(1);
            front
        }

        pub fn clear(&mut self) {
            *self = Self::new();
        }
    }
}
