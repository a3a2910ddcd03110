//! Looking at a scanner's rules and automaton. A program that does not is linked without any of it.
//!
//! The files below mark every function `inline`, so that only their users compile them. With the
//! collections that they use, they are as much code as the rest of the runtime.

#[cfg(feature = "alloc")]
mod automaton;
#[cfg(feature = "alloc")]
mod label;
#[cfg(feature = "alloc")]
mod render;
mod rules;

#[cfg(feature = "alloc")]
pub use automaton::BackUp;
pub use rules::{Description, Inspection, Rule};
