//! What the drivers need from a processor. A new instruction set is one more file that
//! implements [`Vector`], and a line in [`run`].

mod portable;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86;

use crate::engine::cursor::Driver;
use crate::table::Exits;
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

/// The bytes that one search for an exit covers.
pub const PIECE: usize = 16;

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

    /// How many of `bytes` come before the first exit.
    #[inline(always)]
    fn before_exit(self, bytes: &[u8; PIECE], exits: Exits) -> usize {
        portable::before_exit(bytes, exits)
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

/// Runs `job` with the best instructions that the processor has, up to `driver`.
#[inline(never)]
pub fn run<J: Job>(driver: Driver, job: J) -> J::Output {
    match driver {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        Driver::Sse2 | Driver::Avx2 | Driver::Avx512 => x86::run(driver, job),
        _ => job.run(portable::Portable),
    }
}

#[cfg(test)]
mod tests {
    //! The drivers always take these methods from the baseline, so their tests miss the defaults.

    use super::{Baseline, Exits, PIECE, Vector, portable::Portable};

    #[test]
    fn every_byte_is_an_exit_or_not_at_every_offset() {
        for (bytes, below) in [([b'"', b'\\', 0xFF], 0x20), ([0, 0x80, 0x81], 0), ([b'*'; 3], 0x80)]
        {
            for (byte, at) in (0..=u8::MAX).flat_map(|byte| (0..PIECE).map(move |at| (byte, at))) {
                let mut piece = [0xC3; PIECE];
                piece[at] = byte;
                let expected = if byte < below || bytes.contains(&byte) { at } else { PIECE };
                assert_eq!(Portable.before_exit(&piece, Exits { bytes, below }), expected);
                assert_eq!(Baseline.before_exit(&piece, Exits { bytes, below }), expected);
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
