//! Races the lexers of published crates on logos and on Scanner.
//!
//! None of their code or data is kept here. Each lexer is cut out of its package into a scratch
//! workspace, twice: as published, and moved to Scanner with the fewest edits.

mod packages;
mod ports;
mod source;
mod workspace;

// These two are copied into the scratch workspace, and compiled here only to be linted.
#[path = "scratch/consumer.rs"]
pub mod consumer;
#[path = "scratch/race.rs"]
pub mod race;

use anyhow::{Context, Result};

/// How many rows there are.
pub const COUNT: usize = ports::ALL.len();

/// The median times of one lexer, in seconds.
pub struct Timing {
    pub work: String,
    pub bytes: usize,
    pub logos: f64,
    pub scanner: f64,
}

/// Fetches, builds and runs the race. The first build takes logos several minutes.
pub fn run() -> Result<Vec<Timing>> {
    workspace::write(ports::ALL)?;
    let timing = |line: &str| {
        let [name, _ratio, bytes, logos, scanner] = line.split('\t').collect::<Vec<_>>()[..] else {
            return None;
        };
        Some(Timing {
            work: ports::ALL.iter().find(|port| port.name == name)?.work.into(),
            bytes: bytes.parse().ok()?,
            logos: logos.parse().ok()?,
            scanner: scanner.parse().ok()?,
        })
    };
    let output = workspace::run()?;
    output.lines().map(|line| timing(line).with_context(|| format!("not a row: {line}"))).collect()
}
