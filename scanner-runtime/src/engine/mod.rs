//! From matches to events: the position, the scan states and the faults of one scan.
//!
//! Nothing here depends on the token type. [`position`] defines the [`Engine`], and each other file
//! adds the methods for one job.

#[cfg(feature = "alloc")]
mod blocks;
mod closing;
pub mod dependencies;
mod direct;
mod event;
mod fallback;
mod find;
mod locating;
mod matching;
mod memory;
mod position;
mod rematch;
mod snapshot;
mod states;
pub mod suspension;
mod walks;

pub use event::Event;
pub use memory::{Setup, Walk};
pub use position::{Engine, Phase, TokenStart};
pub use snapshot::Snapshot;
pub use states::Change;
pub use walks::{Automaton, Form};
