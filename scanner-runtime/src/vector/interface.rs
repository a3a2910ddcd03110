//! What scanning needs from a processor.

use super::integers;
use super::sizes::{CHUNK, HALF_CHUNK};
use core::ops::Range;

/// From the narrowest to the widest. One that the processor lacks gives way to a lesser one.
/// Away from x86, `Sse2` stands for the processor's [`Vector`], and `Avx2` for its [`Permutes`].
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum InstructionSet {
    Portable,
    Sse2,
    Avx2,
    Avx512,
}

impl InstructionSet {
    /// Without optimisation every vector instruction is a call, and plain code is faster. Debug
    /// assertions only hint at that, which is enough since all sets give the same results.
    pub const DEFAULT: Self = if cfg!(debug_assertions) { Self::Portable } else { Self::Avx512 };
}

/// Holding a value proves that the processor has its instructions. Only `at_least` is required.
pub trait Vector: Copy {
    /// Bit `i` is set if `bytes[i] >= bound`.
    fn at_least(self, bytes: &[u8; CHUNK], bound: u8) -> u64;

    /// Bit `i` is set if `bytes[i] == byte`.
    #[inline(always)]
    fn equal(self, bytes: &[u8; CHUNK], byte: u8) -> u64 {
        let above = if byte == u8::MAX { 0 } else { self.at_least(bytes, byte + 1) };
        self.at_least(bytes, byte) & !above
    }

    /// Writes `base + i` for each set bit `i`, in order, and anything after them. Returns how many.
    #[inline(always)]
    fn flatten(self, mask: u64, base: u16, offsets: &mut [u16; CHUNK]) -> usize {
        integers::flatten(mask, base, offsets)
    }

    /// Takes the low byte off `bytes`, and returns `number` with that as its low byte.
    #[inline(always)]
    fn shift_in(self, number: usize, bytes: &mut u32) -> usize {
        let byte = *bytes as u8;
        *bytes >>= 8;
        number & !0xFF | byte as usize
    }

    /// Hints that `address`, which need not be valid, will be read soon.
    #[inline(always)]
    fn prefetch(self, _address: *const u8) {}
}

/// An instruction set that can also pack whole vectors.
pub trait Permutes: Vector {
    /// Writes `bytes[i]` for each set bit `i`, in order, and anything after them.
    fn compress(self, mask: u64, bytes: &[u8; CHUNK], kept: &mut [u16; CHUNK]);

    /// Bit `i` is set unless `numbers[i]` is in `range`.
    fn outside(self, numbers: &[u16; HALF_CHUNK], range: &Range<u16>) -> u32;

    /// Writes `numbers[i]` for each set bit `i`, in order, and anything after them.
    fn retain(self, mask: u32, numbers: &[u16; HALF_CHUNK], kept: &mut [u16; HALF_CHUNK]);
}

/// Work that is written once for every instruction set.
pub trait Job {
    type Output;

    fn run(self, vector: impl Vector) -> Self::Output;

    #[allow(dead_code, reason = "not every target has such instructions")]
    fn run_with_permutes<P: Permutes>(self, vector: P) -> Self::Output;
}
