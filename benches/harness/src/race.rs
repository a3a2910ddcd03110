//! Times contestants in turn, and prints ratios of medians.

use anyhow::{Result, ensure};
use std::hint::black_box;
use std::time::{Duration, Instant};

const RUNS: usize = 31;
/// A contestant that takes this long is run only once.
const SLOW: Duration = Duration::from_millis(200);

pub struct Contestant<'a> {
    name: &'static str,
    /// Returns a checksum.
    run: Box<dyn FnMut() -> u64 + 'a>,
}

impl<'a> Contestant<'a> {
    pub fn new(name: &'static str, run: impl FnMut() -> u64 + 'a) -> Self {
        Self { name, run: Box::new(run) }
    }
}

/// One row of results: each contestant's speed relative to the first.
pub struct Row {
    pub work: String,
    pub ratios: Vec<(&'static str, f64)>,
}

pub struct Races {
    filter: String,
    pub rows: Vec<Row>,
}

impl Races {
    pub fn new(filter: String) -> Self {
        println!("| Work | KB | Baseline | MB/s | Scanner | Others |\n|---|--:|---|--:|--:|---|");
        Self { filter, rows: Vec::new() }
    }

    pub fn wants(&self, work: &str) -> bool {
        self.filter.split(';').any(|part| work.contains(part))
    }

    /// The first contestant is the baseline, and the second is Scanner.
    pub fn run(
        &mut self,
        work: &str,
        bytes: usize,
        mut contestants: Vec<Contestant>,
    ) -> Result<()> {
        if !self.wants(work) {
            return Ok(());
        }
        let mut times = vec![Vec::new(); contestants.len()];
        let mut expected = None;
        for _ in 0..RUNS {
            for (index, times) in times.iter_mut().enumerate() {
                if times.first().is_some_and(|&time| time > SLOW) {
                    continue;
                }
                if index > 1 {
                    // Like Scanner, each follows the baseline, so that none warms up the next.
                    black_box((contestants[0].run)());
                }
                let contestant = &mut contestants[index];
                let start = Instant::now();
                let sum = black_box((contestant.run)());
                times.push(start.elapsed());
                let agrees = *expected.get_or_insert(sum) == sum;
                ensure!(agrees, "{work}: {} gives other tokens", contestant.name);
            }
        }
        let medians: Vec<f64> = times.iter_mut().map(|times| median(times)).collect();
        self.report(work, bytes, contestants.iter().map(|each| each.name).zip(medians).collect());
        Ok(())
    }

    /// Prints a row from each contestant's seconds, in the order of [`run`](Self::run).
    pub fn report(&mut self, work: &str, bytes: usize, times: Vec<(&'static str, f64)>) {
        let seconds = times[0].1;
        let ratios: Vec<_> = times.iter().map(|&(name, time)| (name, seconds / time)).collect();
        let others: Vec<_> =
            ratios[2..].iter().map(|(name, ratio)| format!("{name} {ratio:.2}")).collect();
        let speed = bytes as f64 / seconds / 1e6;
        let speed = format!("{speed:.*}", if speed < 10.0 { 2 } else { 0 });
        let (baseline, ratio) = (ratios[0].0, ratios[1].1);
        println!(
            "| {work} | {} | {baseline} | {speed} | **{ratio:.2}** | {} |",
            bytes / 1000,
            others.join(", ")
        );
        self.rows.push(Row { work: work.into(), ratios });
    }

    /// Prints the geometric mean of the rows so far.
    pub fn report_mean(&mut self, work: &str) {
        let logarithms: f64 = self.rows.iter().map(|row| row.ratios[1].1.ln()).sum();
        let mean = (logarithms / self.rows.len() as f64).exp();
        println!("| {work} | | logos | | **{mean:.2}** | |");
        self.rows.push(Row { work: work.into(), ratios: vec![("logos", 1.0), ("Scanner", mean)] });
    }
}

pub fn median(times: &mut [Duration]) -> f64 {
    times.sort();
    times[times.len() / 2].as_secs_f64()
}
