//! Prints the tokens of a C, JSON, Python or Rust file.

mod decode;
mod languages;
mod output;
mod scan;

use languages::{Language, c::C, json::Json, python::Python, rust::Rust};
use lexopt::prelude::*;
use output::{Format, Output, one_line};
use scan::Scan;
use std::cell::RefCell;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const USAGE: &str =
    "usage: tokenize [--lang c|json|python|rust] [--count | --color] [--stream] FILE";
const HELP: &str = "
Prints a line for each token: START..END, its name, and its text as a JSON string.

  FILE      UTF-8, or UTF-16 with a byte-order mark; - is standard input
  --lang    the language, if the file's extension does not tell
  --count   print only the number of tokens
  --color   print the source, highlighted
  --stream  scan while reading, in bounded memory

The exit code is 1 if the file has errors, and 2 if it could not be scanned.";

struct Options {
    path: PathBuf,
    format: Format,
    is_streamed: bool,
    /// [`run`] for the language.
    run: fn(&Options, &str) -> io::Result<ExitCode>,
}

fn main() -> ExitCode {
    let fail = |message: String| {
        _ = writeln!(io::stderr(), "tokenize: {message}");
        ExitCode::from(2)
    };
    let options = match parse_options() {
        Ok(Some(options)) => options,
        Ok(None) => {
            _ = writeln!(io::stdout(), "{USAGE}\n{HELP}");
            return ExitCode::SUCCESS;
        }
        Err(error) => return fail(format!("{}\n{USAGE}", one_line(&error.to_string()))),
    };
    let name = one_line(&options.path.to_string_lossy());
    match (options.run)(&options, &name) {
        Ok(code) => code,
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => fail(format!("{name}: {error}")),
    }
}

fn run<L: Language>(options: &Options, name: &str) -> io::Result<ExitCode> {
    let reader: Box<dyn Read> = if options.path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(&options.path)?)
    };
    let (reader, encoding) = decode::as_utf8(reader)?;
    let output = RefCell::new(Output::new(options.format));
    let mut scan = Scan::<L>::new(name, encoding, &output);
    if options.is_streamed { scan.stream(reader) } else { scan.whole(reader) }?;
    Ok(ExitCode::from(u8::from(scan.has_errors)))
}

/// `None` if help was asked for.
fn parse_options() -> Result<Option<Options>, lexopt::Error> {
    let (mut path, mut language, mut format, mut is_streamed) = (None, None, Format::List, false);
    let mut arguments = lexopt::Parser::from_env();
    while let Some(argument) = arguments.next()? {
        match argument {
            Long("lang") => language = Some(arguments.value()?.string()?),
            Long("count") if format != Format::Color => format = Format::Count,
            Long("color") if format != Format::Count => format = Format::Color,
            Long("count" | "color") => return Err("give only one of --count and --color".into()),
            Long("stream") => is_streamed = true,
            Long("help") | Short('h') => return Ok(None),
            Value(value) if path.is_none() => path = Some(PathBuf::from(value)),
            _ => return Err(argument.unexpected()),
        }
    }
    let path = path.ok_or("no FILE given")?;
    if is_streamed && format == Format::Color {
        return Err("--color prints skipped text too, which --stream does not keep".into());
    }
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    let run = match language.as_deref().unwrap_or(&extension).to_lowercase().as_str() {
        "c" | "h" => run::<C>,
        "json" => run::<Json>,
        "python" | "py" | "pyi" => run::<Python>,
        "rust" | "rs" => run::<Rust>,
        other if language.is_some() => return Err(format!("unknown language '{other}'").into()),
        _ => return Err("the file's name does not tell its language; give --lang".into()),
    };
    Ok(Some(Options { path, format, is_streamed, run }))
}
