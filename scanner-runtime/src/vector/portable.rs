//! Plain integer code, eight bytes to a word.

#![allow(unsafe_code)]

use super::eights::POSITIONS;
use super::{ByteRange, CHUNK, PIECE, Unaligned, Vector};

#[derive(Clone, Copy)]
pub struct Portable;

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

impl Vector for Portable {
    const IS_ACCELERATED: bool = false;

    #[inline(always)]
    fn at_least(self, states: &[u8; CHUNK], bound: u8) -> u64 {
        let words = states as *const _ as *const Unaligned<u64>;
        let (mut mask, mut index) = (0, 0);
        while index < CHUNK / 8 {
            // SAFETY: the word is within `states`.
            let word = u64::from_le(unsafe { (*words.wrapping_add(index)).0 });
            let high = compare(word, bound) & HIGH_BITS;
            mask |= high.wrapping_mul(0x0002_0408_1020_4081) >> 56 << (8 * index);
            index += 1;
        }
        mask
    }
}

#[inline(always)]
pub fn flatten(mask: u64, base: u16, offsets: &mut [u16; CHUNK]) -> usize {
    const ONES: u64 = 0x0001_0001_0001_0001;
    let offsets = offsets as *mut _ as *mut u16;
    let (mut bases, mut count, mut shift) = (ONES * base as u64, 0, 0);
    while shift < 64 {
        let byte = (mask >> shift) as u8 as usize;
        // SAFETY: each earlier byte added at most 8 to `count`, so 8 more fit in the 64.
        unsafe {
            let [low, high] = core::mem::transmute::<[u16; 8], [u64; 2]>(POSITIONS.0[byte]);
            *(offsets.wrapping_add(count) as *mut _) = Unaligned([low + bases, high + bases])
        };
        count += POSITIONS.1[byte] as usize;
        bases += 8 * ONES;
        shift += 8;
    }
    count
}

#[inline(always)]
pub fn count_within(bytes: &[u8; PIECE], from: usize, ranges: &[ByteRange]) -> usize {
    let mut rest = u128::from_le_bytes(*bytes).unbounded_shr(8 * from as u32);
    let mut count = 0;
    // Most runs end within the first word.
    while count < PIECE {
        let outside = !within(rest as u64, ranges) & HIGH_BITS;
        if outside != 0 {
            count += outside.trailing_zeros() as usize / 8;
            break;
        }
        (rest, count) = (rest >> 64, count + 8);
    }
    count.min(PIECE - from)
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
