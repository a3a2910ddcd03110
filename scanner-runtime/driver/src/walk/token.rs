//! The token walk: one token, with nothing scanned ahead and nothing kept.
//!
//! It has two parts, each inlined into one function for each grammar, where the table's numbers are
//! constants. The first takes the [`Shortcuts`], and needs few registers. The second steps through the table, a run at a time where a state loops.

use super::failures::STRIDE;
use super::input::Ending;
use super::runs::{padded, skip_ranges, skip_run, window};
use crate::matched::Match;
use crate::table::{
    Action, Cells, Opening, RuleId, ScanId, Shortcuts, StateCell, Table, Target, Width,
};
use crate::vector::{IS_ACCELERATED, VECTOR_LEN, count_within};
use core::ops::Range;

/// With neither an allocator nor vectors a target is taken for a small one, which is better off
/// without the code and data of the shortcuts.
pub const IS_LEAN: bool = !cfg!(feature = "alloc") && !IS_ACCELERATED;

/// The shortcuts have not finished a token. Its bytes up to `at` lead to the DFA state `state`.
#[derive(Clone, Copy)]
pub struct Declined {
    pub at: usize,
    /// Ignored if `at` is the token's start.
    pub state: u16,
}

impl Declined {
    #[inline(always)]
    pub fn at(start: usize) -> Self {
        Self { at: start, state: 0 }
    }
}

/// The token at `at`, if it is one byte and `bytes` show that.
#[inline(always)]
pub fn single_byte(shortcuts: &Shortcuts, bytes: &[u8], at: usize) -> Option<RuleId> {
    let &[byte, next] = window(bytes, at)?;
    shortcuts.single_byte(shortcuts.opening(byte), next)
}

/// Where the token after any gap at `at` starts, and then its match and end. If only a gap is left,
/// the match is [`Match::END`].
#[inline(always)]
pub fn take_shortcuts(
    shortcuts: &Shortcuts,
    bytes: &[u8],
    at: usize,
    ending: Ending,
) -> (usize, Result<(Match, usize), Declined>) {
    let (mut start, mut opening) = (at, shortcuts.opening(bytes[at]));
    if !shortcuts.gap.is_empty() && opening.0 == Opening::GAP.0 {
        let Some(after) = skip_gap(shortcuts, bytes, at + 1) else {
            return (at, Ok((Match::END, bytes.len())));
        };
        (start, opening) = after;
        if shortcuts.may_follow_gap(bytes[start]) {
            return (at, Err(Declined::at(at)));
        }
    }
    if let Some(rule) = opening.rule() {
        let ends = match bytes.get(start + 1) {
            Some(&next) => shortcuts.single_byte(opening, next).is_some(),
            None => !ending.is_partial(),
        };
        if ends {
            return (start, Ok((Match::of_rule(rule), start + 1)));
        }
    }
    let mut first = start;
    if let Some(signed) = shortcuts.signed_word()
        && let Some(&[b'-', digit]) = window(bytes, start)
        && shortcuts.opening(digit).word() == signed
    {
        (first, opening) = (start + 1, shortcuts.opening(digit));
    }
    // Spelt out, so that each word has its own constants.
    let taken = match opening.word() {
        0 => word(shortcuts, 0, bytes, start..first + 1, ending),
        1 => word(shortcuts, 1, bytes, start..first + 1, ending),
        2 => word(shortcuts, 2, bytes, start..first + 1, ending),
        _ => Err(Declined::at(start)),
    };
    (start, taken)
}

/// The first byte from `at` on that is not part of a gap, and its opening.
#[inline(always)]
fn skip_gap(shortcuts: &Shortcuts, bytes: &[u8], mut at: usize) -> Option<(usize, Opening)> {
    // Most gaps are one byte.
    let mut opening = shortcuts.opening(*bytes.get(at)?);
    while opening.0 == Opening::GAP.0 {
        at = skip_ranges(shortcuts.gap.as_chunks().0, bytes, at + 1);
        opening = shortcuts.opening(*bytes.get(at)?);
    }
    Some((at, opening))
}

