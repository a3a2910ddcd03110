//! Skips the inside of a comment, a string or any other state that loops on itself.

use super::Helper;
use crate::table::{Cells, DfaState, StateCell};
use crate::vector::{ByteRange, IS_ACCELERATED, VECTOR_LEN, count_within, is_empty};

/// A run that has gone on for so many bytes is worth a call to the [`Helper`].
pub const LONG_RUN: usize = 6 * VECTOR_LEN;

/// The offset of the first byte from `at` on that is outside `ranges`, or the end. `is_member` is the
/// same test for one byte.
#[inline(always)]
pub fn skip_ranges(
    ranges: &[ByteRange],
    is_member: impl Fn(u8) -> bool,
    bytes: &[u8],
    mut at: usize,
) -> usize {
    while let Some(vector) = window(bytes, at) {
        let passed = count_within(vector, 0, ranges);
        if passed < VECTOR_LEN {
            return at + passed;
        }
        at += VECTOR_LEN;
    }
    skip_last_bytes(ranges, is_member, bytes, at)
}

/// The same, reading from the `earlier` offset, which is known sooner than `at`.
#[inline(always)]
pub fn skip_ranges_again(
    ranges: &[ByteRange],
    is_member: impl Fn(u8) -> bool,
    bytes: &[u8],
    (earlier, mut at): (usize, usize),
) -> usize {
    if let Some(vector) = window(bytes, earlier).filter(|_| at < earlier + VECTOR_LEN) {
        at += count_within(vector, at - earlier, ranges);
        if at < earlier + VECTOR_LEN {
            return at;
        }
        at = earlier + VECTOR_LEN;
    }
    skip_ranges(ranges, is_member, bytes, at)
}

/// The same where less than a vector is left.
#[inline(always)]
pub fn skip_last_bytes(
    ranges: &[ByteRange],
    is_member: impl Fn(u8) -> bool,
    bytes: &[u8],
    mut at: usize,
) -> usize {
    if let Some(last) = last_vector(bytes) {
        return at + count_within(&last, at + VECTOR_LEN - bytes.len(), ranges);
    }
    while at < bytes.len() && is_member(bytes[at]) {
        at += 1;
    }
    at
}

/// Where a run of text ends, passing the two bytes at each offset for which `is_escape` holds. An `Err`
/// says where the run became long, or too few bytes were left for a vector.
#[inline(always)]
pub fn skip_text(
    ranges: &[ByteRange],
    is_escape: impl Fn(usize) -> bool,
    bytes: &[u8],
    mut at: usize,
) -> Result<usize, usize> {
    let until = at + LONG_RUN;
    while let Some(vector) = window(bytes, at) {
        let passed = count_within(vector, 0, ranges);
        if passed == VECTOR_LEN {
            at += VECTOR_LEN;
        } else if is_escape(at + passed) {
            at += passed + 2;
        } else {
            return Ok(at + passed);
        }
        if at >= until {
            break;
        }
    }
    Err(at)
}

/// Passes over bytes on which `state` stays put, though perhaps not all of them. After [`LONG_RUN`]
/// bytes it may also pass some that leave the state and come back.
#[inline(always)]
pub fn skip_run<C: StateCell, H: Helper>(
    cells: &Cells<C>,
    state: usize,
    bytes: &[u8],
    mut at: usize,
) -> usize {
    let stays = |byte| cells.next(state, byte) == state;
    // These ranges are no constants, so without vectors the loop below is quicker.
    if IS_ACCELERATED && let Some(ranges) = cells.table.run(state) {
        // Most comments go on over all but one byte.
        let end = match ranges {
            [one, second, ..] if is_empty(second) => skip_text(&[*one], |_| false, bytes, at),
            _ => skip_text(ranges, |_| false, bytes, at),
        };
        match end {
            Ok(end) => return end,
            Err(far) if far - at < LONG_RUN => at = far,
            Err(far) => {
                return far + H::pass_long_run(cells.table, DfaState(state as u32), &bytes[far..]);
            }
        }
    }
    // No load here waits for another, so even this is several times as fast as walking.
    while at < bytes.len() && stays(bytes[at]) {
        at += 1;
    }
    at
}

/// Passes the byte at `at` and its repeats. The answer comes sooner from integers than from a vector,
/// and the next token waits for it.
#[inline(always)]
pub fn skip_repeats(bytes: &[u8], mut at: usize) -> usize {
    while let Some(seventeen) = window::<17>(bytes, at) {
        let (&[ref earlier @ .., _], &[_, ref later @ ..]) = (seventeen, seventeen);
        let changes = u128::from_le_bytes(*earlier) ^ u128::from_le_bytes(*later);
        if changes != 0 {
            return at + 1 + changes.trailing_zeros() as usize / 8;
        }
        at += 16;
    }
    while at + 1 < bytes.len() && bytes[at + 1] == bytes[at] {
        at += 1;
    }
    at + 1
}

/// The `N` bytes from `at` on.
#[inline(always)]
pub fn window<const N: usize>(bytes: &[u8], at: usize) -> Option<&[u8; N]> {
    bytes.get(at..at.wrapping_add(N))?.first_chunk()
}

/// A vector that ends as `bytes` do, if they fill half of one. For a run this is quicker than
/// [`padded`], which takes any length.
#[inline(always)]
fn last_vector(bytes: &[u8]) -> Option<[u8; VECTOR_LEN]> {
    if let Some(&last) = bytes.last_chunk() {
        return Some(last);
    }
    let [first, last] =
        [bytes.first_chunk()?, bytes.last_chunk()?].map(|&half| u64::from_le_bytes(half));
    let first = first.wrapping_shl(8 * (VECTOR_LEN - bytes.len()) as u32);
    Some((u128::from(last) << 64 | u128::from(first)).to_le_bytes())
}

/// Fewer bytes than a [`VECTOR_LEN`], and then zeros, as a little-endian number.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn padded(bytes: &[u8]) -> u128 {
    let length = bytes.len() % VECTOR_LEN;
    // Where two reads overlap, they have the same bytes.
    if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let rest = u64::from_le_bytes(last) >> 8 >> (8 * (15 - length));
        u128::from(rest) << 64 | u128::from(u64::from_le_bytes(first))
    } else if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let [first, last] = [u32::from_le_bytes(first) as u64, u32::from_le_bytes(last) as u64];
        (first | last << (8 * (length - 4))).into()
    } else {
        let byte = |at: usize| bytes.get(at).map_or(0, |&byte| u32::from(byte) << (8 * at));
        (byte(0) | byte(length / 2) | byte(length.wrapping_sub(1))).into()
    }
}
