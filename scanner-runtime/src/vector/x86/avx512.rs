//! AVX-512 with VBMI2, which moves the bytes that a mask selects together in one instruction.

#![allow(unsafe_code)]

use crate::vector::interface::{Job, Permutes, Vector};
use crate::vector::sizes::{CHUNK, HALF_CHUNK};
#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;
use core::mem::transmute;
use core::ops::Range;
use scanner_driver::raw::Unaligned;

#[target_feature(enable = "avx512bw,avx512vbmi,avx512vbmi2,popcnt")]
pub fn run<J: Job>(job: J) -> J::Output {
    job.run_with_permutes(Avx512)
}

/// Made only in [`run`].
#[derive(Clone, Copy)]
struct Avx512;

static COUNTING: [u8; CHUNK] = {
    let mut numbers = [0; CHUNK];
    let mut index = 0;
    while index < CHUNK {
        numbers[index] = index as u8;
        index += 1;
    }
    numbers
};

impl Avx512 {
    #[inline(always)]
    fn load(self, bytes: &[u8; CHUNK]) -> __m512i {
        // SAFETY: any 64 bytes are a vector.
        unsafe { transmute(*bytes) }
    }

    #[inline(always)]
    fn splat(self, number: u16) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_set1_epi16(number as i16) }
    }

    /// The first or the second 32 bytes, as numbers.
    #[inline(always)]
    fn widen<const HALF: i32>(self, bytes: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512 BW.
        unsafe { _mm512_cvtepu8_epi16(_mm512_extracti64x4_epi64::<HALF>(bytes)) }
    }

    /// Writes the bytes that `mask` selects, each plus `addend`.
    #[inline(always)]
    fn select(self, mask: u64, bytes: &[u8; CHUNK], addend: u16, numbers: &mut [u16; CHUNK]) {
        let halves = numbers as *mut _ as *mut Unaligned<__m512i>;
        // SAFETY: `self` proves AVX-512 BW and VBMI2, and `numbers` is two vectors long.
        unsafe {
            let (kept, addend) =
                (_mm512_maskz_compress_epi8(mask, self.load(bytes)), self.splat(addend));
            (*halves).0 = _mm512_add_epi16(self.widen::<0>(kept), addend);
            if mask.count_ones() > 32 {
                (*halves.add(1)).0 = _mm512_add_epi16(self.widen::<1>(kept), addend);
            }
        }
    }
}

impl Vector for Avx512 {
    #[inline(always)]
    fn at_least(self, bytes: &[u8; CHUNK], bound: u8) -> u64 {
        // SAFETY: `self` proves AVX-512 BW.
        unsafe { _mm512_cmpge_epu8_mask(self.load(bytes), _mm512_set1_epi8(bound as i8)) }
    }

    #[inline(always)]
    fn equal(self, bytes: &[u8; CHUNK], byte: u8) -> u64 {
        // SAFETY: `self` proves AVX-512 BW.
        unsafe { _mm512_cmpeq_epi8_mask(self.load(bytes), _mm512_set1_epi8(byte as i8)) }
    }

    #[inline(always)]
    fn flatten(self, mask: u64, base: u16, offsets: &mut [u16; CHUNK]) -> usize {
        self.select(mask, &COUNTING, base, offsets);
        mask.count_ones() as usize
    }
}

impl Permutes for Avx512 {
    #[inline(always)]
    fn compress(self, mask: u64, bytes: &[u8; CHUNK], kept: &mut [u16; CHUNK]) {
        self.select(mask, bytes, 0, kept);
    }

    #[inline(always)]
    fn outside(self, numbers: &[u16; HALF_CHUNK], range: &Range<u16>) -> u32 {
        // SAFETY: `self` proves AVX-512 BW, and vectors are plain numbers.
        unsafe {
            let past_start = _mm512_sub_epi16(
                transmute::<[u16; HALF_CHUNK], __m512i>(*numbers),
                self.splat(range.start),
            );
            _mm512_cmpge_epu16_mask(past_start, self.splat(range.end.wrapping_sub(range.start)))
        }
    }

    #[inline(always)]
    fn retain(self, mask: u32, numbers: &[u16; HALF_CHUNK], kept: &mut [u16; HALF_CHUNK]) {
        // SAFETY: `self` proves AVX-512 VBMI2, and vectors are plain numbers.
        *kept = unsafe {
            let numbers = transmute::<[u16; HALF_CHUNK], __m512i>(*numbers);
            transmute::<__m512i, [u16; HALF_CHUNK]>(_mm512_maskz_compress_epi16(mask, numbers))
        };
    }
}
