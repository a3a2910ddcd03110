//! Times Scanner beside its peers, and prints the tables of docs/performance.md.

mod builds;
mod groups;
mod inputs;
#[cfg(feature = "oxc")]
mod javascript;
#[cfg(not(feature = "quick"))]
mod logos_lexers;
mod ours;
mod parsers;
mod prose;
mod scans;
// logos takes minutes to compile these keywords.
#[cfg(not(feature = "quick"))]
mod sql;
mod tokens;
mod tokens_languages;

use anyhow::Result;
use harness::{chart, race};
use lexopt::prelude::*;
#[cfg(feature = "quick")]
use peers::logos_lexers;
use std::num::NonZeroUsize;
use std::path::PathBuf;

const USAGE: &str = "\
usage: scanner-benches [OPTION]... [WORK;...]
  --published       also fetch, build and time the lexers of published crates, all of them
  --json FOLDER     holds canada.json and citm_catalog.json
  --headers FOLDER  holds C headers (default: /usr/include/linux)
  --runs COUNT      run all the races so many times, and print the medians
  --builds          also measure build times, size and debug speed
  --chart FILE.svg  draw the ratios to logos
  WORK              of the other rows, run only those whose names contain one of these";

fn main() -> Result<()> {
    let (mut json, mut chart, mut builds) = (None::<PathBuf>, None::<PathBuf>, false);
    let (mut headers, mut filter) = (PathBuf::from("/usr/include/linux"), String::new());
    let (mut published, mut runs) = (false, NonZeroUsize::MIN);
    let mut arguments = lexopt::Parser::from_env();
    while let Some(argument) = arguments.next()? {
        match argument {
            Long("json") => json = Some(arguments.value()?.into()),
            Long("headers") => headers = arguments.value()?.into(),
            Long("chart") => chart = Some(arguments.value()?.into()),
            Long("published") => published = true,
            Long("runs") => runs = arguments.value()?.parse()?,
            Long("builds") => builds = true,
            Value(work) => filter = work.string()?,
            _ => anyhow::bail!("{}\n{USAGE}", argument.unexpected()),
        }
    }

    peers::c_lexers::report_missing();
    let texts = scans::Texts::load(&headers, json.as_deref())?;
    let run = |_| {
        let timings = if published { published::run()? } else { Vec::new() };
        let mut races = race::Races::new(filter.clone());
        for timing in &timings {
            let times = vec![("logos", timing.logos), ("Scanner", timing.scanner)];
            races.report(&timing.work, timing.bytes, times);
        }
        if published {
            races.report_mean("Published lexers, geometric mean");
        }
        scans::run(&mut races, &texts)?;
        groups::run(&mut races)?;
        #[cfg(feature = "oxc")]
        javascript::run(&mut races)?;
        #[cfg(not(feature = "quick"))]
        sql::run(&mut races)?;
        tokens::run(&mut races, &texts)?;
        Ok(races.rows)
    };
    let runs: Vec<_> = (0..runs.get()).map(run).collect::<Result<_>>()?;
    let median = |index| race::Row::median(runs.iter().map(|rows| &rows[index]).collect());
    let rows = Vec::from_iter((0..runs[0].len()).map(median));
    println!("{}", race::Row::HEADER);
    rows.iter().for_each(|row| println!("{row}"));
    if let Some(path) = chart {
        chart::draw(&rows, &path)?;
    }
    if builds {
        builds::run(&texts.syn)?;
    }
    Ok(())
}
