//! Build times, size and debug speed, from small crates that hold one grammar.

use anyhow::{Context, Result, ensure};
use harness::race::median;
use std::collections::HashSet;
use std::fs;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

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

pub fn run(text: &str) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let input = scratch.path().join("input.rs");
    fs::write(&input, text)?;
    let runtime = Path::new(env!("CARGO_MANIFEST_DIR")).join("../scanner-runtime");
    let create = |name: &str, dependency: &str, code: &str| {
        Crate::new(scratch.path().join(name), dependency, code)
    };
    let grammar = |import: &str, tokens: &str| format!("use {import} as _;\n{tokens}{SCAN}");
    let mut crates = [
        create(
            "logos",
            "logos = \"0.16\"",
            &grammar("logos::Logos", include_str!(concat!(env!("OUT_DIR"), "/logos_rust.rs"))),
        )?,
        create(
            "scanner",
            &format!("scanner-runtime = {{ path = {runtime:?} }}"),
            &grammar(
                "scanner_runtime::Scanner",
                include_str!(concat!(env!("OUT_DIR"), "/scanner_rust.rs")),
            ),
        )?,
    ];
    let empty = create("empty", "", "fn scan(text: &str) -> usize { text.len() }")?;

    println!("\n| With the Rust grammar | logos | Scanner | Scanner / logos |\n|---|--:|--:|--:|");
    let row = |work: &str, unit: &str, [logos, ours]: [f64; 2]| {
        println!("| {work} | {logos:.2} {unit} | {ours:.2} {unit} | **{:.2}** |", ours / logos);
    };
    row(
        "Cold build of the dependencies",
        "s",
        medians(crates.each_ref(), Crate::build_dependencies)?,
    );
    row("Debug build of the crate", "s", medians(crates.each_ref(), |each| each.rebuild("dev"))?);
    row(
        "Release build of the crate",
        "s",
        medians(crates.each_ref(), |each| each.rebuild("release"))?,
    );
    empty.rebuild("release")?;
    let added = |each: &Crate| anyhow::Ok((each.size()? - empty.size()?) / 1000.0);
    row("Code and table added", "KB", [added(&crates[0])?, added(&crates[1])?]);
    row(
        "Scanning syn in a debug build",
        "ms",
        medians(crates.each_ref(), |each| each.scan(&input))?.map(|s| s * 1e3),
    );

    let [logos, ours] = &mut crates;
    let table = ours.source.clone();
    ours.source = (ours.source.replace("pub enum Rust", "#[scanner(bytes)] pub enum Rust"))
        .replace("lexer(text)", "lexer(text.as_bytes())");
    let [time] = medians([ours], |each| each.rebuild("dev"))?;
    ours.rebuild("release")?;
    let size = added(ours)?;
    println!("\nWith `bytes`, Scanner's debug build takes {time:.2} s, and it adds {size:.0} KB.");

    let whole = |import: &str, tokens: &str| program(&grammar(import, tokens));
    let sources = [
        ("Rust", Some(logos.source.clone()), table),
        (
            "C",
            Some(whole("logos::Logos", include_str!(concat!(env!("OUT_DIR"), "/logos_c.rs")))),
            whole(
                "scanner_runtime::Scanner",
                include_str!(concat!(env!("OUT_DIR"), "/scanner_c.rs")),
            ),
        ),
        ("600 keywords in any case", None, whole("scanner_runtime::Scanner", &many_keywords(text))),
    ];
    println!(
        "\n| Direct form | Build | logos | Scanner | Scanner / logos |\n|---|---|--:|--:|--:|"
    );
    for (name, theirs, source) in sources {
        crates[0].source = theirs.clone().unwrap_or_default();
        crates[1].source = source.replace("pub enum Rust", "#[scanner(direct)] pub enum Rust");
        for profile in ["dev", "release"] {
            let rebuild = |each: &Crate| each.rebuild(profile);
            let cells = if theirs.is_some() {
                let [logos, ours] = medians(crates.each_ref(), rebuild)?;
                format!("{logos:.2} s | {ours:.2} s | **{:.2}**", ours / logos)
            } else {
                format!(" | {:.2} s | ", medians([&crates[1]], rebuild)?[0])
            };
            println!("| {name} | {profile} | {cells} |");
        }
    }
    Ok(())
}

fn program(code: &str) -> String {
    format!("#![allow(dead_code)]\n{PROGRAM}{code}")
}

/// A grammar like SQL's, whose keywords are the first different words of `text`.
fn many_keywords(text: &str) -> String {
    let mut seen = HashSet::new();
    let words = text.split(|c: char| !c.is_ascii_alphabetic()).map(str::to_ascii_lowercase);
    let words = words.filter(|word| word.len() > 1 && seen.insert(word.clone())).take(600);
    let keywords = String::from_iter(
        words.enumerate().map(|(id, word)| format!("#[token({word:?}, ignore(case))] K{id},\n")),
    );
    format!(
        r#"#[derive(scanner_runtime::Scanner)] #[scanner(skip = "[ \t\n]+|--.*")] pub enum Rust {{
        {keywords} #[regex("[a-zA-Z_][a-zA-Z0-9_]*")] Name, #[regex("[0-9]+")] Number,
        #[regex("'([^']|'')*'")] Text, #[regex("[-+*/=<>(),.;]|<=|>=|<>")] Symbol }}"#
    )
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
