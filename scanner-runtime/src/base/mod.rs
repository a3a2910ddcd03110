//! What every other folder speaks of.

pub mod cells;
pub mod character;
pub mod error;
pub mod frame;
pub mod location;
pub mod pointers;
pub mod scan_state;
pub mod source;
pub mod stack;

/// Has the compiler lay the calling branch out of the way.
#[cold]
#[cfg_attr(not(debug_assertions), inline)]
pub fn unlikely() {}
