//! The vector operations in plain integer code, eight bytes to a word.

#![cfg_attr(not(feature = "forbid_unsafe"), allow(unsafe_code))]

use super::eights::POSITIONS;
use super::sizes::{ByteRange, CHUNK, PIECE};
use crate::raw::{Words, trusted, write_sums};

const LOW_BITS: u64 = 0x0101_0101_0101_0101;
const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

/// The high bit of each byte tells whether that byte of `word` is at least `bound`.
#[inline(always)]
fn compare(word: u64, bound: u8) -> u64 {
    let bounds = LOW_BITS * bound as u64;
    // Comparing the low seven bits of each byte cannot borrow from its neighbour.
    let low = (word | HIGH_BITS) - (bounds & !HIGH_BITS);
    word & low | !bounds & (word | low)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn at_least(states: &[u8; CHUNK], bound: u8) -> u64 {
    let words = Words::<u64>::new(states);
    let (mut mask, mut index) = (0, 0);
    while index < CHUNK / 8 {
        // SAFETY: the word is within `states`.
        let word = u64::from_le(trusted!(unsafe { words.get(0, index) }));
        let high = compare(word, bound) & HIGH_BITS;
        mask |= high.wrapping_mul(0x0002_0408_1020_4081) >> 56 << (8 * index);
        index += 1;
    }
    mask
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn flatten(mask: u64, base: u16, offsets: &mut [u16; CHUNK]) -> usize {
    let (mut count, mut shift) = (0, 0);
    while shift < 64 {
        let byte = (mask >> shift) as u8 as usize;
        // SAFETY: each earlier byte added at most 8 to `count`, so 8 more fit in the 64.
        trusted!(unsafe { write_sums(offsets, count, &POSITIONS.0[byte], base + shift) });
        count += POSITIONS.1[byte] as usize;
        shift += 8;
    }
    count
}

#[inline(always)]
pub fn count_within(bytes: &[u8; PIECE], from: usize, ranges: &[ByteRange]) -> usize {
    let (words, mut at) = (bytes.as_chunks().0, from);
    // Most runs end within the first word.
    while at < PIECE {
        let outside = !within(u64::from_le_bytes(words[at / 8]), ranges) & HIGH_BITS;
        let later = outside >> (8 * (at % 8));
        if later != 0 {
            return at - from + later.trailing_zeros() as usize / 8;
        }
        at += 8 - at % 8;
    }
    PIECE - from
}

/// The high bit of each byte tells whether that byte of `word` is in one of `ranges`.
#[inline(always)]
fn within(word: u64, ranges: &[ByteRange]) -> u64 {
    let mut within = 0;
    for range in ranges {
        let (bias, bound) = (range[0], range[PIECE]);
        let (start, end) = (bound.wrapping_add(1).wrapping_sub(bias), 128_u8.wrapping_sub(bias));
        let between = compare(word, start) ^ compare(word, end);
        within |= if start <= end { between } else { !between };
    }
    within
}

/// The number of entries is a power of two, so that a mask can stand in for a bounds check.
#[inline(always)]
pub fn look_up<T: Copy>(entries: &[T], indices: &[u16; CHUNK], found: &mut [T; CHUNK]) {
    /// The inner loop has this many indices, so few that the compiler unrolls it.
    const ROW: usize = 16;
    let Some(mask) = entries.len().checked_sub(1) else { return };
    for (found, indices) in
        found.as_chunks_mut::<ROW>().0.iter_mut().zip(indices.as_chunks::<ROW>().0)
    {
        for at in 0..ROW {
            found[at] = entries[usize::from(indices[at]) & mask];
        }
    }
}
