//! Times contestants in turn, and gives ratios of medians.

use anyhow::{Result, ensure};
use std::fmt;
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
#[derive(Clone)]
pub struct Row {
    pub work: String,
    /// The input's bytes and the first contestant's seconds, unless the row is a mean of others.
    baseline: Option<(usize, f64)>,
    pub ratios: Vec<(&'static str, f64)>,
}

pub struct Races {
    filter: String,
    pub rows: Vec<Row>,
}

impl Races {
    pub fn new(filter: String) -> Self {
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

    /// Adds a row from each contestant's seconds, in the order of [`run`](Self::run).
    pub fn report(&mut self, work: &str, bytes: usize, times: Vec<(&'static str, f64)>) {
        let seconds = times[0].1;
        let ratios = times.iter().map(|&(name, time)| (name, seconds / time)).collect();
        self.add(Row { work: work.into(), baseline: Some((bytes, seconds)), ratios });
    }

    fn add(&mut self, row: Row) {
        eprintln!("{row}");
        self.rows.push(row);
    }
}

impl Row {
    pub const HEADER: &str =
        "| Work | KB | Baseline | MB/s | Scanner | Others |\n|---|--:|---|--:|--:|---|";

    /// The geometric mean of `rows`, in which those with the same name up to a comma count as one.
    pub fn mean(work: &str, rows: &[Self]) -> Self {
        let mean = |logarithms: Vec<f64>| logarithms.iter().sum::<f64>() / logarithms.len() as f64;
        let groups = rows.chunk_by(|a, b| a.work.split(',').next() == b.work.split(',').next());
        let logarithms = groups.map(|rows| mean(rows.iter().map(|row| row.ratio().ln()).collect()));
        let ratios = vec![("logos", 1.0), ("Scanner", mean(logarithms.collect()).exp())];
        Self { work: work.into(), baseline: None, ratios }
    }

    /// Scanner's speed relative to the baseline.
    pub fn ratio(&self) -> f64 {
        self.ratios[1].1
    }

    /// Each ratio's median over `runs` of one row. The rest is from the run with Scanner's median.
    pub fn median(mut runs: Vec<&Self>) -> Self {
        let mut middle = |column: usize| {
            runs.sort_by(|a, b| a.ratios[column].1.total_cmp(&b.ratios[column].1));
            runs[runs.len() / 2]
        };
        let mut row = middle(1).clone();
        for (column, ratio) in row.ratios.iter_mut().enumerate() {
            *ratio = middle(column).ratios[column];
        }
        row
    }
}

impl fmt::Display for Row {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { work, baseline, ratios } = self;
        let (size, speed) = baseline.map_or_else(Default::default, |(bytes, seconds)| {
            ((bytes / 1000).to_string(), two_digits(bytes as f64 / seconds / 1e6))
        });
        let others =
            ratios[2..].iter().map(|&(name, ratio)| format!("{name} {}", two_digits(ratio)));
        let (name, ratio) = (ratios[0].0, two_digits(self.ratio()));
        let others = Vec::from_iter(others).join(", ");
        write!(formatter, "| {work} | {size} | {name} | {speed} | **{ratio}** | {others} |")
    }
}

/// `number` with two significant digits.
pub fn two_digits(number: f64) -> String {
    let rounded: f64 = format!("{number:.1e}").parse().expect("a number");
    let decimals = (1.0 - rounded.log10().floor()).clamp(0.0, 9.0) as usize;
    format!("{rounded:.decimals$}")
}

pub fn median(times: &mut [Duration]) -> f64 {
    times.sort();
    times[times.len() / 2].as_secs_f64()
}
