//! Prints the tokens of a C, JavaScript, JSON, Python, Rust or SQL file.

mod charset;
mod decode;
mod dialects;
mod head;
mod languages;
mod output;
mod painter;
mod scan;
mod sql;
#[cfg(test)]
mod tests;

use charset::Charset;
use decode::Decoded;
use dialects::InDialect;
use languages::{c::C, javascript::JavaScript, json::Json, python::Python, rust::Rust};
use lexopt::prelude::*;
use output::{Format, Output, one_line};
use scan::Scan;
use sql::{Sql, SqlDialect};
use std::cell::RefCell;
use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const USAGE: &str = "usage: tokenize [--lang c|js|json|mysql|postgres|python|rust] [--encoding NAME] [--count [--threads N] | --color | --explain] [--stream] FILE";
const HELP: &str = "
Prints a line for each token: START..END, its name, and its text as a JSON string.

  FILE        the source; - is standard input
  --lang      the language, if the file's extension does not tell; .sql is postgres
  --encoding  such as windows-1252, if it is not UTF-8 and the file does not tell,
              by a byte-order mark or by Python's `coding:` comment
  --count     print only the number of tokens
  --threads   how many threads --count scans on; 1 unless given, and for JavaScript
  --color     print the source, highlighted
  --explain   print which rule wins each match and why, with no callback run;
              errors that it shows do not change the exit code
  --stream    scan while reading, in bounded memory

The exit code is 1 if the file has errors, and 2 if it could not be scanned.";

const MOST_THREADS: usize = 1024;

struct Options {
    path: PathBuf,
    charset: Option<Charset>,
    dialect: SqlDialect,
    format: Format,
    is_streamed: bool,
    explains: bool,
    threads: usize,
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

fn run<L: InDialect>(options: &Options, name: &str) -> io::Result<ExitCode> {
    let reader: Box<dyn Read> = if options.path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(&options.path)?)
    };
    let Decoded { reader, charset, unknown } =
        decode::as_utf8(reader, options.charset, L::MAY_DECLARE_ENCODING)?;
    if options.explains {
        return explain::<L>(reader, options.dialect);
    }
    let output = RefCell::new(Output::new(options.format));
    let mut scan = Scan::<L>::new(name, charset, options.dialect, &output);
    if let Some(declaration) = unknown {
        scan.report_unknown(declaration)?;
    }
    if options.is_streamed { scan.stream(reader) } else { scan.whole(reader, options.threads) }?;
    Ok(ExitCode::from(u8::from(scan.has_errors)))
}

fn explain<L: InDialect>(reader: impl Read, dialect: SqlDialect) -> io::Result<ExitCode> {
    let source = io::read_to_string(reader)?;
    let mut output = BufWriter::new(io::stdout().lock());
    write!(output, "{}", L::lexer_in(L::lexer(&source), dialect).explain())?;
    output.flush().map(|()| ExitCode::SUCCESS)
}

/// `None` if help was asked for.
fn parse_options() -> Result<Option<Options>, lexopt::Error> {
    let (mut path, mut language, mut format, mut is_streamed) = (None, None, Format::List, false);
    let (mut charset, mut threads, mut explains) = (None, None, false);
    let mut arguments = lexopt::Parser::from_env();
    while let Some(argument) = arguments.next()? {
        match argument {
            Long("lang") => language = Some(arguments.value()?.string()?),
            Long("encoding") => {
                let name = arguments.value()?.string()?;
                charset = Some(Charset::named(&name).ok_or(format!("unknown encoding '{name}'"))?);
            }
            Long("count") if format != Format::Color => format = Format::Count,
            Long("color") if format != Format::Count => format = Format::Color,
            Long("count" | "color") => return Err("give only one of --count and --color".into()),
            Long("threads") => {
                let count = arguments.value()?.parse().ok();
                let count = count.filter(|count| (1..=MOST_THREADS).contains(count));
                threads = Some(
                    count.ok_or(format!("--threads takes a number from 1 to {MOST_THREADS}"))?,
                );
            }
            Long("explain") => explains = true,
            Long("stream") => is_streamed = true,
            Long("help") | Short('h') => return Ok(None),
            Value(value) if path.is_none() => path = Some(PathBuf::from(value)),
            _ => return Err(argument.unexpected()),
        }
    }
    if threads.is_some() && (format != Format::Count || is_streamed) {
        return Err("--threads needs --count, and cannot go with --stream".into());
    }
    if explains && (format != Format::List || is_streamed) {
        return Err("--explain cannot go with --count, --color or --stream".into());
    }
    let path = path.ok_or("no FILE given")?;
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    let name = language.as_deref().unwrap_or(&extension).to_lowercase();
    let dialect = if name == "mysql" { SqlDialect::MySql } else { SqlDialect::Postgres };
    let run = match name.as_str() {
        "c" | "h" => run::<C>,
        "javascript" | "js" | "mjs" | "cjs" => run::<JavaScript>,
        "json" => run::<Json>,
        "python" | "py" | "pyi" | "pyw" => run::<Python>,
        "rust" | "rs" => run::<Rust>,
        "sql" | "postgres" | "postgresql" | "pgsql" | "mysql" => run::<Sql>,
        other if language.is_some() => return Err(format!("unknown language '{other}'").into()),
        _ => return Err("the file's name does not tell its language; give --lang".into()),
    };
    Ok(Some(Options {
        path,
        charset,
        dialect,
        format,
        is_streamed,
        explains,
        threads: threads.unwrap_or(1),
        run,
    }))
}
