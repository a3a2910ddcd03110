//! The token walk: one token, with nothing scanned ahead and nothing kept.
//!
//! It has two parts, each inlined into one function for each grammar, where the table's numbers are
//! constants. The first takes the [shortcuts](crate::table::shortcuts), and makes only tail calls, so
//! it saves few registers. The second steps through the table, a run at a time where a state loops.

use super::failures::STRIDE;
use super::runs::{padded, skip_ranges, skip_run, window};
use crate::base::scan_state::ScanId;
use crate::table::cells::Cells;
use crate::table::shortcuts::{Opening, Shortcuts, Target};
use crate::table::{Action, RuleId, StateWord, Table, Width};
use crate::vector::{Baseline, PIECE, Vector};
use core::ops::Range;

/// With neither an allocator nor vectors a target is taken for a small one, which is better off
/// without the code and data of the shortcuts.
pub const IS_LEAN: bool = !cfg!(feature = "alloc") && !Baseline::IS_ACCELERATED;

/// How far a shortcut got.
pub enum Quick {
    Match { rule: RuleId, start: usize, end: usize },
    Unfinished(Begun),
    GapToEnd,
}

/// A token whose bytes up to `at` lead to `state`. If there are none, the state is ignored.
#[derive(Clone, Copy)]
pub struct Begun {
    pub start: usize,
    pub at: usize,
    pub state: u16,
}

pub enum Walked {
    Match(RuleId, usize),
    /// Text to drop, and its end.
    Dropped(usize),
    /// It takes the matcher to decide. The walk got as far as the offset.
    Declined(usize),
}

impl Begun {
    #[inline(always)]
    pub fn at(start: usize) -> Self {
        Self { start, at: start, state: 0 }
    }
}

/// The token at `at`, if it is one byte and `bytes` show that.
#[inline(always)]
pub fn single_byte(shortcuts: &Shortcuts, bytes: &[u8], at: usize) -> Option<RuleId> {
    let &[byte, next] = window(bytes, at)?;
    shortcuts.single_byte(shortcuts.opening(byte), next)
}

/// The token from `at` on. `is_whole` may say that no input follows `bytes`.
#[inline(always)]
pub fn take_shortcuts(
    shortcuts: &Shortcuts,
    bytes: &[u8],
    at: usize,
    is_whole: impl Fn() -> bool,
) -> Quick {
    let (mut start, mut opening) = (at, shortcuts.opening(bytes[at]));
    if !shortcuts.gap.is_empty() && opening.0 == Opening::GAP.0 {
        let Some(after) = skip_gap(shortcuts, bytes, at + 1) else { return Quick::GapToEnd };
        (start, opening) = after;
        if shortcuts.may_follow_gap(bytes[start]) {
            return Quick::Unfinished(Begun::at(at));
        }
    }
    if let Some(rule) = opening.rule() {
        let ends = match bytes.get(start + 1) {
            Some(&next) => shortcuts.single_byte(opening, next).is_some(),
            None => is_whole(),
        };
        if ends {
            return Quick::Match { rule, start, end: start + 1 };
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
    match opening.word() {
        0 => word(shortcuts, 0, bytes, start..first + 1, is_whole),
        1 => word(shortcuts, 1, bytes, start..first + 1, is_whole),
        2 => word(shortcuts, 2, bytes, start..first + 1, is_whole),
        _ => Quick::Unfinished(Begun::at(start)),
    }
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
    is_whole: impl Fn() -> bool,
) -> Quick {
    let unknown = Quick::Unfinished(Begun::at(start));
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
            let (length, text) = match (window(bytes, start), bytes.last_chunk::<PIECE>()) {
                (Some(piece), _) => {
                    (1 + Baseline.count_within(piece, 1, ranges), u128::from_le_bytes(*piece))
                }
                (None, Some(last)) => {
                    let from = (start + PIECE - bytes.len()) % PIECE;
                    (
                        1 + Baseline.count_within(last, from + 1, ranges),
                        u128::from_le_bytes(*last) >> (8 * from),
                    )
                }
                (None, None) => {
                    let text = padded(&bytes[start..]);
                    (1 + Baseline.count_within(&text.to_le_bytes(), 1, ranges), text)
                }
            };
            if length >= PIECE {
                let long = Begun { start, at: start + PIECE, state: word.target.state() };
                return if keywords.longest_prefix < PIECE {
                    Quick::Unfinished(long)
                } else {
                    unknown
                };
            }
            (start + length, keywords.find(text, length, word.target))
        }
    };
    let finish = |target: Target, end| match target.action().rule() {
        Some(rule) => Quick::Match { rule, start, end },
        None => Quick::Unfinished(Begun::at(start)),
    };
    match (bytes.get(end), word.closer) {
        // A token that ends with a stream's bytes in hand may be over its limit.
        (Some(&next), Some((closer, rule)))
            if next == closer && (end + 1 < bytes.len() || is_whole()) =>
        {
            Quick::Match { rule, start, end: end + 1 }
        }
        (Some(&next), _) if !shortcuts.may_follow_word(index, next) => finish(target, end),
        // The keywords leave out how a word may go on outside ASCII.
        (Some(..0x80), _) => Quick::Unfinished(Begun { start, at: end, state: target.state() }),
        (None, _) if is_whole() => finish(target, end),
        _ => unknown,
    }
}

