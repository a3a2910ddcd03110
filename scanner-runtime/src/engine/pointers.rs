//! Owners that put a value on the heap if there is one, and hold it in place if not.

#[cfg(feature = "alloc")]
pub use alloc::boxed::Box as Owned;
#[cfg(not(feature = "alloc"))]
pub use in_place::{InPlace as Counted, InPlace as Owned};
#[cfg(feature = "alloc")]
pub use scanner_driver::Counted;

#[cfg(not(feature = "alloc"))]
mod in_place {
    use core::ops::{Deref, DerefMut};

    #[derive(Clone, Default)]
    pub struct InPlace<T>(T);

    impl<T> InPlace<T> {
        pub fn new(value: T) -> Self {
            Self(value)
        }

        pub fn make_mut(this: &mut Self) -> &mut T {
            this
        }
    }

    impl<T> Deref for InPlace<T> {
        type Target = T;

        fn deref(&self) -> &T {
            &self.0
        }
    }

    impl<T> DerefMut for InPlace<T> {
        fn deref_mut(&mut self) -> &mut T {
            &mut self.0
        }
    }
}
