//! NEON, which every AArch64 processor has.

#![allow(unsafe_code)]

use super::{ByteRange, VECTOR_LEN};
use core::arch::aarch64::*;
use core::mem::transmute;

pub const IS_ACCELERATED: bool = true;

#[inline(always)]
pub fn count_within(bytes: &[u8; VECTOR_LEN], from: usize, ranges: &[ByteRange]) -> usize {
    // SAFETY: this module is built only with NEON. `bytes` is one vector, and a range is two.
    let nibbles = unsafe {
        let (bytes, mut within) = (transmute::<[u8; VECTOR_LEN], int8x16_t>(*bytes), vdupq_n_u8(0));
        for range in ranges {
            let [bias, bound] = transmute::<ByteRange, [int8x16_t; 2]>(*range);
            within = vorrq_u8(within, vcgtq_s8(vaddq_s8(bytes, bias), bound));
        }
        // The middle of each 16 bits holds half of both their bytes.
        vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(within))))
    };
    nibbles.unbounded_shr(4 * from as u32).trailing_ones() as usize / 4
}
