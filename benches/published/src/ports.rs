//! Where each lexer comes from, what it takes to stand alone and to move, and its inputs.

use crate::packages::{Package, npm_file};
use crate::source::Source;
use anyhow::Result;
use regex_lite::Regex;

const CYNIC: Package = Package("cynic-parser", "0.11.2");
const DATABEND: Package = Package("databend-common-ast", "0.2.5");
const NICKEL: Package = Package("nickel-lang-parser", "0.4.0");
const NICKEL_CORE: Package = Package("nickel-lang-core", "0.19.0");
const PROTOBUF: Package = Package("protobuf-src", "2.1.1+27.1");
const PROTOX: Package = Package("protox-parse", "0.10.0");
const TAPLO: Package = Package("taplo", "0.14.0");
const WAC: Package = Package("wac-parser", "0.12.0");
const WASI: Package = Package("wasmtime-wasi", "48.0.12");
const WIT: Package = Package("wit-parser", "0.264.0");

pub struct Port {
    pub name: &'static str,
    pub work: &'static str,
    /// The lexer, for logos 0.16.
    pub source: fn() -> Result<Source>,
    /// What Scanner needs besides the renames.
    pub edits: fn(Source) -> Result<Source>,
    pub consumer: Consumer,
    pub inputs: fn() -> Result<Vec<String>>,
}

