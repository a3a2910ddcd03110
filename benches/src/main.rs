//! Times Scanner beside its peers, and makes the tables of docs/performance.md.

mod builds;
mod groups;
mod inputs;
#[cfg(not(feature = "quick"))]
mod logos_lexers;
mod ours;
mod page;
mod parsers;
mod prose;
mod scans;
// logos takes minutes to compile these keywords.
#[cfg(not(feature = "quick"))]
mod sql;
mod strings;
mod tokens;
mod tokens_languages;
mod webassembly;

use anyhow::Result;
use harness::race::{Races, Row};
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
  --wasm            also time and measure WebAssembly, in Node
  --runs COUNT      run all the races so many times, and print the medians
  --builds          also measure build times, size and debug speed
  --page FILE.md    all of those with five runs, and put the chief figures in that page
  WORK              of the other rows, run only those whose names contain one of these";

fn main() -> Result<()> {
    let (mut json, mut page, mut builds) = (None::<PathBuf>, None::<PathBuf>, false);
    let (mut headers, mut filter) = (PathBuf::from("/usr/include/linux"), String::new());
    let (mut published, mut wasm, mut runs) = (false, false, 1);
    let mut arguments = lexopt::Parser::from_env();
    while let Some(argument) = arguments.next()? {
        match argument {
            Long("json") => json = Some(arguments.value()?.into()),
            Long("headers") => headers = arguments.value()?.into(),
            Long("page") => {
                page = Some(arguments.value()?.into());
                (published, wasm, builds, runs) = (true, true, true, 5);
            }
            Long("wasm") => wasm = true,
            Long("published") => published = true,
            Long("runs") => runs = arguments.value()?.parse::<NonZeroUsize>()?.get(),
            Long("builds") => builds = true,
            Value(work) => filter = work.string()?,
            _ => anyhow::bail!("{}\n{USAGE}", argument.unexpected()),
        }
    }

    peers::c_lexers::report_missing();
    let texts = scans::Texts::load(&headers, json.as_deref())?;
    let run = |_| {
        let timings = if published { published::run()? } else { Vec::new() };
        let mut races = Races::new(filter.clone());
        for timing in &timings {
            let times = vec![("logos", timing.logos), ("Scanner", timing.scanner)];
            races.report(&timing.work, timing.bytes, times);
        }
        scans::run(&mut races, &texts)?;
        groups::run(&mut races)?;
        strings::run(&mut races, &texts.syn, json.as_deref())?;
        #[cfg(not(feature = "quick"))]
        sql::run(&mut races)?;
        tokens::run(&mut races, &texts)?;
        if wasm {
            webassembly::run(&mut races, json.as_deref())?;
        }
        Ok(races.rows)
    };
    let runs: Vec<_> = (0..runs).map(run).collect::<Result<_>>()?;
    let median = |index| Row::median(runs.iter().map(|rows| &rows[index]).collect());
    let mut rows = Vec::from_iter((0..runs[0].len()).map(median));
    if published {
        rows.insert(published::COUNT, Row::mean(page::MEAN, &rows[..published::COUNT]));
    }
    println!("{}", Row::HEADER);
    rows.iter().for_each(|row| println!("{row}"));

    let mut costs = if builds { builds::run(&texts.syn)? } else { Vec::new() };
    if wasm {
        costs.extend(webassembly::sizes()?);
    }
    if !costs.is_empty() {
        println!("\n{}", builds::Cost::HEADER);
        costs.iter().for_each(|cost| println!("{cost}"));
    }
    page.map_or(Ok(()), |path| page::rewrite(&path, &rows, &costs))
}
