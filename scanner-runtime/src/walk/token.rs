//! The token walk: one token, with nothing scanned ahead and nothing kept.
//!
//! It has two parts, each inlined into one function for each grammar, where the table's numbers are
//! constants. The first takes the [shortcuts](crate::table::shortcuts), and makes only tail calls, so
//! it saves few registers. The second steps through the table, a run at a time where a state loops.

use super::characters;
use super::runs::{padded, skip_ranges, skip_run, window};
use crate::base::scan_state::ScanId;
use crate::table::cells::{Cells, StateWord};
use crate::table::shortcuts::{Opening, Shortcuts, Target, Word};
use crate::table::{Action, RuleId, Table, Width};
use crate::vector::{Baseline, PIECE, Vector};

/// Work is counted in steps through the table. Finding a token at all takes about this many.
pub const TOKEN_WORK: usize = 4;
const RUN_WORK: usize = 5;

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
    /// It takes the matcher to decide.
    Declined,
}

impl Begun {
    #[inline(always)]
    pub fn at(start: usize) -> Self {
        Self { start, at: start, state: 0 }
    }
}

/// A language with keywords has tokens that are hard to predict, which doubles the time for each.
#[inline(always)]
pub fn work_per_token(shortcuts: &Shortcuts) -> usize {
    match shortcuts.words {
        [Word { keywords: Some(_), .. }, ..] => 2 * TOKEN_WORK,
        _ => TOKEN_WORK,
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
        return if ends {
            Quick::Match { rule, start, end: start + 1 }
        } else {
            Quick::Unfinished(Begun::at(start))
        };
    }
    // Spelt out, so that each word has its own constants.
    match opening.word() {
        0 => word(shortcuts, 0, bytes, start, is_whole),
        1 => word(shortcuts, 1, bytes, start, is_whole),
        2 => word(shortcuts, 2, bytes, start, is_whole),
        _ => Quick::Unfinished(Begun::at(start)),
    }
}

/// The first byte from `at` on that is not part of a gap, and its opening.
#[inline(always)]
fn skip_gap(shortcuts: &Shortcuts, bytes: &[u8], mut at: usize) -> Option<(usize, Opening)> {
    // Most gaps are one byte.
    let mut opening = shortcuts.opening(*bytes.get(at)?);
    while opening.0 == Opening::GAP.0 {
        at = skip_ranges(shortcuts.gap.as_chunks().0, bytes, at + 1).unwrap_or(at + 1);
        opening = shortcuts.opening(*bytes.get(at)?);
    }
    Some((at, opening))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn word(
    shortcuts: &Shortcuts,
    index: usize,
    bytes: &[u8],
    start: usize,
    is_whole: impl Fn() -> bool,
) -> Quick {
    let unknown = Quick::Unfinished(Begun::at(start));
    let Some(word) = shortcuts.words.get(index) else { return unknown };
    let ranges = word.ranges.as_chunks().0;
    let (end, target) = match &word.keywords {
        None => match skip_ranges(ranges, bytes, start + 1) {
            Some(end) => (end, word.target),
            None => return unknown,
        },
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
        (Some(&next), Some((closer, rule))) if next == closer => {
            Quick::Match { rule, start, end: end + 1 }
        }
        (Some(&next), _) if !shortcuts.may_follow_word(index, next) => finish(target, end),
        // The keywords leave out how a word may go on outside ASCII.
        (Some(..0x80), _) => Quick::Unfinished(Begun { start, at: end, state: target.state() }),
        (None, _) if is_whole() => finish(target, end),
        _ => unknown,
    }
}

/// Finishes a token that starts before the end of `bytes`, and adds to `work` what that took.
#[inline(always)]
pub fn step(
    table: &Table,
    bytes: &[u8],
    begun: Begun,
    scan: ScanId,
    work: &mut usize,
    is_partial: impl Fn() -> bool,
) -> Walked {
    match table.width() {
        Width::U8 => step_in(&Cells::<u8>::new(table), bytes, begun, scan, work, is_partial),
        Width::U16 => step_in(&Cells::<u16>::new(table), bytes, begun, scan, work, is_partial),
        Width::U32 => Walked::Declined,
    }
}

#[inline(always)]
fn step_in<C: StateWord>(
    cells: &Cells<C>,
    bytes: &[u8],
    Begun { start, mut at, state }: Begun,
    scan: ScanId,
    work: &mut usize,
    is_partial: impl Fn() -> bool,
) -> Walked {
    let table = cells.table;
    let (mut before, mut state) = (cells.state(scan.0 as usize), cells.state(state as usize));
    if at == start {
        (state, at) = (cells.next(before, bytes[start]), start + 1);
    }
    while at < bytes.len() {
        let next = cells.next(state, bytes[at]);
        if next.get() >= table.parts().first_from as usize {
            break;
        }
        (at, *work) = (at + 1, *work + 1);
        if next.get() == state.get() {
            (at, *work) = (skip_run(cells, state, bytes, at), *work + RUN_WORK);
        }
        (before, state) = (state, next);
    }
    if at >= bytes.len() && is_partial() {
        return Walked::Declined;
    }
    if table.is_skip(state.get()) {
        return Walked::Dropped(at);
    }
    let action = table.short_action(state.get() as u16);
    if let Some(rule) = action.rule() {
        return Walked::Match(rule, at);
    }
    // Backing up is nearly always by one byte, as from `name:` where `name:space` is a token.
    let is_one_byte_on = action.0 == Action::NONE.0 && matches!(bytes.get(at - 1), Some(..0x80));
    if let Some(rule) = table.short_action(before.get() as u16).rule().filter(|_| is_one_byte_on) {
        return Walked::Match(rule, at - 1);
    }
    let Some((rule, end)) = characters::walk::<C>(table, bytes, start, scan, is_partial()) else {
        return Walked::Declined;
    };
    *work += end - start;
    Walked::Match(rule, end)
}
