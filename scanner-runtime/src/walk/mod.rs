//! From bytes to matches, in three ways that give the same ones.
//!
//! The careful [`matcher`] defines them. The [`token`] walk finds one at a time, and a [`block`]
//! those of several kilobytes at once. Either may decline a token, and nothing else.

#[cfg(feature = "alloc")]
pub mod block;
mod characters;
#[doc(hidden)]
pub mod direct;
#[cfg(feature = "alloc")]
pub mod failures;
#[cfg(not(feature = "alloc"))]
#[path = "no_failures.rs"]
pub mod failures;
pub mod input;
pub mod matcher;
mod runs;
pub mod token;
pub mod trailing;
