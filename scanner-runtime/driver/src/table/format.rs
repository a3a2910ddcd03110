//! The parts of a table, and the ways to read them. The head of `mod.rs` describes the format.

use super::numbers::{Action, Column, DfaState, GUARDED, RuleId, ScanId, Width, u16_at};
use super::recovery::Recovery;
use crate::character::decode;
use crate::vector::ByteRange;

/// What one transition of the matcher reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Char,
    Byte,
}

#[derive(Clone, Copy, Debug)]
pub struct Parts {
    pub unit: Unit,
    pub state_count: u32,
    pub skip_from: u32,
    pub first_from: u32,
    pub skip_until: u32,
    pub stuck_from: u32,
    /// For each byte, a `u32`: the index of its column's first cell.
    pub columns: &'static [u8; 1024],
    /// Padded so that any column can be indexed by any state under `Table::mask`.
    pub cells: &'static [u8],
    /// For each state, a `u16` `Action`; at least 256 of them.
    pub actions: &'static [u8],
    /// Sets of bytes on which some state stays put, each as `RUN_RANGES` of `ByteRange`.
    pub runs: &'static [u8],
    /// For each state up to the last that has a run, the index of that, or `0xFF`.
    pub run_indices: &'static [u8],
    /// Empty unless a rule starts with an anchor. Then 36 `u32` states for each scan state, indexed
    /// by `6 * before + after`, the kinds of character on each side.
    pub starts: &'static [u8],
    pub scan_count: u32,
    /// Empty if there is one scan state. Otherwise a `u16` for each state: the scan state that it is
    /// in. After a rule's `begin` or `push` the table goes on in the new one, and after a `pop` it guesses.
    pub scans: &'static [u8],
    /// Ascending 24-bit pairs: a non-ASCII character, and the number of the column from there on.
    pub wide: &'static [u8],
    /// Whether some lead byte does not decide its character's column.
    pub needs_stand_ins: bool,
    /// The Unicode word characters as inclusive 24-bit ranges, if a rule asks about them.
    pub word: &'static [u8],
    /// For each state whose rule depends on the neighbouring characters, the candidates in order.
    pub guards: &'static [&'static [Guard]],
    /// The `not_followed_by` classes, as inclusive 24-bit ranges.
    pub excluded: &'static [(Unit, &'static [u8])],
}

#[derive(Clone, Copy, Debug)]
pub struct Guard {
    pub rule: RuleId,
    /// The rule matches if bit `36 * is_excluded + 6 * before + after` is set.
    pub neighbours: u128,
    /// An index into [`Parts::excluded`].
    pub excluded: Option<u16>,
}

/// Parts that have been checked, so that the walks can index them without checks.
#[derive(Debug)]
pub struct Table {
    parts: Parts,
    width: Width,
    mask: u32,
    recovery: &'static Recovery,
}

/// The kinds of character before a place, times those after it.
pub const KIND_PAIRS: usize = 36;
const RUN_RANGES: usize = 4;

impl Table {
    /// Matches nothing. It stands in for the table of a grammar with mistakes.
    pub const fn empty() -> Self {
        let parts = Parts {
            unit: Unit::Char,
            state_count: 2,
            skip_from: 1,
            first_from: 1,
            skip_until: 1,
            stuck_from: 1,
            columns: &[0; 1024],
            cells: &[1; 256],
            actions: &[0xFF; 512],
            runs: &[],
            run_indices: &[],
            starts: &[],
            scan_count: 1,
            scans: &[],
            wide: &[],
            needs_stand_ins: false,
            word: &[],
            guards: &[],
            excluded: &[],
        };
        Self::new(parts)
    }

