//! What every other folder speaks of.

pub mod cells;
pub mod character;
#[cfg(feature = "alloc")]
pub mod equality;
pub mod error;
pub mod frame;
pub mod hint;
pub mod lines;
pub mod location;
pub mod pointers;
#[cfg(feature = "alloc")]
pub mod relaxed;
pub mod scan_state;
pub mod source;
pub mod stack;
pub mod steps;
