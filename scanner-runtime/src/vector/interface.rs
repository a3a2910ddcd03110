//! What scanning needs from a processor.

use super::integers;
use super::sizes::{ByteRange, CHUNK, PIECE, WORDS};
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
    #[allow(dead_code, reason = "not every build asks")]
    const IS_ACCELERATED: bool = true;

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

    /// Writes the entry for each index below 256, and some entry for any other. Unsafe code relies
    /// on its writing nothing but entries.
    #[allow(dead_code, reason = "not every build asks")]
    #[inline(always)]
    fn look_up(self, entries: &[u8; 256], indices: &[u16; CHUNK], found: &mut [u8; CHUNK]) {
        integers::look_up(entries, indices, found);
    }

    /// How many of `bytes[from..]` come before the first that is in none of `ranges`.
    #[inline(always)]
    fn count_within(self, bytes: &[u8; PIECE], from: usize, ranges: &[ByteRange]) -> usize {
        integers::count_within(bytes, from, ranges)
    }

    /// Takes the low byte off `bytes`, and returns `word` with that as its low byte.
    #[inline(always)]
    fn shift_in(self, word: usize, bytes: &mut u32) -> usize {
        let byte = *bytes as u8;
        *bytes >>= 8;
        word & !0xFF | byte as usize
    }

    /// Hints that `address`, which need not be valid, will be read soon.
    #[inline(always)]
    fn prefetch(self, _address: *const u8) {}
}

/// An instruction set that can also pack whole vectors.
pub trait Permutes: Vector {
    /// Writes `bytes[i]` for each set bit `i`, in order, and anything after them.
    fn compress(self, mask: u64, bytes: &[u8; CHUNK], kept: &mut [u16; CHUNK]);

    /// Bit `i` is set unless `words[i]` is in `range`.
    fn outside(self, words: &[u16; WORDS], range: &Range<u16>) -> u32;

    /// Writes `words[i]` for each set bit `i`, in order, and anything after them.
    fn retain(self, mask: u32, words: &[u16; WORDS], kept: &mut [u16; WORDS]);
}

/// Work that is written once for every instruction set.
pub trait Job {
    type Output;

    fn run(self, vector: impl Vector) -> Self::Output;

    #[allow(dead_code, reason = "not every target has such instructions")]
    fn run_with_permutes<P: Permutes>(self, vector: P) -> Self::Output;
}