/// The token that begins with the word of this `index`, whose opening bytes are in the range.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn word(
    shortcuts: &Shortcuts,
    index: usize,
    bytes: &[u8],
    Range { start, end: run_start }: Range<usize>,
    ending: Ending,
) -> Result<(Match, usize), Declined> {
    let unknown = Err(Declined::at(start));
    let Some(word) = shortcuts.words.get(index) else { return unknown };
    let ranges = word.ranges.as_chunks().0;
    let (end, target) = match &word.keywords {
        None => {
            let end = skip_ranges(ranges, bytes, run_start);
            match (word.fraction, window(bytes, end)) {
                (Some(fraction), Some([b'.', b'0'..=b'9'])) => {
                    (skip_ranges(ranges, bytes, end + 2), fraction)
                }
                _ => (end, word.target),
            }
        }
        Some(keywords) => {
            let (length, text) = match (window(bytes, start), bytes.last_chunk::<VECTOR_LEN>()) {
                (Some(vector), _) => {
                    (1 + count_within(vector, 1, ranges), u128::from_le_bytes(*vector))
                }
                (None, Some(last)) => {
                    let from = (start + VECTOR_LEN - bytes.len()) % VECTOR_LEN;
                    (
                        1 + count_within(last, from + 1, ranges),
                        u128::from_le_bytes(*last) >> (8 * from),
                    )
                }
                (None, None) => {
                    let text = padded(&bytes[start..]);
                    (1 + count_within(&text.to_le_bytes(), 1, ranges), text)
                }
            };
            if length >= VECTOR_LEN {
                let long = Declined { at: start + VECTOR_LEN, state: word.target.state() };
                return if keywords.longest_prefix < VECTOR_LEN { Err(long) } else { unknown };
            }
            (start + length, keywords.find(text, length, word.target))
        }
    };
    let finish = |target: Target, end| match target.action().rule() {
        Some(rule) => Ok((Match::of_rule(rule), end)),
        None => Err(Declined::at(start)),
    };
    match (bytes.get(end), word.closer) {
        // No match may reach withheld input.
        (Some(&next), Some((closer, rule)))
            if next == closer && (end + 1 < bytes.len() || !ending.is_partial()) =>
        {
            Ok((Match::of_rule(rule), end + 1))
        }
        (Some(&next), _) if !shortcuts.may_follow_word(index, next) => finish(target, end),
        // The keywords leave out how a word may go on outside ASCII.
        (Some(..0x80), _) => Err(Declined { at: end, state: target.state() }),
        (None, _) if !ending.is_partial() => finish(target, end),
        _ => unknown,
    }
}

/// Finishes the token that starts at this offset within `bytes`, in this scan state. `None` if it
/// takes the matcher to decide.
#[inline(always)]
pub fn step(
    table: &Table,
    bytes: &[u8],
    ending: Ending,
    token: (usize, ScanId),
    begun: Declined,
    stand_in: impl Fn(&[u8]) -> u8,
) -> Option<(Match, usize)> {
    match table.width() {
        Width::U8 => step_in(&Cells::<u8>::new(table), bytes, ending, token, begun, stand_in),
        Width::U16 => step_in(&Cells::<u16>::new(table), bytes, ending, token, begun, stand_in),
        Width::U32 => None,
    }
}

#[inline(always)]
fn step_in<C: StateCell>(
    cells: &Cells<C>,
    bytes: &[u8],
    ending: Ending,
    (start, scan): (usize, ScanId),
    Declined { mut at, state }: Declined,
    stand_in: impl Fn(&[u8]) -> u8,
) -> Option<(Match, usize)> {
    let (table, parts) = (cells.table, cells.table.parts());
    let mut state = state as usize;
    if at == start {
        let byte;
        (byte, at) = read(table, bytes, start, &stand_in);
        state = cells.next(scan.0 as usize, byte);
    }
    // The last state that was left and may have matched, and where.
    let mut best = (Action::NONE, start);
    while at < bytes.len() {
        let (byte, after) = read(table, bytes, at, &stand_in);
        let next = cells.next(state, byte);
        if next >= parts.first_from as usize {
            break;
        }
        let is_wide = parts.needs_stand_ins && byte >= 0xC0;
        if next == state {
            at = if is_wide { after } else { skip_run(cells, state, bytes, after) };
            continue;
        }
        // A character that has no stand-in leads to a restart state.
        if is_wide && next < parts.scan_count as usize {
            return None;
        }
        let action = table.short_action(state as u16);
        if action.0 != Action::NONE.0 {
            best = (action, at);
        }
        (state, at) = (next, after);
    }
    if at > bytes.len() || (at == bytes.len() && ending.is_partial()) {
        return None;
    }
    if table.is_skip(state) {
        return Some((Match::SKIPPED, at));
    }
    let action = table.short_action(state as u16);
    match (action.rule(), best.0.rule()) {
        (Some(rule), _) => Some((Match::of_rule(rule), at)),
        // A long way back is worth remembering, which only the matcher does.
        (None, Some(rule)) if action.0 == Action::NONE.0 && at - best.1 < STRIDE => {
            Some((Match::of_rule(rule), best.1))
        }
        _ => None,
    }
}

/// The byte at `at`, or the stand-in for the character there, and where that ends.
#[inline(always)]
fn read(table: &Table, bytes: &[u8], at: usize, stand_in: &impl Fn(&[u8]) -> u8) -> (u8, usize) {
    match bytes[at] {
        lead @ 0xC0.. if table.parts().needs_stand_ins => {
            let length = if lead < 0xE0 { 2 } else { 3 + usize::from(lead >= 0xF0) };
            (stand_in(&bytes[at..]), at + length)
        }
        byte => (byte, at + 1),
    }
}
