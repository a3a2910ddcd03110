//! Looking at a scanner's rules and automaton. A program that does not is linked without any of it.
//!
//! The files below mark every function `inline`, so that only their users compile them. With the
//! collections that they use, they are as much code as the rest of the runtime.

#[cfg(feature = "alloc")]
mod automaton;
#[cfg_attr(not(feature = "alloc"), expect(dead_code, reason = "most of it needs `alloc`"))]
mod description;
#[cfg(feature = "alloc")]
mod explain;
#[cfg(feature = "alloc")]
mod label;
#[cfg(feature = "alloc")]
mod nfa;
#[cfg(feature = "alloc")]
mod render;
#[cfg(feature = "alloc")]
mod rivals;
mod rules;
#[cfg(feature = "alloc")]
mod sample;

pub use description::Description;
pub use rules::{Inspection, Rule};
#[cfg(feature = "alloc")]
pub use {automaton::BackUp, explain::Explanation};
