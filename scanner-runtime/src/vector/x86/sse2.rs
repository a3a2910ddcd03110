//! SSE2, which every x86-64 processor has.

#![allow(unsafe_code)]

use crate::table::Exits;
use crate::vector::{CHUNK, PIECE, Vector};
use core::arch::x86_64::*;

#[derive(Clone, Copy)]
pub struct Sse2;

impl Vector for Sse2 {
    #[inline(always)]
    fn at_least(self, states: &[u8; CHUNK], bound: u8) -> u64 {
        let mut mask = 0;
        for (index, part) in states.as_chunks::<16>().0.iter().enumerate() {
            // SAFETY: this module is built only with SSE2, and `part` is the 16 bytes loaded.
            let bits = unsafe {
                let part = _mm_loadu_si128(part.as_ptr().cast());
                _mm_movemask_epi8(_mm_cmpeq_epi8(
                    _mm_max_epu8(part, _mm_set1_epi8(bound as i8)),
                    part,
                ))
            };
            mask |= u64::from(bits as u16) << (16 * index);
        }
        mask
    }

    #[inline(always)]
    fn before_exit(self, bytes: &[u8; PIECE], Exits { bytes: [a, b, c], below }: Exits) -> usize {
        // SAFETY: this module is built only with SSE2, and `bytes` is the 16 bytes loaded.
        let found = unsafe {
            let bytes = _mm_loadu_si128(bytes.as_ptr().cast());
            let equal = |byte: u8| _mm_cmpeq_epi8(bytes, _mm_set1_epi8(byte as i8));
            let high = _mm_cmpeq_epi8(_mm_max_epu8(bytes, _mm_set1_epi8(below as i8)), bytes);
            let listed = _mm_or_si128(_mm_or_si128(equal(a), equal(b)), equal(c));
            !_mm_movemask_epi8(_mm_andnot_si128(listed, high))
        };
        found.trailing_zeros() as usize
    }

    /// The compiler takes three instructions for this one. Saying that `bytes` may change keeps it
    /// from making a copy for each shift. Miri cannot run assembly.
    #[cfg(not(miri))]
    #[inline(always)]
    fn shift_in(self, mut word: usize, bytes: &mut u32) -> usize {
        // SAFETY: this moves one register's low byte to another.
        unsafe {
            core::arch::asm!(
                "mov {:l}, {:l}",
                inout(reg) word,
                inout(reg) *bytes,
                options(pure, nomem, nostack, preserves_flags),
            );
        }
        *bytes >>= 8;
        word
    }

    #[inline(always)]
    fn prefetch(self, address: *const u8) {
        // SAFETY: a prefetch reads nothing and cannot fault.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(address as *const i8) }
    }
}
