//! From bytes to matches.

pub mod batch;
#[cfg(feature = "alloc")]
pub mod block;
#[cfg(feature = "alloc")]
mod failures;
pub mod input;
pub mod matcher;
#[cfg(not(feature = "alloc"))]
mod no_alloc;
mod record;
mod runs;
pub mod trailing;

#[cfg(not(feature = "alloc"))]
pub use no_alloc::{Blocks, Failures};
#[cfg(feature = "alloc")]
pub use {block::Blocks, failures::Failures};
