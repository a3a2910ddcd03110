//! Plain integer code, eight bytes at a time.

use super::{ByteRange, VECTOR_LEN};

/// The high bit of each byte.
pub const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

/// The high bit of each byte tells whether that byte of `eight` is at least `bound`.
#[inline(always)]
pub fn at_least(eight: u64, bound: u8) -> u64 {
    let bounds = (HIGH_BITS >> 7) * bound as u64;
    // Comparing the low seven bits of each byte cannot borrow from its neighbour.
    let low = (eight | HIGH_BITS) - (bounds & !HIGH_BITS);
    eight & low | !bounds & (eight | low)
}

#[inline(always)]
pub fn count_within(bytes: &[u8; VECTOR_LEN], from: usize, ranges: &[ByteRange]) -> usize {
    let (eights, mut at) = (bytes.as_chunks().0, from);
    // Most runs end within the first eight.
    while at < VECTOR_LEN {
        let outside = !within(u64::from_le_bytes(eights[at / 8]), ranges) & HIGH_BITS;
        let later = outside >> (8 * (at % 8));
        if later != 0 {
            return at - from + later.trailing_zeros() as usize / 8;
        }
        at += 8 - at % 8;
    }
    VECTOR_LEN - from
}

/// The high bit of each byte tells whether that byte of `eight` is in one of `ranges`.
#[inline(always)]
fn within(eight: u64, ranges: &[ByteRange]) -> u64 {
    let mut within = 0;
    for range in ranges {
        let (bias, bound) = (range[0], range[VECTOR_LEN]);
        let (start, end) = (bound.wrapping_add(1).wrapping_sub(bias), 128_u8.wrapping_sub(bias));
        let between = at_least(eight, start) ^ at_least(eight, end);
        within |= if start <= end { between } else { !between };
    }
    within
}
