//! AVX2, which packs 8 numbers at a time.

#![allow(unsafe_code)]

use crate::vector::eights::POSITIONS;
use crate::vector::interface::{Job, Permutes, Vector};
use crate::vector::sizes::{CHUNK, HALF_CHUNK};
#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;
use core::mem::transmute;
use core::ops::Range;
use scanner_driver::raw::Unaligned;

#[target_feature(enable = "avx2,bmi2,popcnt")]
pub fn run<J: Job>(job: J) -> J::Output {
    job.run_with_permutes(Avx2)
}

/// Made only in [`run`].
#[derive(Clone, Copy)]
struct Avx2;

impl Avx2 {
    /// The top bits of what `test` makes of each half of `bytes`.
    #[inline(always)]
    fn mask(self, bytes: &[u8; CHUNK], test: impl Fn(__m256i) -> __m256i) -> u64 {
        // SAFETY: `self` proves AVX2, and vectors are plain bytes.
        unsafe {
            let [front, back] = transmute::<[u8; CHUNK], [__m256i; 2]>(*bytes);
            let (front, back) =
                (_mm256_movemask_epi8(test(front)), _mm256_movemask_epi8(test(back)));
            u64::from(front as u32) | u64::from(back as u32) << 32
        }
    }

    /// For each byte of `mask` in turn, appends as many numbers as it has bits set. `eight` makes
    /// them from the byte's index and the positions of those bits within the byte.
    #[inline(always)]
    fn pack<const N: usize>(
        self,
        mask: u64,
        kept: &mut [u16; N],
        eight: impl Fn(usize, __m128i) -> __m128i,
    ) {
        let (kept, mut count, mut index) = (kept as *mut _ as *mut u16, 0, 0);
        let table = &raw const POSITIONS.0 as *const u8;
        while index < N / 8 {
            // This byte of the mask, times the size of an entry.
            let scaled = mask.rotate_left(4).rotate_right(8 * index as u32) as usize & 0xFF0;
            // SAFETY: the table has 256 entries of 16 bytes. Each earlier round added at most 8 to
            // `count`, so 8 more fit in `kept`.
            unsafe {
                let positions = (*(table.wrapping_add(scaled) as *const Unaligned<__m128i>)).0;
                *(kept.wrapping_add(count) as *mut _) = Unaligned(eight(index, positions));
            }
            count += scaled.count_ones() as usize;
            index += 1;
        }
    }

    /// The positions within the whole mask, plus 0x8000. As a shuffle of the 16 bytes around them,
    /// they pick each byte as a number. The sum cannot saturate, but a plain one would be merged with
    /// the next by the compiler, and not shared between `compress` and `flatten`.
    #[inline(always)]
    fn picks(self, index: usize, positions: __m128i) -> __m128i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm_adds_epu16(positions, _mm_set1_epi16(i16::MIN + 8 * index as i16)) }
    }
}

impl Vector for Avx2 {
    #[inline(always)]
    fn at_least(self, bytes: &[u8; CHUNK], bound: u8) -> u64 {
        // SAFETY: `self` proves AVX2.
        self.mask(bytes, |half| unsafe {
            _mm256_cmpeq_epi8(_mm256_max_epu8(half, _mm256_set1_epi8(bound as i8)), half)
        })
    }

    #[inline(always)]
    fn equal(self, bytes: &[u8; CHUNK], byte: u8) -> u64 {
        // SAFETY: `self` proves AVX2.
        self.mask(bytes, |half| unsafe { _mm256_cmpeq_epi8(half, _mm256_set1_epi8(byte as i8)) })
    }

    #[inline(always)]
    fn flatten(self, mask: u64, base: u16, offsets: &mut [u16; CHUNK]) -> usize {
        // SAFETY: `self` proves AVX2.
        self.pack(mask, offsets, |index, positions| unsafe {
            _mm_add_epi16(self.picks(index, positions), _mm_set1_epi16(base as i16 ^ i16::MIN))
        });
        mask.count_ones() as usize
    }
}

impl Permutes for Avx2 {
    #[inline(always)]
    fn compress(self, mask: u64, bytes: &[u8; CHUNK], kept: &mut [u16; CHUNK]) {
        // SAFETY: `self` proves AVX2, and `index` is below 8, so the 16 bytes are within `bytes`.
        self.pack(mask, kept, |index, positions| unsafe {
            let sixteen = _mm_loadu_si128(bytes.as_ptr().add(index / 2 * 16).cast());
            _mm_shuffle_epi8(sixteen, self.picks(index, positions))
        });
    }

    #[inline(always)]
    fn outside(self, numbers: &[u16; HALF_CHUNK], range: &Range<u16>) -> u32 {
        // SAFETY: `self` proves AVX2, and vectors are plain numbers.
        unsafe {
            let [front, back] = transmute::<[u16; HALF_CHUNK], [__m256i; 2]>(*numbers);
            let length = _mm256_set1_epi16(range.end.wrapping_sub(range.start) as i16);
            let outside = |numbers| {
                let past_start = _mm256_sub_epi16(numbers, _mm256_set1_epi16(range.start as i16));
                _mm256_cmpeq_epi16(_mm256_max_epu16(past_start, length), past_start)
            };
            // Packing works within each half of a vector, so the quarters need putting in order.
            let packed = _mm256_packs_epi16(outside(front), outside(back));
            _mm256_movemask_epi8(_mm256_permute4x64_epi64::<0b11_01_10_00>(packed)) as u32
        }
    }

    #[inline(always)]
    fn retain(self, mask: u32, numbers: &[u16; HALF_CHUNK], kept: &mut [u16; HALF_CHUNK]) {
        // SAFETY: vectors are plain numbers.
        let eights = unsafe { transmute::<[u16; HALF_CHUNK], [__m128i; 4]>(*numbers) };
        // SAFETY: `self` proves AVX2.
        self.pack(mask.into(), kept, |index, positions| unsafe {
            let low_bytes = _mm_mullo_epi16(positions, _mm_set1_epi16(0x0202));
            _mm_shuffle_epi8(eights[index], _mm_add_epi16(low_bytes, _mm_set1_epi16(0x0100)))
        });
    }
}
