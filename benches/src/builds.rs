//! Build times, size and debug speed, from small crates that hold one grammar.

use anyhow::{Context, Result, ensure};
use harness::race::{median, two_digits};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};
use std::{fmt, fs};

/// A short build is the noisiest, so each is repeated for as long as `PATIENCE` allows.
const RUNS: RangeInclusive<usize> = 5..=31;
const PATIENCE: Duration = Duration::from_secs(20);

/// Cargo builds a path dependency incrementally, and no other kind. With that off, Scanner is built
/// as logos is, and as it would be from git or a registry.
const MANIFEST: &str = r#"
[package]
name = "probe"
edition = "2024"
[profile.dev.package."*"]
incremental = false
[profile.release]
strip = true
[dependencies]
"#;

/// Scans the file it is given, and prints the microseconds that took.
const PROGRAM: &str = r#"
mod harness {
    pub enum Group { Name, Keyword, Literal, Open, Close, Separator, Operator }
    pub trait Token { fn kind(self) -> u8; fn group(self) -> Group; }
}
fn main() {
    let text = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();
    let start = std::time::Instant::now();
    std::hint::black_box(scan(&text));
    println!("{}", start.elapsed().as_micros());
}
"#;

const SCAN: &str = "
fn scan(text: &str) -> usize {
    let (mut lexer, mut sum) = (Rust::lexer(text), 0_usize);
    while let Some(item) = lexer.next() {
        if let Ok(token) = item {
            sum = sum.wrapping_add(token as usize + lexer.span().end);
        }
    }
    sum
}
";

struct Crate {
    folder: PathBuf,
    source: String,
}

/// A time or a size, for which less is better.
pub struct Cost {
    pub work: String,
    pub unit: &'static str,
    pub logos: f64,
    pub ours: f64,
}

impl Cost {
    pub const HEADER: &str = "| Cost | logos | Scanner | Scanner / logos |\n|---|--:|--:|--:|";
}

impl fmt::Display for Cost {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { work, unit, logos, ours } = self;
        let [logos, ours, ratio] = [*logos, *ours, ours / logos].map(two_digits);
        write!(formatter, "| {work} | {logos} {unit} | {ours} {unit} | **{ratio}** |")
    }
}

pub fn run(text: &str) -> Result<Vec<Cost>> {
    let scratch = tempfile::tempdir()?;
    let input = scratch.path().join("input.rs");
    fs::write(&input, text)?;
    let create = |name: &str, dependency: &str, code: &str| {
        Crate::new(scratch.path().join(name), dependency, code)
    };
    let runtime = Path::new(env!("CARGO_MANIFEST_DIR")).join("../scanner-runtime");
    let runtime = format!("scanner-runtime = {{ path = {runtime:?} }}");
    let theirs = include_str!(concat!(env!("OUT_DIR"), "/logos_rust.rs"));
    let ours = include_str!(concat!(env!("OUT_DIR"), "/scanner_rust.rs"));
    let ours = format!("use scanner_runtime::Scanner as _;\n{ours}{SCAN}");
    let with =
        |option| ours.replace("pub enum Rust", &format!("#[scanner({option})] pub enum Rust"));
    let bytes = with("bytes").replace("lexer(text)", "lexer(text.as_bytes())");
    let crates = [
        create("logos", "logos = \"0.16\"", &format!("use logos::Logos as _;\n{theirs}{SCAN}"))?,
        create("table", &runtime, &ours)?,
        create("direct", &runtime, &with("direct"))?,
        create("bytes", &runtime, &bytes)?,
    ];
    let empty = create("empty", "", "fn scan(text: &str) -> usize { text.len() }")?;
    empty.rebuild("release")?;

    let mut costs = Vec::new();
    // logos is measured once for all the forms.
    let mut add = |work: &str, unit, figures: &[f64]| {
        for (form, &ours) in ["", ", direct form", ", with `bytes`"].iter().zip(&figures[1..]) {
            costs.push(Cost { work: format!("{work}{form}"), unit, logos: figures[0], ours });
        }
    };
    let all = crates.each_ref();
    add(
        "Cold build of the dependencies",
        "s",
        &medians([all[0], all[1]], Crate::build_dependencies)?,
    );
    add("Debug build of the crate", "s", &medians(all, |each| each.rebuild("dev"))?);
    add("Release build of the crate", "s", &medians(all, |each| each.rebuild("release"))?);
    let added = crates.iter().map(|each| Ok((each.size()? - empty.size()?) / 1000.0));
    add("Code and table added", "KB", &added.collect::<Result<Vec<_>>>()?);
    let seconds = medians(all, |each| each.scan(&input))?;
    add("Scanning syn in a debug build", "ms", &seconds.map(|seconds| seconds * 1e3));
    Ok(costs)
}

fn program(code: &str) -> String {
    format!("#![allow(dead_code)]\n{PROGRAM}{code}")
}

/// The crates take turns, so that a change in the machine's load falls on all of them.
fn medians<const N: usize>(
    crates: [&Crate; N],
    measure: impl Fn(&Crate) -> Result<Duration>,
) -> Result<[f64; N]> {
    let mut times = crates.map(|_| Vec::new());
    let start = Instant::now();
    for _ in (0..*RUNS.end()).take_while(|run| run < RUNS.start() || start.elapsed() < PATIENCE) {
        for (each, times) in crates.iter().zip(&mut times) {
            times.push(measure(each)?);
        }
    }
    Ok(times.map(|mut times| median(&mut times)))
}

fn time(cargo: &mut Command) -> Result<Duration> {
    let start = Instant::now();
    ensure!(cargo.status()?.success(), "cargo failed");
    Ok(start.elapsed())
}

impl Crate {
    fn new(folder: PathBuf, dependency: &str, code: &str) -> Result<Self> {
        fs::create_dir_all(folder.join("src"))?;
        fs::write(folder.join("Cargo.toml"), format!("{MANIFEST}{dependency}\n"))?;
        fs::copy(concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.lock"), folder.join("Cargo.lock"))?;
        Ok(Self { folder, source: program(code) })
    }

    fn build_dependencies(&self) -> Result<Duration> {
        _ = fs::remove_dir_all(self.folder.join("target"));
        time(&mut self.cargo("dev", "fn main() {}")?)
    }

    /// With the dependencies built, and nothing kept from the crate's last build.
    fn rebuild(&self, profile: &str) -> Result<Duration> {
        time(&mut self.cargo(profile, "fn main() {}")?)?;
        time(&mut self.cargo(profile, &self.source)?)
    }

    /// The command that builds `source`.
    fn cargo(&self, profile: &str, source: &str) -> Result<Command> {
        fs::write(self.folder.join("src/main.rs"), source)?;
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args([
            "build",
            "--quiet",
            "--offline",
            "--target-dir",
            "target",
            "--profile",
            profile,
        ]);
        cargo.current_dir(&self.folder);
        Ok(cargo)
    }

    fn program(&self, profile: &str) -> PathBuf {
        self.folder.join(format!("target/{profile}/probe{}", std::env::consts::EXE_SUFFIX))
    }

    fn size(&self) -> Result<f64> {
        Ok(fs::metadata(self.program("release"))?.len() as f64)
    }

    fn scan(&self, input: &Path) -> Result<Duration> {
        let output = Command::new(self.program("debug")).arg(input).output()?;
        let micros =
            String::from_utf8(output.stdout)?.trim().parse().context("the probe failed")?;
        Ok(Duration::from_micros(micros))
    }
}
