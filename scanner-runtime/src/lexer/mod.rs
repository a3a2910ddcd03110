//! The iterator that users hold, and the loop that it runs.

pub mod adaptors;
pub mod checkpoint;
mod items;
mod methods;
pub mod more;
#[doc(hidden)]
pub mod next;
pub mod pieces;
pub mod scanner;
pub mod tags;
