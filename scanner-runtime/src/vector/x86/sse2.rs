//! SSE2, which every x86-64 processor has, and Rust's i686 targets assume.

#![allow(unsafe_code)]

use crate::vector::interface::Vector;
use crate::vector::sizes::CHUNK;
#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;

#[derive(Clone, Copy)]
pub struct Sse2;

impl Sse2 {
    /// The top bits of what `test` makes of each 16 of `bytes`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mask(self, bytes: &[u8; CHUNK], test: impl Fn(__m128i) -> __m128i) -> u64 {
        let mut mask = 0;
        for (index, part) in bytes.as_chunks::<16>().0.iter().enumerate() {
            // SAFETY: this module is built only with SSE2, and `part` is the 16 bytes loaded.
            let bits = unsafe { _mm_movemask_epi8(test(_mm_loadu_si128(part.as_ptr().cast()))) };
            mask |= u64::from(bits as u16) << (16 * index);
        }
        mask
    }
}

impl Vector for Sse2 {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at_least(self, bytes: &[u8; CHUNK], bound: u8) -> u64 {
        // SAFETY: this module is built only with SSE2.
        self.mask(bytes, |part| unsafe {
            _mm_cmpeq_epi8(_mm_max_epu8(part, _mm_set1_epi8(bound as i8)), part)
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn equal(self, bytes: &[u8; CHUNK], byte: u8) -> u64 {
        // SAFETY: this module is built only with SSE2.
        self.mask(bytes, |part| unsafe { _mm_cmpeq_epi8(part, _mm_set1_epi8(byte as i8)) })
    }

    /// The compiler takes three instructions for this one. Saying that `bytes` may change keeps it
    /// from making a copy for each shift. Miri cannot run assembly, and in 32-bit code only four
    /// registers have a low byte.
    #[cfg(all(target_arch = "x86_64", not(miri)))]
    #[inline(always)]
    fn shift_in(self, mut number: usize, bytes: &mut u32) -> usize {
        // SAFETY: this moves one register's low byte to another.
        unsafe {
            core::arch::asm!(
                "mov {:l}, {:l}",
                inout(reg) number,
                inout(reg) *bytes,
                options(pure, nomem, nostack, preserves_flags),
            );
        }
        *bytes >>= 8;
        number
    }

    #[inline(always)]
    fn prefetch(self, address: *const u8) {
        // SAFETY: a prefetch reads nothing and cannot fault.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(address as *const i8) }
    }
}
