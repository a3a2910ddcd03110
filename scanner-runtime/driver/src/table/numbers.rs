//! The kinds of number that a table holds.

#![cfg_attr(not(feature = "forbid_unsafe"), allow(unsafe_code))]

use crate::raw::{Integer, Integers};
use crate::trusted;

/// A scan state's number; 0 is `Initial`. A *scan state* is the user's, and a *DFA state* the table's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ScanId(pub u16);

/// Which arm of the generated code serves a rule. Those that only name a token come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RuleId(pub u16);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    U8 = 1,
    U16 = 2,
    U32 = 4,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct DfaState(pub u32);

/// The index of a column's first cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Column(pub u32);

/// A rule's ID, `0x8000` plus an index into [`Parts::guards`](super::Parts::guards), or `0xFFFF` for no match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Action(pub u16);

pub const GUARDED: u16 = 0x8000;

impl DfaState {
    #[inline(always)]
    pub fn restart(scan: ScanId) -> Self {
        Self(scan.0 as u32)
    }
}

impl Action {
    pub const NONE: Self = Self(0xFFFF);

    /// The rule that matches whatever its neighbours.
    #[inline(always)]
    pub fn rule(self) -> Option<RuleId> {
        if self.0 < GUARDED { Some(RuleId(self.0)) } else { None }
    }
}

/// The little-endian `u16` at `index`.
#[inline(always)]
pub fn u16_at(bytes: &[u8], index: usize) -> Option<u16> {
    if index < bytes.len() / 2 {
        // SAFETY: the number is within `bytes`. Safe code takes two loads, or unoptimised two calls.
        Some(u16::from_le(trusted!(unsafe { Integers::new(bytes).get(0, index) })))
    } else {
        None
    }
}

/// The integer that holds a DFA state in a table's cell.
pub trait StateCell: Integer + Eq {
    const WIDTH: Width;

    fn narrow(state: usize) -> Self;

    fn widen(self) -> usize;

    /// The state in a cell of a table, which is little-endian.
    fn stored(self) -> usize;
}

impl StateCell for u8 {
    const WIDTH: Width = Width::U8;

    #[inline(always)]
    fn narrow(state: usize) -> Self {
        state as u8
    }

    #[inline(always)]
    fn widen(self) -> usize {
        self as usize
    }

    #[inline(always)]
    fn stored(self) -> usize {
        self as usize
    }
}

impl StateCell for u16 {
    const WIDTH: Width = Width::U16;

    #[inline(always)]
    fn narrow(state: usize) -> Self {
        state as u16
    }

    #[inline(always)]
    fn widen(self) -> usize {
        self as usize
    }

    #[inline(always)]
    fn stored(self) -> usize {
        u16::from_le(self) as usize
    }
}
