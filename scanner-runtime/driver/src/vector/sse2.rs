//! SSE2, which every x86-64 processor has, and Rust's i686 targets assume.

#![allow(unsafe_code)]

use super::{ByteRange, VECTOR_LEN};
use crate::raw::Unaligned;
#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;

pub const IS_ACCELERATED: bool = true;

#[inline(always)]
pub fn count_within(bytes: &[u8; VECTOR_LEN], from: usize, ranges: &[ByteRange]) -> usize {
    // SAFETY: this module is built only with SSE2. `bytes` is one vector, and a range is two.
    let within = unsafe {
        let bytes = (*(bytes as *const _ as *const Unaligned<__m128i>)).0;
        let (mut within, mut rest) = (_mm_setzero_si128(), ranges);
        while let [range, later @ ..] = rest {
            let [bias, bound] = (*(range as *const _ as *const Unaligned<[__m128i; 2]>)).0;
            within = _mm_or_si128(within, _mm_cmpgt_epi8(_mm_add_epi8(bytes, bias), bound));
            rest = later;
        }
        _mm_movemask_epi8(within)
    };
    (!(within as u16 as u32 >> from)).trailing_zeros() as usize
}
