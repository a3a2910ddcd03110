//! The search for a run's end, a vector at a time. Each instruction set has a file, and needs no
//! detection.

pub mod portable;

// Where none of these holds, `native.rs` stands in with portable code.
#[cfg_attr(target_feature = "simd128", path = "wasm.rs")]
#[cfg_attr(all(target_feature = "sse2", not(feature = "forbid_unsafe")), path = "sse2.rs")]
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

/// The bytes that one test against ranges covers.
pub const VECTOR_LEN: usize = 16;

/// A range of bytes, which may wrap, ready for a vector: `bias` 16 times and then `bound` 16 times.
/// A byte is within it if `byte + bias > bound`, as signed bytes.
pub type ByteRange = [u8; 2 * VECTOR_LEN];

#[inline(always)]
pub fn contains(range: &ByteRange, byte: u8) -> bool {
    byte.wrapping_add(range[0]) as i8 > range[VECTOR_LEN] as i8
}

#[inline(always)]
pub fn is_empty(range: &ByteRange) -> bool {
    range[VECTOR_LEN] as i8 == i8::MAX
}

/// Whether the target has vector code.
pub const IS_ACCELERATED: bool = native::IS_ACCELERATED;

/// `count_within(bytes, from, ranges)` tells how many of `bytes[from..]` come before the first that is
/// in none of `ranges`.
pub use native::count_within;
