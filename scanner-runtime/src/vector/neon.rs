//! NEON, which every AArch64 processor has.

#![allow(unsafe_code)]

use super::eights::{Eight, pack};
use super::interface::{InstructionSet, Job, Permutes, Vector};
use super::sizes::{CHUNK, HALF_CHUNK};
use core::arch::aarch64::*;
use core::mem::transmute;
use core::ops::Range;
use scanner_driver::vector::VECTOR_LEN;

pub use Neon as Baseline;

pub fn run<J: Job>(widest: InstructionSet, job: J) -> J::Output {
    if widest >= InstructionSet::Avx2 { job.run_with_permutes(Neon) } else { job.run(Neon) }
}

#[derive(Clone, Copy)]
pub struct Neon;

#[inline(always)]
fn load(bytes: &[u8; VECTOR_LEN]) -> uint8x16_t {
    // SAFETY: any 16 bytes are a vector.
    unsafe { transmute(*bytes) }
}

#[inline(always)]
fn load_numbers(numbers: &Eight) -> uint16x8_t {
    // SAFETY: any 8 numbers are a vector.
    unsafe { transmute(*numbers) }
}

/// The bytes of `from` that `picks` names, as numbers. A pick above 15 gives 0.
#[inline(always)]
fn shuffle(from: uint8x16_t, picks: uint16x8_t) -> Eight {
    // SAFETY: this module is built only with NEON, and a vector is plain numbers.
    unsafe { transmute(vqtbl1q_u8(from, vreinterpretq_u8_u16(picks))) }
}

/// A bit for each byte, which must be 0 or 255. No instruction does this, so each byte keeps the
/// bit for its place, and neighbours are added until eight have become one.
#[inline(always)]
fn to_mask(flags: [uint8x16_t; 4]) -> u64 {
    // SAFETY: this module is built only with NEON.
    unsafe {
        let places = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
        let pairs = |front, back| vpaddq_u8(vandq_u8(front, places), vandq_u8(back, places));
        let fours = vpaddq_u8(pairs(flags[0], flags[1]), pairs(flags[2], flags[3]));
        vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(fours, fours)))
    }
}

#[inline(always)]
fn mask_where(bytes: &[u8; CHUNK], test: impl Fn(uint8x16_t) -> uint8x16_t) -> u64 {
    let flags = |index: usize| test(load(&bytes.as_chunks().0[index]));
    to_mask([flags(0), flags(1), flags(2), flags(3)])
}

impl Vector for Neon {
    #[inline(always)]
    fn at_least(self, bytes: &[u8; CHUNK], bound: u8) -> u64 {
        // SAFETY: this module is built only with NEON.
        mask_where(bytes, |sixteen| unsafe { vcgeq_u8(sixteen, vdupq_n_u8(bound)) })
    }

    #[inline(always)]
    fn equal(self, bytes: &[u8; CHUNK], byte: u8) -> u64 {
        // SAFETY: this module is built only with NEON.
        mask_where(bytes, |sixteen| unsafe { vceqq_u8(sixteen, vdupq_n_u8(byte)) })
    }

    #[inline(always)]
    fn flatten(self, mask: u64, base: u16, offsets: &mut [u16; CHUNK]) -> usize {
        // SAFETY: this module is built only with NEON, and a vector is plain numbers.
        pack(mask, offsets, |index, positions| unsafe {
            let base = vdupq_n_u16(base + 8 * index as u16);
            transmute::<uint16x8_t, Eight>(vaddq_u16(load_numbers(positions), base))
        })
    }
}

impl Permutes for Neon {
    #[inline(always)]
    fn compress(self, mask: u64, bytes: &[u8; CHUNK], kept: &mut [u16; CHUNK]) {
        // SAFETY: this module is built only with NEON.
        pack(mask, kept, |index, positions| unsafe {
            let picks =
                vorrq_u16(load_numbers(positions), vdupq_n_u16(0xFF00 | (index as u16 % 2 * 8)));
            shuffle(load(&bytes.as_chunks().0[index / 2]), picks)
        });
    }

    #[inline(always)]
    fn outside(self, numbers: &[u16; HALF_CHUNK], range: &Range<u16>) -> u32 {
        // SAFETY: this module is built only with NEON.
        unsafe {
            let length = vdupq_n_u16(range.end.wrapping_sub(range.start));
            let flags = |index: usize| {
                let numbers = load_numbers(&numbers.as_chunks().0[index]);
                vreinterpretq_u8_u16(vcgeq_u16(
                    vsubq_u16(numbers, vdupq_n_u16(range.start)),
                    length,
                ))
            };
            let (front, back) = (vuzp1q_u8(flags(0), flags(1)), vuzp1q_u8(flags(2), flags(3)));
            to_mask([front, back, front, back]) as u32
        }
    }

    #[inline(always)]
    fn retain(self, mask: u32, numbers: &[u16; HALF_CHUNK], kept: &mut [u16; HALF_CHUNK]) {
        // SAFETY: this module is built only with NEON.
        pack(mask.into(), kept, |index, positions| unsafe {
            let picks = vmlaq_n_u16(vdupq_n_u16(0x0100), load_numbers(positions), 0x0202);
            shuffle(vreinterpretq_u8_u16(load_numbers(&numbers.as_chunks().0[index])), picks)
        });
    }
}
