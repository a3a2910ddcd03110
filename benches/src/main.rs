//! Times Scanner beside its peers, and prints the tables of docs/performance.md.

mod builds;
mod inputs;
mod ours;
mod prose;
mod scans;

use anyhow::Result;
use harness::{chart, race};
use lexopt::prelude::*;
use std::path::PathBuf;

const USAGE: &str = "\
usage: scanner-benches [--json FOLDER] [--headers FOLDER] [--builds] [--chart FILE.svg] [WORK;...]
  --json     holds canada.json and citm_catalog.json
  --headers  holds C headers (default: /usr/include/linux)
  --builds   also measure build times, size and debug speed
  --chart    draw the ratios to logos
  WORK       run only the rows whose names contain one of these";

fn main() -> Result<()> {
    let (mut json, mut chart, mut builds) = (None::<PathBuf>, None::<PathBuf>, false);
    let (mut headers, mut filter) = (PathBuf::from("/usr/include/linux"), String::new());
    let mut arguments = lexopt::Parser::from_env();
    while let Some(argument) = arguments.next()? {
        match argument {
            Long("json") => json = Some(arguments.value()?.into()),
            Long("headers") => headers = arguments.value()?.into(),
            Long("chart") => chart = Some(arguments.value()?.into()),
            Long("builds") => builds = true,
            Value(work) => filter = work.string()?,
            _ => anyhow::bail!("{}\n{USAGE}", argument.unexpected()),
        }
    }

    peers::c_lexers::report_missing();
    let texts = scans::Texts::load(&headers, json.as_deref())?;
    let mut races = race::Races::new(filter);
    scans::run(&mut races, &texts)?;
    if let Some(path) = chart {
        chart::draw(&races.rows, &path)?;
    }
    if builds {
        builds::run(&texts.syn)?;
    }
    Ok(())
}
