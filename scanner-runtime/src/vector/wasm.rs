//! WebAssembly's 128-bit vectors. A module either has them or fails to load, so they are used only
//! when the build asks for `simd128`, and need no unsafe code.

use super::eights::{Eight, pack};
use super::interface::{InstructionSet, Job, Permutes, Vector};
use super::sizes::{CHUNK, HALF_CHUNK};
use core::arch::wasm32::*;
use core::ops::Range;
use scanner_driver::vector::VECTOR_LEN;

pub use Simd128 as Baseline;

pub fn run<J: Job>(widest: InstructionSet, job: J) -> J::Output {
    if widest >= InstructionSet::Avx2 { job.run_with_permutes(Simd128) } else { job.run(Simd128) }
}

#[derive(Clone, Copy)]
pub struct Simd128;

/// The sixteen of `bytes` with this index. The compiler makes each of these three one instruction.
#[inline(always)]
fn load(bytes: &[u8], index: usize) -> v128 {
    let [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p] = bytes.as_chunks().0[index];
    u8x16(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p)
}

#[inline(always)]
fn load_numbers(numbers: &[u16], index: usize) -> v128 {
    let [a, b, c, d, e, f, g, h] = numbers.as_chunks().0[index];
    u16x8(a, b, c, d, e, f, g, h)
}

#[inline(always)]
fn to_numbers(vector: v128) -> Eight {
    macro_rules! lanes {
        ($($lane:literal)*) => { [$(u16x8_extract_lane::<$lane>(vector)),*] };
    }
    lanes!(0 1 2 3 4 5 6 7)
}

#[inline(always)]
fn mask_where(bytes: &[u8; CHUNK], test: impl Fn(v128) -> v128) -> u64 {
    let bits = |index| u64::from(u8x16_bitmask(test(load(bytes, index)))) << (VECTOR_LEN * index);
    bits(0) | bits(1) | bits(2) | bits(3)
}

impl Vector for Simd128 {
    #[inline(always)]
    fn at_least(self, bytes: &[u8; CHUNK], bound: u8) -> u64 {
        mask_where(bytes, |sixteen| u8x16_ge(sixteen, u8x16_splat(bound)))
    }

    #[inline(always)]
    fn equal(self, bytes: &[u8; CHUNK], byte: u8) -> u64 {
        mask_where(bytes, |sixteen| u8x16_eq(sixteen, u8x16_splat(byte)))
    }

    #[inline(always)]
    fn flatten(self, mask: u64, base: u16, offsets: &mut [u16; CHUNK]) -> usize {
        pack(mask, offsets, |index, positions| {
            to_numbers(u16x8_add(load_numbers(positions, 0), u16x8_splat(base + 8 * index as u16)))
        })
    }
}

impl Permutes for Simd128 {
    #[inline(always)]
    fn compress(self, mask: u64, bytes: &[u8; CHUNK], kept: &mut [u16; CHUNK]) {
        pack(mask, kept, |index, positions| {
            // A pick above 15 gives 0.
            let half = u16x8_splat(0x8000 | (index as u16 % 2 * 8));
            to_numbers(u8x16_swizzle(
                load(bytes, index / 2),
                v128_or(load_numbers(positions, 0), half),
            ))
        });
    }

    #[inline(always)]
    fn outside(self, numbers: &[u16; HALF_CHUNK], range: &Range<u16>) -> u32 {
        let length = u16x8_splat(range.end.wrapping_sub(range.start));
        let flags = |index| {
            u16x8_ge(u16x8_sub(load_numbers(numbers, index), u16x8_splat(range.start)), length)
        };
        let bits = |index| u8x16_bitmask(i8x16_narrow_i16x8(flags(index), flags(index + 1)));
        u32::from(bits(0)) | u32::from(bits(2)) << 16
    }

    #[inline(always)]
    fn retain(self, mask: u32, numbers: &[u16; HALF_CHUNK], kept: &mut [u16; HALF_CHUNK]) {
        pack(mask.into(), kept, |index, positions| {
            let low_bytes = u16x8_mul(load_numbers(positions, 0), u16x8_splat(0x0202));
            let picks = u16x8_add(low_bytes, u16x8_splat(0x0100));
            to_numbers(u8x16_swizzle(load_numbers(numbers, index), picks))
        });
    }
}