pub enum Consumer {
    /// A plain loop over the lexer of this enum.
    Loop(&'static str),
    /// Statements that hand each item of `text` to `sink`.
    Code(&'static str),
}

const WAC_PORT: Port = Port {
    name: "wac",
    work: "wac, WIT",
    source: wac,
    edits: wac_edits,
    consumer: Consumer::Loop("Token"),
    inputs: interfaces,
};

pub const ALL: &[Port] = &[
    Port {
        name: "cynic",
        work: "cynic, GraphQL",
        source: cynic,
        edits: Ok,
        consumer: Consumer::Loop("Token"),
        inputs: schemas,
    },
    Port {
        name: "taplo",
        work: "taplo, TOML",
        source: taplo,
        edits: taplo_edits,
        consumer: Consumer::Loop("SyntaxKind"),
        inputs: manifests,
    },
    WAC_PORT,
    Port {
        name: "wac_peeking",
        work: "wac, WIT, peeking",
        // The crate's parser peeks, which clones the lexer, before each token.
        consumer: Consumer::Code(
            "let mut lexer = Lexer(Token::lexer(text).spanned());
            while let Some((item, span)) = lexer.peek() {
                sink.item(&item, span.offset()..span.offset() + span.len());
                lexer.next();
            }",
        ),
        ..WAC_PORT
    },
    Port {
        name: "databend",
        work: "databend, SQL statements",
        source: databend,
        edits: databend_edits,
        consumer: Consumer::Loop("TokenKind"),
        inputs: statements,
    },
    Port {
        name: "protox",
        work: "protox, Protocol Buffers",
        source: protox,
        edits: |source| source.replace(&[("Some(Err(()))", "Some(Err(_))")]),
        consumer: Consumer::Loop("Token"),
        inputs: || PROTOBUF.files("*.proto"),
    },
    Port {
        name: "nickel",
        work: "nickel, with modes",
        source: nickel,
        edits: nickel_edits,
        // The crate's own lexer moves the generated ones in and out of an enum of modes.
        consumer: Consumer::Code(
            "for item in Lexer::new(text) {
                match item {
                    Ok((start, Token::Normal(token), end)) => sink.token(&token, start..end),
                    Ok((start, Token::Str(token), end)) => sink.token(&token, start..end),
                    Ok((start, Token::MultiStr(token), end)) => sink.token(&token, start..end),
                    Err(_) => sink.error(),
                }
            }",
        ),
        inputs: || NICKEL_CORE.files("*.ncl"),
    },
];

fn cynic() -> Result<Source> {
    let source = CYNIC.source("src/lexer/tokens.rs")?;
    source.replace_matches(r#"skip (r".*")"#, "skip($1, allow_greedy = true)")
}

fn schemas() -> Result<Vec<String>> {
    let mut texts = CYNIC.files("*.graphql")?;
    match npm_file("@octokit/graphql-schema", "16.0.0", "schema.graphql") {
        Ok(github) => texts.push(github),
        Err(error) => eprintln!("skipping GitHub's schema, most of cynic's input: {error:#}"),
    }
    Ok(texts)
}

fn taplo() -> Result<Source> {
    (TAPLO.source("src/syntax.rs")?.cut("impl From<SyntaxKind> for rowan", "fn lex_string(")?)
        .replace(&[
            ("    #[error]\n", ""),
            (r##"r"#[^\n\r]*""##, r##"r"#[^\n\r]*", allow_greedy = true"##),
            (r#"r"[*?A-Za-z0-9_-]+""#, r#"r"[*?A-Za-z0-9_-]+", priority = 1"#),
        ])
}

fn taplo_edits(source: Source) -> Result<Source> {
    source.replace(&[
        (r#"_-]+", priority = 2"#, r#"_-]+", priority = -1"#),
        (r#"_-]+", priority = 1"#, r#"_-]+", priority = -2"#),
    ])
}

fn manifests() -> Result<Vec<String>> {
    files(&[CYNIC, TAPLO, WAC, DATABEND, WIT, WASI], &["Cargo.*"])
}

fn wac() -> Result<Source> {
    (WAC.source("src/lexer.rs")?.replace_matches(r"    #\[error\(.*\n", "")?)
        .replace_matches(r#"r"//\[\^\\n\]\*"(, logos::skip)?"#, "$0, allow_greedy = true")?
        .replace(&[("use miette::", "use consumer::"), ("thiserror::Error, ", "")])
}

fn wac_edits(source: Source) -> Result<Source> {
    let source = source.replace(&[
        (r#"r"(?&id)")"#, r#"r"(?&id)", priority = -1)"#),
        ("{FilterResult, ", "{Filter, "),
        ("FilterResult<(), Error>", "Result<Filter<()>, Error>"),
        ("FilterResult::Skip", "Ok(Filter::Skip)"),
        ("FilterResult::Error(", "Err("),
    ])?;
    Ok(source.append(
        "impl From<scanner_runtime::Error> for Error {
            fn from(_: scanner_runtime::Error) -> Self { Self::default() }
        }",
    ))
}

fn interfaces() -> Result<Vec<String>> {
    files(&[WAC, WIT, WASI], &["*.wac", "*.wit"])
}

fn databend() -> Result<Source> {
    (DATABEND.source("src/parser/token.rs")?.through_item("pub enum TokenKind")?)
        .replace_matches(r"(use (strum|crate)|pub use self).*\n", "")?
        .cut("#[derive(Clone, PartialEq, Eq)]\npub struct Token", "pub fn is_ident_start")?
        .replace_matches(r#"token\("@[>?@]""#, "$0, priority = 5")?
        .replace(&[
            ("EnumIter, ", ""),
            ("    #[error]\n", ""),
            ("FilterResult<()>", "FilterResult<(), ()>"),
            ("FilterResult::Error", "FilterResult::Error(())"),
            ("ignore(ascii_case)", "ignore(case)"),
            (r#"\f]*", logos::skip"#, r#"\f]*", logos::skip, allow_greedy = true"#),
        ])
}

fn databend_edits(source: Source) -> Result<Source> {
    (source.replace_matches(r"(\w+)::FilterResult::(Emit\(\(\)\)|Skip)", "Ok($1::Filter::$2)")?)
        .replace(&[
            ("scanner_runtime::FilterResult<(), ()>", "Result<scanner_runtime::Filter<()>, ()>"),
            ("scanner_runtime::FilterResult::Error(())", "Err(())"),
            ("lex_ascii_ident)]", "lex_ascii_ident, priority = -1)]"),
        ])
}

/// The inputs in the records of the crate's tests.
fn statements() -> Result<Vec<String>> {
    let records = DATABEND.files("*.txt")?.concat();
    let input = Regex::new(r"(?s)-+ Input -+\n(.*?)\n-+ Output")?;
    Ok(input.captures_iter(&records).map(|found| found[1].to_owned()).collect())
}

fn protox() -> Result<Source> {
    let errors = (PROTOX.source("src/error.rs")?.item("pub(crate) enum ParseErrorKind")?)
        .replace_matches(r"(?s)#\[.*?\)\]\n", "")?;
    let source = PROTOX.source("src/lex/mod.rs")?.replace(&[
        ("#[cfg(test)]\nmod tests;", ""),
        ("use super::error::ParseErrorKind;", "use logos::Span;"),
    ])?;
    Ok(source.append(&errors.0))
}

fn nickel() -> Result<Source> {
    let errors = NICKEL.source("src/error.rs")?.item("pub enum LexicalError")?;
    let source = NICKEL.source("src/lexer.rs")?.cut("use crate::{", "use logos::Logos")?;
    // The crate's numbers are big rationals, whose parsing would be timed on both sides.
    Ok(source.append(&errors.0).append(
        "type Number = f64;
        fn parse_number_sci(text: &str) -> Result<f64, ()> { text.parse().map_err(drop) }
        fn parse_number_base(base: u32, text: &str) -> Result<f64, ()> {
            u128::from_str_radix(text, base).map(|number| number as f64).map_err(drop)
        }",
    ))
}

fn nickel_edits(source: Source) -> Result<Source> {
    source.replace(&[
        (")]\n    Identifier(", ", priority = -1)]\n    Identifier("),
        ("Result<Token<'input>, ()>", "Result<Token<'input>, scanner_runtime::Error>"),
    ])
}

fn files(packages: &[Package], names: &[&str]) -> Result<Vec<String>> {
    let mut texts = Vec::new();
    for package in packages {
        for name in names {
            texts.extend(package.files(name)?);
        }
    }
    Ok(texts)
}
