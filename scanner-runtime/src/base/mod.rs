//! What every other folder speaks of.

pub mod error;
pub mod location;
pub mod source;
pub mod state;
