//! The iterator that users hold, and the loop that it runs.

pub mod adaptors;
pub mod checkpoint;
pub mod dialects;
pub mod error;
pub mod group_program;
mod items;
mod methods;
#[doc(hidden)]
pub mod next;
pub mod pieces;
pub mod running;
pub mod scan_state;
pub mod scanner;
pub mod source;
pub mod tags;
mod unfinished;
