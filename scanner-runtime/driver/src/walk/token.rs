//! The token walk: one token, with nothing scanned ahead and nothing kept.
//!
//! Its parts are inlined into a few functions for each grammar, where the table's numbers are constants.
//! [`open`] or [`skip_and_open`] finds the token's start. [`lone_byte`] and [`any_word`] take the
//! [`Shortcuts`] from there, and leave the rest to [`step`](super::step).

use super::input::Ending;
use super::runs::{
    padded, skip_last_bytes, skip_ranges, skip_ranges_again, skip_repeats, skip_text, window,
};
use crate::hint::unlikely;
use crate::matched::Match;
use crate::table::{Comment, Opening, RuleId, Shortcuts, Target};
use crate::vector::{IS_ACCELERATED, VECTOR_LEN, contains, count_within};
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

/// The token at `at`, if it is one byte and not the last. This is short enough to inline in a parser.
#[inline(always)]
pub fn single_byte(shortcuts: &Shortcuts, bytes: &[u8], at: usize) -> Option<RuleId> {
    let Some(&byte) = bytes.get(at) else { return unlikely_none() };
    let Some(&next) = bytes.get(at + 1) else { return unlikely_none() };
    let opening = shortcuts.opening(byte);
    if shortcuts.is_bytewise { opening.whole_token() } else { shortcuts.single_byte(opening, next) }
}

/// Without the hint, the compiler joins two tests into slower arithmetic.
#[inline(always)]
fn unlikely_none<T>() -> Option<T> {
    unlikely();
    None
}

/// Where the token at `at` starts and its opening, unless more than one skipped byte comes first.
#[inline(always)]
pub fn open(shortcuts: &Shortcuts, bytes: &[u8], at: usize) -> Option<(usize, Opening)> {
    let opening = shortcuts.opening(bytes[at]);
    if !shortcuts.has_gap || opening.0 != Opening::GAP.0 {
        return Some((at, opening));
    }
    let next = *bytes.get(at + 1)?;
    let opening = shortcuts.opening(next);
    (opening.0 != Opening::GAP.0 && !shortcuts.may_follow_gap(next)).then_some((at + 1, opening))
}

/// The same after any gaps and comments. `None` if there is nothing else.
#[inline(always)]
pub fn skip_and_open(
    shortcuts: &Shortcuts,
    bytes: &[u8],
    mut at: usize,
) -> Option<(usize, Opening)> {
    loop {
        let (gap_start, mut opening) = (at, shortcuts.opening(*bytes.get(at)?));
        if shortcuts.has_gap && opening.0 == Opening::GAP.0 {
            // After its first byte, a gap is mostly one byte repeated.
            at += 1;
            loop {
                opening = shortcuts.opening(*bytes.get(at)?);
                if opening.0 != Opening::GAP.0 {
                    break;
                }
                at = skip_repeats(bytes, at);
            }
            if shortcuts.may_follow_gap(bytes[at]) {
                return Some((gap_start, Opening::OTHER));
            }
        }
        let Some(Comment { opener, ranges }) = shortcuts.comment_at(opening, bytes, at) else {
            return Some((at, opening));
        };
        let ranges = ranges.as_chunks().0;
        let is_member = |byte| ranges.iter().any(|range| contains(range, byte));
        at = skip_ranges(ranges, is_member, bytes, at + opener.len());
    }
}

/// The rule of the token at `start`, if that is its first byte alone.
#[inline(always)]
pub fn lone_byte(
    shortcuts: &Shortcuts,
    bytes: &[u8],
    (start, opening): (usize, Opening),
    ending: Ending,
) -> Option<RuleId> {
    match bytes.get(start + 1) {
        Some(&next) => shortcuts.single_byte(opening, next),
        None => opening.rule().filter(|_| !ending.is_partial()),
    }
}

/// Finishes the token at `start`, if its `opening` is that of a word.
#[inline(always)]
pub fn any_word(
    shortcuts: &Shortcuts,
    bytes: &[u8],
    start: usize,
    mut opening: Opening,
    ending: Ending,
) -> Result<(Match, usize), Declined> {
    let mut first = start;
    if shortcuts.may_be_sign(opening)
        && let Some(&[b'-', digit]) = window(bytes, start)
        && Some(shortcuts.opening(digit).word()) == shortcuts.signed_word()
    {
        (first, opening) = (start + 1, shortcuts.opening(digit));
    }
    // Spelt out, so that each word has its own constants.
    match opening.word() {
        0 => word(shortcuts, 0, bytes, start..first + 1, ending),
        1 => word(shortcuts, 1, bytes, start..first + 1, ending),
        2 => word(shortcuts, 2, bytes, start..first + 1, ending),
        _ => Err(Declined::at(start)),
    }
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
    let is_member = |byte| shortcuts.is_in_word(index, byte);
    let (end, target) = match &word.keywords {
        None if word.is_text => {
            let is_escape = |at: usize| {
                word.has_escapes
                    && bytes.get(at) == Some(&b'\\')
                    && bytes.get(at + 1).is_some_and(|&next| shortcuts.is_escapable(index, next))
            };
            let end = match skip_text(ranges, is_escape, bytes, run_start) {
                Ok(end) => end,
                Err(at) if window::<VECTOR_LEN>(bytes, at).is_none() => {
                    skip_last_bytes(ranges, is_member, bytes, at)
                }
                Err(at) => return Err(Declined { at, state: word.target.state() }),
            };
            (end, word.target)
        }
        None => {
            let end = skip_ranges(ranges, is_member, bytes, run_start);
            match (word.fraction, window(bytes, end)) {
                (Some(fraction), Some([b'.', b'0'..=b'9'])) => {
                    (skip_ranges_again(ranges, is_member, bytes, (run_start, end + 2)), fraction)
                }
                _ => (end, word.target),
            }
        }
        Some(keywords) => {
            let (length, text) = if let Some(vector) = bytes[start..].first_chunk() {
                (1 + count_within(vector, 1, ranges), u128::from_le_bytes(*vector))
            } else if let Some(last) = bytes.last_chunk::<VECTOR_LEN>() {
                unlikely();
                let from = (start + VECTOR_LEN - bytes.len()) % VECTOR_LEN;
                (1 + count_within(last, from + 1, ranges), u128::from_le_bytes(*last) >> (8 * from))
            } else {
                unlikely();
                let text = padded(&bytes[start..]);
                (1 + count_within(&text.to_le_bytes(), 1, ranges), text)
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
