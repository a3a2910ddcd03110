//! What scanning needs from a processor. A new instruction set is one more file that
//! implements [`Vector`], and a line in [`run`].

mod portable;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86;

use core::ops::Range;

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub use portable::Portable as Baseline;
/// The instructions that need no detection.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub use x86::Sse2 as Baseline;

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

/// For a plain dereference, where `read_unaligned` would be several calls in a debug build.
#[derive(Clone, Copy)]
#[repr(C, packed)]
pub struct Unaligned<T>(pub T);

/// Holding a value proves that the processor has its instructions. Only `at_least` is required.
pub trait Vector: Copy {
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
        portable::count_within(&bytes[from..], ranges)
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
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        _ if widest >= InstructionSet::Sse2 => x86::run(widest, job),
        _ => job.run(portable::Portable),
    }
}

#[cfg(test)]
mod tests {
    //! The drivers always take these methods from the baseline, so their tests miss the defaults.

    use super::{Baseline, PIECE, Vector, portable::Portable};

    #[test]
    fn every_byte_is_within_the_ranges_or_not_at_every_offset() {
        let encode = |&(low, count): &(u8, u8)| {
            let (bias, bound) =
                (128_u8.wrapping_sub(low).wrapping_sub(count), 127_u8.wrapping_sub(count));
            core::array::from_fn(|index| if index < PIECE { bias } else { bound })
        };
        for ranges in [[(b'a', 26), (b'_', 1)], [(b'#', 255), (0, 0)], [(0xF0, 40), (0x70, 32)]] {
            let encoded = ranges.each_ref().map(encode);
            for (byte, at) in (0..=u8::MAX).flat_map(|byte| (0..PIECE).map(move |at| (byte, at))) {
                let mut piece = [ranges[0].0; PIECE];
                piece[at] = byte;
                let is_within = ranges.iter().any(|&(low, count)| byte.wrapping_sub(low) < count);
                for from in 0..=PIECE {
                    let expected = if is_within || at < from { PIECE } else { at } - from;
                    assert_eq!(Portable.count_within(&piece, from, &encoded), expected);
                    assert_eq!(Baseline.count_within(&piece, from, &encoded), expected);
                }
            }
        }
    }

    #[test]
    fn shifting_in_replaces_only_the_low_byte() {
        let (mut first, mut second) = (0x8877_66F5, 0x8877_66F5);
        assert_eq!((Portable.shift_in(0xABCD, &mut first), first), (0xABF5, 0x88_7766));
        assert_eq!((Baseline.shift_in(0xABCD, &mut second), second), (0xABF5, 0x88_7766));
    }
}