    /// # Panics
    ///
    /// If a masked state could index outside `cells`, or a `u8` state outside `actions`, or if
    /// state 0 accepts.
    pub const fn new(parts: Parts) -> Self {
        let stride = parts.state_count;
        let (width, padded) = match stride {
            1..=0x100 => (Width::U8, 0x100),
            0x101..=0x1_0000 => (Width::U16, stride.next_power_of_two()),
            0x1_0001..=0x8000_0000 => (Width::U32, stride.next_power_of_two()),
            _ => panic!("too few or too many states"),
        };
        assert!(parts.actions.len() >= 2 * 0x100, "too few actions");
        assert!(matches!(parts.actions, [0xFF, 0xFF, ..]), "state 0 accepts");
        let room = ((parts.cells.len() / width as usize) as u64).checked_sub(padded as u64);
        let fits = matches!(room, Some(room) if are_at_most(parts.columns, room));
        assert!(fits, "a column is out of bounds");
        Self { parts, width, mask: padded - 1, recovery: &Recovery::USUAL }
    }

    pub const fn with_recovery(self, recovery: &'static Recovery) -> Self {
        Self { recovery, ..self }
    }

    /// The action of a state of a table with `u8` or `u16` cells.
    #[inline(always)]
    pub fn short_action(&self, state: u16) -> Action {
        let index = if self.width as u8 == Width::U8 as u8 { state as u8 as u16 } else { state };
        match u16_at(self.parts.actions, index as usize) {
            Some(action) => Action(action),
            None => Action::NONE,
        }
    }

    /// The scan state in which a token that ends in `state` was scanned, if there are several.
    #[inline(always)]
    pub fn scan_state_of(&self, state: u16) -> Option<ScanId> {
        u16_at(self.parts.scans, state as usize).map(ScanId)
    }

    /// A byte that has the same column as the character of several bytes that `text` starts with.
    /// In place of the lead byte, it lets a walk over bytes take a letter of any script.
    ///
    /// If the table has too many classes to give the character a stand-in, this is its lead byte.
    pub fn stand_in(&self, text: &[u8]) -> u8 {
        let lead = text.first().copied().unwrap_or(0);
        let Some(character) = decode(text) else { return lead };
        let column = self.wide_column(character.into());
        (0xC0..=0xFF).rfind(|&byte| self.byte_column(byte) == column).unwrap_or(lead)
    }

    #[inline(always)]
    pub fn parts(&self) -> &Parts {
        &self.parts
    }

    #[inline(always)]
    pub fn width(&self) -> Width {
        self.width
    }

