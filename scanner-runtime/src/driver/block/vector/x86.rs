//! SSE2, AVX2 and AVX-512.

use super::{CHUNK, Queue, Vector};
use crate::driver::Driver;
use crate::driver::cell::Cell;
use crate::table::Table;
use core::arch::x86_64::*;

/// Without `std` there is no detection, so only features enabled at build time count.
macro_rules! has {
    ($($feature:tt),*) => {{
        #[cfg(feature = "std")]
        let has = $(std::is_x86_feature_detected!($feature))&&*;
        #[cfg(not(feature = "std"))]
        let has = cfg!(all($(target_feature = $feature),*));
        has
    }};
}

pub fn fill_queue<C: Cell>(
    driver: Driver,
    table: &Table,
    record: &[C],
    queue: &mut Queue,
) -> usize {
    if driver >= Driver::Avx512 && has!("avx512bw", "avx512vbmi2", "gfni", "popcnt") {
        // SAFETY: the features were just detected.
        unsafe { fill_avx512(table, record, queue) }
    } else if driver >= Driver::Avx2 && has!("avx2", "popcnt") {
        // SAFETY: the features were just detected.
        unsafe { fill_avx2(table, record, queue) }
    } else {
        queue.fill(Sse2, table, record)
    }
}

#[target_feature(enable = "avx512bw,avx512vbmi2,gfni,popcnt")]
fn fill_avx512<C: Cell>(table: &Table, record: &[C], queue: &mut Queue) -> usize {
    queue.fill(Avx512, table, record)
}

#[target_feature(enable = "avx2,popcnt")]
fn fill_avx2<C: Cell>(table: &Table, record: &[C], queue: &mut Queue) -> usize {
    queue.fill(Avx2, table, record)
}

#[derive(Clone, Copy)]
struct Sse2;

/// Made only in [`fill_avx2`].
#[derive(Clone, Copy)]
struct Avx2;

/// Made only in [`fill_avx512`].
#[derive(Clone, Copy)]
struct Avx512;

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
}

impl Vector for Avx2 {
    #[inline(always)]
    fn at_least(self, states: &[u8; CHUNK], bound: u8) -> u64 {
        let mut mask = 0;
        for (index, part) in states.as_chunks::<32>().0.iter().enumerate() {
            // SAFETY: `self` proves AVX2, and `part` is the 32 bytes loaded.
            let bits = unsafe {
                let part = _mm256_loadu_si256(part.as_ptr().cast());
                let raised = _mm256_max_epu8(part, _mm256_set1_epi8(bound as i8));
                _mm256_movemask_epi8(_mm256_cmpeq_epi8(raised, part))
            };
            mask |= u64::from(bits as u32) << (32 * index);
        }
        mask
    }
}

static COUNTING: [u8; CHUNK] = {
    let mut numbers = [0; CHUNK];
    let mut index = 0;
    while index < CHUNK {
        numbers[index] = index as u8;
        index += 1;
    }
    numbers
};

impl Vector for Avx512 {
    #[inline(always)]
    fn at_least(self, states: &[u8; CHUNK], bound: u8) -> u64 {
        // SAFETY: `self` proves AVX-512 BW, and `states` is the 64 bytes loaded.
        unsafe {
            _mm512_cmpge_epu8_mask(
                _mm512_loadu_si512(states.as_ptr().cast()),
                _mm512_set1_epi8(bound as i8),
            )
        }
    }

    #[inline(always)]
    fn flatten(self, mask: u64, base: u16, offsets: &mut [u16; CHUNK]) {
        // SAFETY: `self` proves AVX-512 BW and VBMI2, and each store is one half of `offsets`.
        unsafe {
            let bits =
                _mm512_maskz_compress_epi8(mask, _mm512_loadu_si512(COUNTING.as_ptr().cast()));
            let widen =
                |half| _mm512_add_epi16(_mm512_cvtepu8_epi16(half), _mm512_set1_epi16(base as i16));
            let out = offsets.as_mut_ptr();
            _mm512_storeu_si512(out.cast(), widen(_mm512_castsi512_si256(bits)));
            if mask.count_ones() > 32 {
                _mm512_storeu_si512(
                    out.add(32).cast(),
                    widen(_mm512_extracti64x4_epi64::<1>(bits)),
                );
            }
        }
    }
}
