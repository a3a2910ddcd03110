//! Vector code for blocks, long runs, lines and delimiters. A new instruction set is one more file
//! that implements [`Vector`], and a path for `native`.

#[allow(dead_code, reason = "not every target packs with all of it")]
mod eights;
mod integers;
mod interface;
mod long_runs;
mod portable;
mod sizes;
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

#[cfg(feature = "alloc")]
pub use eights::room;
pub use interface::{InstructionSet, Job, Permutes, Vector};
pub use long_runs::Widest;
pub use portable::Portable;
pub use sizes::CHUNK;
#[cfg(any(feature = "alloc", test))]
pub use sizes::HALF_CHUNK;

/// The instructions that need no detection.
pub use native::Baseline;

/// Runs `job` with the best instructions that the processor has, up to `widest`.
#[inline(never)]
pub fn run<J: Job>(widest: InstructionSet, job: J) -> J::Output {
    match widest {
        InstructionSet::Portable => job.run(Portable),
        _ => native::run(widest, job),
    }
}
