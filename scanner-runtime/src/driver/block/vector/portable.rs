//! Pass 2 in plain integer code, eight states to a word.

use super::{CHUNK, Vector};

#[derive(Clone, Copy)]
pub struct Portable;

const LOW_BITS: u64 = 0x0101_0101_0101_0101;
const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

impl Vector for Portable {
    #[inline(always)]
    fn at_least(self, states: &[u8; CHUNK], bound: u8) -> u64 {
        let bounds = LOW_BITS * u64::from(bound);
        let mut mask = 0;
        for (index, &word) in states.as_chunks().0.iter().enumerate() {
            let word = u64::from_le_bytes(word);
            // Comparing the low seven bits of each byte cannot borrow from its neighbour.
            let low = (word | HIGH_BITS) - (bounds & !HIGH_BITS);
            let high = (word & low | !bounds & (word | low)) & HIGH_BITS;
            mask |= high.wrapping_mul(0x0002_0408_1020_4081) >> 56 << (8 * index);
        }
        mask
    }
}

/// For each byte, the positions of its set bits, and how many there are.
static POSITIONS: ([[u16; 8]; 256], [u8; 256]) = {
    let (mut positions, mut counts) = ([[0; 8]; 256], [0; 256]);
    let mut index = 0;
    while index < 256 * 8 {
        let (byte, bit) = (index / 8, index % 8);
        if byte >> bit & 1 == 1 {
            positions[byte][counts[byte] as usize] = bit as u16;
            counts[byte] += 1;
        }
        index += 1;
    }
    (positions, counts)
};

#[inline(always)]
pub fn flatten(mask: u64, base: u16, offsets: &mut [u16; CHUNK]) {
    let mut count = 0;
    for (index, byte) in mask.to_le_bytes().into_iter().enumerate() {
        let positions = POSITIONS.0[usize::from(byte)].map(|bit| base + 8 * index as u16 + bit);
        // SAFETY: each earlier byte added at most 8 to `count`, so 8 more fit in the 64.
        unsafe { offsets.as_mut_ptr().add(count).cast::<[u16; 8]>().write(positions) };
        count += usize::from(POSITIONS.1[usize::from(byte)]);
    }
}
