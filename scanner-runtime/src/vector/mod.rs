//! What scanning needs from a processor. A new instruction set is one more file that
//! implements [`Vector`], and a path for `native`.

#[allow(dead_code, reason = "not every target packs with it")]
mod eights;
mod portable;
#[cfg(test)]
mod tests;

// Where none of these holds, `native.rs` stands in with portable code.
#[cfg_attr(target_feature = "simd128", path = "wasm.rs")]
#[cfg_attr(all(target_feature = "sse2", not(feature = "forbid_unsafe")), path = "x86/mod.rs")]
#[cfg_attr(
    all(
        target_arch = "aarch64",
        target_feature = "neon",
        target_endian = "little",
        not(feature = "forbid_unsafe")
    ),
    path = "neon.rs"
)]
mod native;

use core::ops::Range;
pub use portable::Portable;

/// The instructions that need no detection.
pub use native::Baseline;

/// The bytes that one mask covers.
pub const CHUNK: usize = 64;
/// The 16-bit numbers in as many bytes.
pub const WORDS: usize = CHUNK / 2;

/// The bytes that one test against ranges covers.
pub const PIECE: usize = 16;

/// A range of bytes, which may wrap, ready for a vector: `bias` 16 times and then `bound` 16 times.
/// A byte is within it if `byte + bias > bound`, as signed bytes.
pub type ByteRange = [u8; 2 * PIECE];

/// From the narrowest to the widest. One that the processor lacks gives way to a lesser one.
/// Away from x86, `Sse2` stands for the processor's [`Vector`], and the wider two for its [`Permutes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum InstructionSet {
    Portable,
    Sse2,
    Avx2,
    Avx512,
}

impl InstructionSet {
    /// Without optimisation every vector instruction is a call, and plain code is faster. This is
    /// the nearest that code can come to asking whether it is being optimised.
    pub const DEFAULT: Self = if cfg!(debug_assertions) { Self::Portable } else { Self::Avx512 };
}

/// Holding a value proves that the processor has its instructions. Only `at_least` is required.
pub trait Vector: Copy {
    #[allow(dead_code, reason = "not every build asks")]
    const IS_ACCELERATED: bool = true;

    /// Bit `i` is set if `bytes[i] >= bound`.
    fn at_least(self, bytes: &[u8; CHUNK], bound: u8) -> u64;

    /// Bit `i` is set if `bytes[i] == byte`, which is below 255.
    #[inline(always)]
    fn equal(self, bytes: &[u8; CHUNK], byte: u8) -> u64 {
        self.at_least(bytes, byte) & !self.at_least(bytes, byte + 1)
    }

    /// Writes `base + i` for each set bit `i`, in order, and anything after them. Returns how many.
    #[inline(always)]
    fn flatten(self, mask: u64, base: u16, offsets: &mut [u16; CHUNK]) -> usize {
        portable::flatten(mask, base, offsets)
    }

    /// How many of `bytes[from..]` come before the first that is in none of `ranges`.
    #[inline(always)]
    fn count_within(self, bytes: &[u8; PIECE], from: usize, ranges: &[ByteRange]) -> usize {
        portable::count_within(bytes, from, ranges)
    }

    /// Writes the little-endian entry that the low byte of each of `indices` picks.
    #[inline(always)]
    fn look_up(self, entries: &[[u8; 2]; 256], indices: &[u16; WORDS], found: &mut [u16; WORDS]) {
        for (found, &index) in found.iter_mut().zip(indices) {
            *found = u16::from_le_bytes(entries[index as u8 as usize]);
        }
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

/// Runs `job` with the best instructions that the processor has, up to `widest`.
#[inline(never)]
pub fn run<J: Job>(widest: InstructionSet, job: J) -> J::Output {
    match widest {
        InstructionSet::Portable => job.run(Portable),
        _ => native::run(widest, job),
    }
}
