//! The driver with its caches around it: blocks, failed searches and counted lines.
//!
//! Nothing here depends on the token type. `Lexer`, streams and `scanner-logos` each hold an [`Engine`].

mod caches;
mod cells;
pub mod dependencies;
mod find;
mod grammar;
mod lines;
pub mod locating;
mod location;
pub mod pointers;
#[cfg(feature = "alloc")]
pub mod relaxed;
pub mod searches;
mod state;
mod substring;

pub use caches::{Frame, Setup, Walk};
pub use grammar::Grammar;
pub use location::Location;
pub use state::Engine;
