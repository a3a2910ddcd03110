//! AVX2, which packs 8 words at a time.

#![allow(unsafe_code)]

use crate::raw::Unaligned;
use crate::vector::eights::POSITIONS;
use crate::vector::interface::{Job, Permutes, Vector};
use crate::vector::sizes::{CHUNK, WORDS};
#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;
use core::mem::transmute;
use core::ops::Range;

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

    /// For each byte of `mask` in turn, appends as many words as it has bits set. `eight` makes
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
    /// they pick each byte as a word. The sum cannot saturate, but a plain one would be merged with
    /// the next by the compiler, and not shared between `compress` and `flatten`.
    #[inline(always)]
    fn picks(self, index: usize, positions: __m128i) -> __m128i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm_adds_epu16(positions, _mm_set1_epi16(i16::MIN + 8 * index as i16)) }
    }

    /// The entries for 32 words. A shuffle picks from 16 entries by an index's low four bits, and
    /// gives 0 if its top bit is set. The three bits between choose among the shuffles.
    #[inline(always)]
    fn look_up_half(self, entries: &[u8; 256], front: __m256i, back: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2, and vectors are plain bytes.
        unsafe {
            let sixteens = transmute::<[u8; 256], [__m128i; 16]>(*entries);
            let low = _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packus_epi16(front, back));
            let high = _mm256_xor_si256(low, _mm256_set1_epi8(i8::MIN));
            let mut picked = [low; 8];
            for (at, picked) in picked.iter_mut().enumerate() {
                *picked = _mm256_or_si256(
                    _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(sixteens[at]), low),
                    _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(sixteens[at + 8]), high),
                );
            }
            let mut bit = low;
            for count in [4, 2, 1] {
                bit = _mm256_add_epi8(bit, bit);
                for at in 0..count {
                    picked[at] = _mm256_blendv_epi8(picked[at], picked[at + count], bit);
                }
            }
            picked[0]
        }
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

    #[inline(always)]
    fn look_up(self, entries: &[u8; 256], indices: &[u16; CHUNK], found: &mut [u8; CHUNK]) {
        // SAFETY: `self` proves AVX2, and vectors are plain bytes.
        *found = unsafe {
            let [a, b, c, d] = transmute::<[u16; CHUNK], [__m256i; 4]>(*indices);
            let halves = [self.look_up_half(entries, a, b), self.look_up_half(entries, c, d)];
            transmute::<[__m256i; 2], [u8; CHUNK]>(halves)
        };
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
    fn outside(self, words: &[u16; WORDS], range: &Range<u16>) -> u32 {
        // SAFETY: `self` proves AVX2, and vectors are plain words.
        unsafe {
            let [front, back] = transmute::<[u16; WORDS], [__m256i; 2]>(*words);
            let length = _mm256_set1_epi16(range.end.wrapping_sub(range.start) as i16);
            let outside = |words| {
                let past_start = _mm256_sub_epi16(words, _mm256_set1_epi16(range.start as i16));
                _mm256_cmpeq_epi16(_mm256_max_epu16(past_start, length), past_start)
            };
            // Packing works within each half of a vector, so the quarters need putting in order.
            let packed = _mm256_packs_epi16(outside(front), outside(back));
            _mm256_movemask_epi8(_mm256_permute4x64_epi64::<0b11_01_10_00>(packed)) as u32
        }
    }

    #[inline(always)]
    fn retain(self, mask: u32, words: &[u16; WORDS], kept: &mut [u16; WORDS]) {
        // SAFETY: vectors are plain words.
        let eights = unsafe { transmute::<[u16; WORDS], [__m128i; 4]>(*words) };
        // SAFETY: `self` proves AVX2.
        self.pack(mask.into(), kept, |index, positions| unsafe {
            let low_bytes = _mm_mullo_epi16(positions, _mm_set1_epi16(0x0202));
            _mm_shuffle_epi8(eights[index], _mm_add_epi16(low_bytes, _mm_set1_epi16(0x0100)))
        });
    }
}
