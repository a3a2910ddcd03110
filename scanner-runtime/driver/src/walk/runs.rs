//! Skips the inside of a comment, a string or any other state that loops on itself.

use crate::table::{Cells, StateCell};
use crate::vector::{ByteRange, IS_ACCELERATED, VECTOR_LEN, count_within};

/// The offset of the first byte from `at` on that is outside `ranges`, or the end.
#[inline(always)]
pub fn skip_ranges(ranges: &[ByteRange], bytes: &[u8], mut at: usize) -> usize {
    if let Some(end) = skip_by_vectors(ranges, bytes, at) {
        return end;
    }
    let holds =
        |range: &ByteRange, byte: u8| byte.wrapping_add(range[0]) as i8 > range[VECTOR_LEN] as i8;
    while at < bytes.len() && ranges.iter().any(|range| holds(range, bytes[at])) {
        at += 1;
    }
    at
}

/// The same, or `None` if there are too few bytes for a vector.
#[inline(always)]
pub fn skip_by_vectors(ranges: &[ByteRange], bytes: &[u8], mut at: usize) -> Option<usize> {
    let last = bytes.len().checked_sub(VECTOR_LEN)?;
    while at < last {
        let passed = count_within(bytes[at..].first_chunk()?, 0, ranges);
        if passed < VECTOR_LEN {
            return Some(at + passed);
        }
        at += VECTOR_LEN;
    }
    Some(at + count_within(bytes.last_chunk()?, at - last, ranges))
}

/// Passes over bytes on which `state` stays put, though perhaps not all of them.
#[inline(always)]
pub fn skip_run<C: StateCell>(
    cells: &Cells<C>,
    state: usize,
    bytes: &[u8],
    mut at: usize,
) -> usize {
    // These ranges are no constants, so without vectors the loop below is quicker.
    if IS_ACCELERATED
        && let Some(ranges) = cells.table.run(state)
        && let Some(end) = skip_by_vectors(ranges, bytes, at)
    {
        return end;
    }
    // No load here waits for another, so even this is several times as fast as walking.
    while at < bytes.len() && cells.next(state, bytes[at]) == state {
        at += 1;
    }
    at
}

/// The `N` bytes from `at` on.
#[inline(always)]
pub fn window<const N: usize>(bytes: &[u8], at: usize) -> Option<&[u8; N]> {
    bytes.get(at..)?.first_chunk()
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
