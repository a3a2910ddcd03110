//! x86 and x86-64, and the choice among their instruction sets.

#![allow(unsafe_code)]

mod avx2;
mod avx512;
mod sse2;

pub use sse2::Sse2 as Baseline;

use super::interface::{InstructionSet, Job};

/// Without `std` there is no detection, so only features enabled at build time count.
macro_rules! has {
    ($($feature:tt),*) => {{
        #[cfg(feature = "std")]
        let has = $(std::is_x86_feature_detected!($feature))&&*;
        #[cfg(not(feature = "std"))]
        let has = cfg!(all($(target_feature = $feature),*));
        has
    }};
}

pub fn run<J: Job>(widest: InstructionSet, job: J) -> J::Output {
    if widest >= InstructionSet::Avx512 && has!("avx512bw", "avx512vbmi", "avx512vbmi2", "popcnt") {
        // SAFETY: the features were just detected.
        unsafe { avx512::run(job) }
    } else if widest >= InstructionSet::Avx2 && has!("avx2", "bmi2", "popcnt") {
        // SAFETY: the features were just detected.
        unsafe { avx2::run(job) }
    } else {
        job.run(Baseline)
    }
}
