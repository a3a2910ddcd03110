#![doc = include_str!("../README.md")]
//!
//! Begin with [`next`]. Each module below uses only those before it.

#![no_std]
#![deny(unsafe_code)]
#![cfg_attr(feature = "forbid_unsafe", forbid(unsafe_code))]

#[cfg(feature = "alloc")]
extern crate alloc;

pub mod character;
#[cfg(feature = "alloc")]
mod counted;
mod hint;
pub mod raw;

pub mod vector;

pub mod table;

mod matched;

pub mod walk;

mod stack;

mod automaton;
mod position;

mod quick;

mod scan;

pub use automaton::{Automaton, Form};
#[cfg(feature = "alloc")]
pub use counted::Counted;
pub use hint::unlikely;
pub use matched::{Fault, Match};
pub use position::{Change, Phase, Position};
pub use quick::{next_by_walk, single_byte, walk_to_end};
pub use scan::{next, next_by_matcher};
pub use stack::{DeepStates, MAX_STATE_DEPTH};
