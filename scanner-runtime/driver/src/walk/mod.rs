//! From bytes to one match, in three ways that give the same one.
//!
//! The [`matcher`] defines it. The [`token`] walk and a [`direct`] scanner's code are *quick walks*:
//! they may decline a token, which then goes to the matcher.

pub mod direct;
pub mod failures;
pub mod input;
pub mod matcher;
pub mod runs;
pub mod step;
pub mod token;
pub mod trailing;

use crate::table::{DfaState, Table};

/// How far past the end of its match a quick walk may look: a short way back, and the characters
/// around that.
pub const LOOK_AHEAD: usize = 64;
/// How far before a match any walk may look: one character, or a byte-order mark.
pub const LOOK_BEHIND: usize = 4;

/// What a caller may do more quickly than the driver, which keeps no cache and detects no processor.
pub trait Helper {
    /// The same as [`Table::stand_in`].
    #[inline(always)]
    fn stand_in(table: &Table, text: &[u8]) -> u8 {
        table.stand_in(text)
    }

    /// Any number of the first `bytes` that lead from the DFA state back to it, within one token.
    #[inline(always)]
    fn pass_long_run(_: &Table, _: DfaState, _bytes: &[u8]) -> usize {
        0
    }
}

impl Helper for () {}
