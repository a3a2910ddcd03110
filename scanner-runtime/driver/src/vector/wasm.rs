//! WebAssembly's 128-bit vectors. A module either has them or fails to load, so they are used only
//! when the build asks for `simd128`, and need no unsafe code.

use super::{ByteRange, VECTOR_LEN};
use core::arch::wasm32::*;

pub const IS_ACCELERATED: bool = true;

#[inline(always)]
pub fn count_within(bytes: &[u8; VECTOR_LEN], from: usize, ranges: &[ByteRange]) -> usize {
    let (bytes, mut within) = (load(bytes, 0), u8x16_splat(0));
    for range in ranges {
        within = v128_or(within, i8x16_gt(i8x16_add(bytes, load(range, 0)), load(range, 1)));
    }
    (u32::from(u8x16_bitmask(within)) >> from).trailing_ones() as usize
}

/// The vector of `bytes` with this index. The compiler makes this one instruction.
#[inline(always)]
fn load(bytes: &[u8], index: usize) -> v128 {
    let [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p] = bytes.as_chunks().0[index];
    u8x16(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p)
}