    #[inline(always)]
    pub fn recovery(&self) -> &'static Recovery {
        self.recovery
    }

    /// Tells this table from the others of a program.
    #[inline(always)]
    pub(crate) fn address(&self) -> usize {
        core::ptr::from_ref(self).addr()
    }

    /// All ones, and no less than any state or 255.
    #[inline(always)]
    pub fn mask(&self) -> u32 {
        self.mask
    }

    #[inline]
    pub fn byte_column(&self, byte: u8) -> Column {
        Column(u32::from_le_bytes(self.parts.columns.as_chunks().0[usize::from(byte)]))
    }

    pub fn wide_column(&self, character: u32) -> Column {
        let number = last_pair_up_to(self.parts.wide, character).map_or(0, |(_, number)| number);
        Column(number.wrapping_mul(self.parts.state_count))
    }

    #[inline]
    pub fn next(&self, state: DfaState, column: Column) -> DfaState {
        let index = (column.0 as usize).wrapping_add(state.0 as usize);
        let cells = self.parts.cells;
        let next = match self.width {
            Width::U8 => cells.get(index).map(|&cell| cell.into()),
            Width::U16 => cells.as_chunks().0.get(index).map(|&c| u16::from_le_bytes(c).into()),
            Width::U32 => number(cells, index),
        };
        DfaState(next.unwrap_or(self.parts.stuck_from))
    }

    /// Some or all of the bytes on which `state` stays put.
    #[inline(always)]
    pub fn run(&self, state: usize) -> Option<&'static [ByteRange; RUN_RANGES]> {
        let index = *self.parts.run_indices.get(state)?;
        self.parts.runs.as_chunks().0.as_chunks().0.get(usize::from(index))
    }

    /// How many bits hold any scan state.
    #[inline]
    pub fn scan_bits(&self) -> u32 {
        (self.parts.scan_count.saturating_sub(1) as u16 | 1).ilog2() + 1
    }

    /// Whether a token that ends in `state` is text to drop.
    #[inline(always)]
    pub fn is_skip(&self, state: usize) -> bool {
        let Parts { skip_from, skip_until, .. } = self.parts;
        (state as u32).wrapping_sub(skip_from) < skip_until.wrapping_sub(skip_from)
    }

    /// The state to start in, between the kinds of character that `pair` stands for.
    pub fn start(&self, scan: ScanId, pair: usize) -> DfaState {
        let index = usize::from(scan.0) * KIND_PAIRS + pair;
        number(self.parts.starts, index).map_or(DfaState::restart(scan), DfaState)
    }

    #[inline]
    pub fn action(&self, state: DfaState) -> Action {
        let action = self.parts.actions.as_chunks().0.get(state.0 as usize);
        action.map_or(Action::NONE, |&action| Action(u16::from_le_bytes(action)))
    }

    #[inline]
    pub fn guards(&self, action: Action) -> &'static [Guard] {
        let index = action.0.wrapping_sub(GUARDED);
        self.parts.guards.get(usize::from(index)).copied().unwrap_or_default()
    }

    #[inline(always)]
    pub fn is_first(&self, state: DfaState) -> bool {
        state.0 >= self.parts.first_from
    }

    #[inline(always)]
    pub fn is_stuck(&self, state: DfaState) -> bool {
        state.0 >= self.parts.stuck_from
    }

    /// Whether some further input could continue the token.
    pub fn has_way_out(&self, state: DfaState) -> bool {
        let continues = |byte| {
            let is_lead = self.parts.unit == Unit::Byte || matches!(byte, 0..=0x7F | 0xC2..=0xF4);
            is_lead && !self.is_first(self.next(state, self.byte_column(byte)))
        };
        (0..=u8::MAX).any(continues)
    }
}

/// Whether no `u32` in `numbers` is above `most`. The compiler interprets this for each grammar, so
/// it takes four at a step: one that is too large carries into the bit above it.
const fn are_at_most(numbers: &[u8; 1024], most: u64) -> bool {
    const HALVES: u128 = 1 << 64 | 1;
    const LOW: u128 = HALVES * u32::MAX as u128;
    let bias = HALVES * (u32::MAX as u64).saturating_sub(most) as u128;
    let (mut rest, mut sums) = (numbers.as_chunks().0, 0);
    while let [four, later @ ..] = rest {
        let four = u128::from_le_bytes(*four);
        sums |= ((four & LOW) + bias) | ((four >> 32 & LOW) + bias);
        rest = later;
    }
    sums & !LOW == 0
}

/// The `u32` at `index`.
#[inline]
pub fn number(numbers: &[u8], index: usize) -> Option<u32> {
    numbers.as_chunks().0.get(index).map(|&number| u32::from_le_bytes(number))
}

pub fn ranges_contain(ranges: &[u8], unit: u32) -> bool {
    last_pair_up_to(ranges, unit).is_some_and(|(_, last)| unit <= last)
}

/// Two numbers of 24 bits.
pub fn pair(&[a, b, c, d, e, f]: &[u8; 6]) -> (u32, u32) {
    (u32::from_le_bytes([a, b, c, 0]), u32::from_le_bytes([d, e, f, 0]))
}

fn last_pair_up_to(pairs: &[u8], key: u32) -> Option<(u32, u32)> {
    let pairs = pairs.as_chunks().0;
    pairs[..pairs.partition_point(|bytes| pair(bytes).0 <= key)].last().map(pair)
}
