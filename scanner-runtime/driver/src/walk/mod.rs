//! From bytes to one match, in three ways that give the same one.
//!
//! The [`matcher`] defines it. The [`token`] walk and a [`direct`] scanner's code are *quick walks*:
//! they may decline a token, which then goes to the matcher.

pub mod direct;
pub mod failures;
pub mod input;
pub mod matcher;
pub mod runs;
pub mod token;
pub mod trailing;

/// How far past the end of its match a quick walk may look: a short way back, and the characters
/// around that.
pub const LOOK_AHEAD: usize = 64;
/// How far before a match any walk may look: one character, or a byte-order mark.
pub const LOOK_BEHIND: usize = 4;
