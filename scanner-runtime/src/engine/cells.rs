//! The cells in which `location` keeps its place through `&self`.
//!
//! `scanner-logos` needs an engine that is `Sync`. It never asks for a location, and ordinarily
//! promises that with unsafe code. Under `forbid_unsafe` the cells are locks instead.

#[cfg(not(all(feature = "logos", feature = "forbid_unsafe", feature = "std")))]
pub use core::cell::{OnceCell, RefCell};
#[cfg(all(feature = "logos", feature = "forbid_unsafe", feature = "std"))]
pub use {locks::Lock as RefCell, std::sync::OnceLock as OnceCell};

#[cfg(all(feature = "logos", feature = "forbid_unsafe", feature = "std"))]
mod locks {
    use std::sync::{Mutex, MutexGuard, PoisonError};

    pub struct Lock<T>(Mutex<T>);

    impl<T> Lock<T> {
        pub fn new(value: T) -> Self {
            Self(Mutex::new(value))
        }

        pub fn borrow_mut(&self) -> MutexGuard<'_, T> {
            self.0.lock().unwrap_or_else(PoisonError::into_inner)
        }

        pub fn get_mut(&mut self) -> &mut T {
            self.0.get_mut().unwrap_or_else(PoisonError::into_inner)
        }
    }
}
