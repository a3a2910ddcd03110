//! Hints for the optimiser.

/// Has the compiler lay the calling branch out of the way.
#[cold]
#[cfg_attr(not(debug_assertions), inline)]
pub fn unlikely() {}
