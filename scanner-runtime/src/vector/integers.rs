//! The vector operations in plain integer code, eight bytes at a time.

use super::eights::{POSITIONS, room};
use super::sizes::CHUNK;
use scanner_driver::vector::portable::{self, HIGH_BITS};

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn at_least(states: &[u8; CHUNK], bound: u8) -> u64 {
    let (eights, mut mask, mut index) = (states.as_chunks().0, 0, 0);
    while index < CHUNK / 8 {
        let high = portable::at_least(u64::from_le_bytes(eights[index]), bound) & HIGH_BITS;
        mask |= high.wrapping_mul(0x0002_0408_1020_4081) >> 56 << (8 * index);
        index += 1;
    }
    mask
}

/// The sums are spelt out, since unoptimised `map` would make a call for each.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn flatten(mask: u64, base: u16, offsets: &mut [u16; CHUNK]) -> usize {
    let (mut count, mut shift) = (0, 0);
    while shift < 64 {
        let (byte, at) = ((mask >> shift) as u8 as usize, base + shift);
        let [a, b, c, d, e, f, g, h] = POSITIONS.0[byte];
        *room(offsets, count) = [at + a, at + b, at + c, at + d, at + e, at + f, at + g, at + h];
        count += POSITIONS.1[byte] as usize;
        shift += 8;
    }
    count
}
