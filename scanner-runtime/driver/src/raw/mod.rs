//! Primitives that skip a check, and under `forbid_unsafe` their twins that do not.
//!
//! The code that calls them is the same for both. It wraps each `unsafe` block or function in
//! `trusted!`, which with the twins drops the keyword.

#[cfg_attr(feature = "forbid_unsafe", path = "checked.rs")]
mod unchecked;

pub use unchecked::*;
