//! A target with no vector code of its own.

use super::interface::{InstructionSet, Job};

pub use super::portable::Portable as Baseline;

pub fn run<J: Job>(_: InstructionSet, job: J) -> J::Output {
    job.run(Baseline)
}
