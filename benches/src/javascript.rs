//! The JavaScript scanner of `tokenize`, beside the hand-written lexer of oxc.

#[path = "../../examples/tokenize/languages/javascript/grammar.rs"]
mod grammar;
#[path = "../../examples/tokenize/languages/javascript/slashes.rs"]
mod slashes;

use anyhow::{Context, Result, ensure};
use grammar::{JavaScript, JavaScriptState};
use harness::race::{Contestant, Races};
use oxc_allocator::Allocator;
use oxc_parser::lexer::{Kind, Lexer};
use oxc_span::SourceType;
use scanner_runtime::Scanner;
use std::io::ErrorKind;
use std::process::Command;

/// The row, the npm package, and the file within that.
const INPUTS: [(&str, &str, &str); 3] = [
    ("JavaScript, jQuery", "jquery@3.7.1", "jquery/dist/jquery.js"),
    ("JavaScript, three.js", "three@0.170.0", "three/build/three.module.js"),
    ("JavaScript, three.js minified", "three@0.170.0", "three/build/three.module.min.js"),
];

pub fn run(races: &mut Races) -> Result<()> {
    let inputs = Vec::from_iter(INPUTS.iter().filter(|(work, ..)| races.wants(work)));
    if inputs.is_empty() {
        return Ok(());
    }
    let (folder, mut npm) = (tempfile::tempdir()?, Command::new("npm"));
    npm.args(["install", "--ignore-scripts", "--no-audit", "--prefix"]).arg(folder.path());
    let output = match npm.args(inputs.iter().map(|(_, package, _)| package)).output() {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            eprintln!("npm is not installed, so JavaScript is left out");
            return Ok(());
        }
        output => output?,
    };
    ensure!(output.status.success(), "npm: {}", String::from_utf8_lossy(&output.stderr));
    for (work, _, file) in inputs {
        let text = std::fs::read_to_string(folder.path().join("node_modules").join(file))?;
        let (text, mut allocator) = (&without_rescans(&text).context(*file)?, Allocator::new());
        let oxc = Contestant::new("oxc", || with_oxc(text, &mut allocator));
        races.run(
            work,
            text.len(),
            vec![oxc, Contestant::new("Scanner", || with_scanner(text))],
        )?;
    }
    Ok(())
}

/// oxc scans a regular expression, the rest of a template and `>>` only if its parser asks. So the
/// first two become strings of the same length, and an operator that starts with `>` loses its tail.
fn without_rescans(source: &str) -> Result<String> {
    use JavaScript::*;
    let (mut text, mut slashes) = (source.to_owned(), slashes::Slashes::default());
    let mut lexer = JavaScript::lexer(source);
    while let Some(token) = lexer.next().transpose()? {
        if slashes.starts_regex(token) {
            lexer.rescan();
            lexer.push_state(JavaScriptState::Regex);
            continue;
        }
        slashes.pass(token, lexer.slice());
        let length = lexer.span().len();
        let replacement = match token {
            Regex | TemplateHead | TemplateMiddle | TemplateTail => {
                format!("'{}'", "x".repeat(length - 2))
            }
            _ if lexer.slice().starts_with('>') => format!("{:length$}", ">"),
            _ => continue,
        };
        text.replace_range(lexer.span(), &replacement);
    }
    Ok(text)
}

/// A checksum of where the tokens end, and which are `(`.
#[inline(never)]
fn with_oxc(text: &str, allocator: &mut Allocator) -> u64 {
    allocator.reset();
    let mut lexer = Lexer::new_for_benchmarks(allocator, text, SourceType::mjs());
    let mut sum = 0;
    loop {
        let token = lexer.next_token_for_benchmarks();
        if token.kind() == Kind::Eof {
            return sum;
        }
        sum += u64::from(token.end()) + u64::from(token.kind() == Kind::LParen);
    }
}

#[inline(never)]
fn with_scanner(text: &str) -> u64 {
    let (mut lexer, mut sum) = (JavaScript::lexer(text), 0);
    while let Some(Ok(token)) = lexer.next() {
        if !matches!(token, JavaScript::LineComment | JavaScript::BlockComment) {
            sum += lexer.span().end as u64 + u64::from(token == JavaScript::LParen);
        }
    }
    sum
}
