//! The figures for WebAssembly, from the scripts in `wasm` and `size`.

use crate::builds::Cost;
use anyhow::{Context, Result, ensure};
use harness::race::Races;
use std::path::Path;
use std::process::{Command, Stdio};

pub fn run(races: &mut Races, json: Option<&Path>) -> Result<()> {
    let arguments = json.iter().flat_map(|&folder| [Path::new("--json"), folder]);
    for (work, numbers) in rows(script("wasm/run").args(arguments))? {
        let [bytes, logos, ours] = numbers[..].try_into().context("three numbers")?;
        races.report(&work, bytes as usize, vec![("logos", logos), ("Scanner", ours)]);
    }
    Ok(())
}

pub fn sizes() -> Result<Vec<Cost>> {
    let cost = |(work, bytes): (String, Vec<f64>)| {
        let [logos, ours] = bytes[..].try_into().context("two numbers")?;
        Ok(Cost { work, unit: "KB", logos: logos / 1000.0, ours: ours / 1000.0 })
    };
    rows(&mut script("size/run"))?.into_iter().map(cost).collect()
}

fn script(path: &str) -> Command {
    Command::new(Path::new(env!("CARGO_MANIFEST_DIR")).join(path))
}

/// Each line that the script prints has a name and some numbers, with tabs between.
fn rows(script: &mut Command) -> Result<Vec<(String, Vec<f64>)>> {
    let output = script.stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "{script:?} failed");
    let row = |line: &str| {
        let (work, numbers) =
            line.split_once('\t').with_context(|| format!("not a row: {line}"))?;
        Ok((work.into(), numbers.split('\t').map(str::parse).collect::<Result<_, _>>()?))
    };
    String::from_utf8(output.stdout)?.lines().map(row).collect()
}