/// Finishes a token that starts before the end of `bytes`.
#[inline(always)]
pub fn step(
    table: &Table,
    bytes: &[u8],
    begun: Begun,
    scan: ScanId,
    is_partial: impl Fn() -> bool,
) -> Walked {
    match table.width() {
        Width::U8 => step_in(&Cells::<u8>::new(table), bytes, begun, scan, is_partial),
        Width::U16 => step_in(&Cells::<u16>::new(table), bytes, begun, scan, is_partial),
        Width::U32 => Walked::Declined(begun.at),
    }
}

#[inline(always)]
fn step_in<C: StateWord>(
    cells: &Cells<C>,
    bytes: &[u8],
    Begun { start, mut at, state }: Begun,
    scan: ScanId,
    is_partial: impl Fn() -> bool,
) -> Walked {
    let (table, parts) = (cells.table, cells.table.parts());
    let mut state = cells.state(state as usize);
    if at == start {
        let byte;
        (byte, at) = read(table, bytes, start);
        state = cells.next(cells.state(scan.0 as usize), byte);
    }
    // The last state that was left and may have matched, and where.
    let mut best = (Action::NONE, start);
    while at < bytes.len() {
        let (byte, after) = read(table, bytes, at);
        let next = cells.next(state, byte);
        if next.get() >= parts.first_from as usize {
            break;
        }
        let is_wide = parts.stand_ins.is_some() && byte >= 0xC0;
        if next.get() == state.get() {
            at = if is_wide { after } else { skip_run(cells, state, bytes, after) };
            continue;
        }
        // A character that has no stand-in leads to a restart state.
        if is_wide && next.get() < parts.scan_count as usize {
            return Walked::Declined(at);
        }
        let action = table.short_action(state.get() as u16);
        if action.0 != Action::NONE.0 {
            best = (action, at);
        }
        (state, at) = (next, after);
    }
    if at > bytes.len() || (at == bytes.len() && is_partial()) {
        return Walked::Declined(bytes.len());
    }
    if table.is_skip(state.get()) {
        return Walked::Dropped(at);
    }
    let action = table.short_action(state.get() as u16);
    match (action.rule(), best.0.rule()) {
        (Some(rule), _) => Walked::Match(rule, at),
        // A long way back is worth remembering, which only the matcher does.
        (None, Some(rule)) if action.0 == Action::NONE.0 && at - best.1 < STRIDE => {
            Walked::Match(rule, best.1)
        }
        _ => Walked::Declined(at),
    }
}

/// The byte at `at`, or the stand-in for the character there, and where that ends.
#[inline(always)]
fn read(table: &Table, bytes: &[u8], at: usize) -> (u8, usize) {
    match (bytes[at], table.parts().stand_ins) {
        (lead @ 0xC0.., Some(stand_ins)) => {
            let length = if lead < 0xE0 { 2 } else { 3 + usize::from(lead >= 0xF0) };
            (table.stand_in(stand_ins, &bytes[at..]), at + length)
        }
        (byte, _) => (byte, at + 1),
    }
}
