//! What the block driver needs from a processor. A new instruction set is one more file that
//! implements [`Vector`], and a line in [`run`].

mod portable;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86;

use crate::driver::Driver;

/// The bytes that one mask covers.
pub const CHUNK: usize = 64;

/// Holding a value proves that the processor has its instructions. Only `at_least` is required.
pub trait Vector: Copy {
    /// Bit `i` is set if `bytes[i] >= bound`.
    fn at_least(self, bytes: &[u8; CHUNK], bound: u8) -> u64;

    /// Writes `base + i` for each set bit `i`, in order. It may write anything after them.
    #[inline(always)]
    fn flatten(self, mask: u64, base: u16, offsets: &mut [u16; CHUNK]) {
        portable::flatten(mask, base, offsets);
    }

    /// Whether the methods below are fast. If not, the driver does without them.
    #[inline(always)]
    fn has_byte_permutes(self) -> bool {
        false
    }

    /// Writes `bytes[i]` for each set bit `i`, in order. It may write anything after them.
    #[inline(always)]
    fn compress(self, _mask: u64, _bytes: &[u8; CHUNK], _kept: &mut [u16; CHUNK]) {}

    #[inline(always)]
    fn translate(self, bytes: &[u8; CHUNK], table: &[u8; 256]) -> [u8; CHUNK] {
        bytes.map(|byte| table[usize::from(byte)])
    }

    #[inline(always)]
    fn scale(self, bytes: &[u8; CHUNK], factor: u16, products: &mut [u16; CHUNK]) {
        *products = bytes.map(|byte| factor.wrapping_mul(byte.into()));
    }

    /// For each two bytes, the sum of their products with the two factors.
    #[inline(always)]
    fn scale_pairs(self, bytes: &[u8; CHUNK], [a, b]: [u16; 2], sums: &mut [u16; CHUNK / 2]) {
        for (sum, &[first, second]) in sums.iter_mut().zip(bytes.as_chunks().0) {
            *sum = a.wrapping_mul(first.into()).wrapping_add(b.wrapping_mul(second.into()));
        }
    }

    /// Hints that `address`, which need not be valid, will be read soon.
    #[inline(always)]
    fn prefetch(self, _address: *const u8) {}
}

/// Work that is written once for every instruction set.
pub trait Job {
    type Output;

    fn run(self, vector: impl Vector) -> Self::Output;
}

/// Runs `job` with the best instructions that the processor has, up to `driver`.
pub fn run<J: Job>(driver: Driver, job: J) -> J::Output {
    match driver {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        Driver::Sse2 | Driver::Avx2 | Driver::Avx512 => x86::run(driver, job),
        _ => job.run(portable::Portable),
    }
}
