//! Plain integer code, eight bytes to a word.

#![allow(unsafe_code)]

use super::{ByteRange, CHUNK, PIECE, Unaligned, Vector};

#[derive(Clone, Copy)]
pub struct Portable;

const LOW_BITS: u64 = 0x0101_0101_0101_0101;
const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

impl Vector for Portable {
    #[inline(always)]
    fn at_least(self, states: &[u8; CHUNK], bound: u8) -> u64 {
        let (bounds, words) =
            (LOW_BITS * bound as u64, states as *const _ as *const Unaligned<u64>);
        let (mut mask, mut index) = (0, 0);
        while index < CHUNK / 8 {
            // SAFETY: the word is within `states`.
            let word = u64::from_le(unsafe { (*words.wrapping_add(index)).0 });
            // Comparing the low seven bits of each byte cannot borrow from its neighbour.
            let low = (word | HIGH_BITS) - (bounds & !HIGH_BITS);
            let high = (word & low | !bounds & (word | low)) & HIGH_BITS;
            mask |= high.wrapping_mul(0x0002_0408_1020_4081) >> 56 << (8 * index);
            index += 1;
        }
        mask
    }
}

/// For each byte, the positions of its set bits, four to a word, and how many there are.
pub static POSITIONS: ([[u64; 2]; 256], [u8; 256]) = {
    let (mut positions, mut counts) = ([[0; 2]; 256], [0; 256]);
    let mut index = 0;
    while index < 256 * 8 {
        let (byte, bit) = (index / 8, index % 8);
        if byte >> bit & 1 == 1 {
            let slot = counts[byte] as usize;
            let shift = if cfg!(target_endian = "little") { slot % 4 } else { 3 - slot % 4 };
            positions[byte][slot / 4] |= (bit as u64) << (16 * shift);
            counts[byte] += 1;
        }
        index += 1;
    }
    (positions, counts)
};

#[inline(always)]
pub fn flatten(mask: u64, base: u16, offsets: &mut [u16; CHUNK]) -> usize {
    const ONES: u64 = 0x0001_0001_0001_0001;
    let offsets = offsets as *mut _ as *mut u16;
    let (mut bases, mut count, mut shift) = (ONES * base as u64, 0, 0);
    while shift < 64 {
        let byte = (mask >> shift) as u8 as usize;
        let [low, high] = POSITIONS.0[byte];
        // SAFETY: each earlier byte added at most 8 to `count`, so 8 more fit in the 64.
        unsafe {
            *(offsets.wrapping_add(count) as *mut _) = Unaligned([low + bases, high + bases])
        };
        count += POSITIONS.1[byte] as usize;
        bases += 8 * ONES;
        shift += 8;
    }
    count
}

#[inline(always)]
pub fn count_within(bytes: &[u8], ranges: &[ByteRange]) -> usize {
    let is_within = |byte: u8| {
        let holds = |range: &ByteRange| byte.wrapping_add(range[0]) as i8 > range[PIECE] as i8;
        ranges.iter().fold(false, |found, range| found | holds(range))
    };
    bytes.iter().take_while(|&&byte| is_within(byte)).count()
}
