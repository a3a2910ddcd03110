//! A JSON parser in winnow, with errors drawn by annotate-snippets.
//!
//! `cargo run --example json_parser -- '{"a": [1, 2 3]}'`, or `-- --file FILE`

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use scanner_runtime::{Scanner, Span};
use std::io::{self, Write};
use std::process::ExitCode;
use std::{env, fs};
use winnow::combinator::{alt, cut_err, eof, fail, opt, peek, preceded, separated, terminated};
use winnow::error::ContextError;
use winnow::stream::TokenSlice;
use winnow::token::any;
use winnow::{ModalResult, Parser};

#[derive(Scanner, Clone, Debug, PartialEq)]
#[scanner(skip = r"[ \t\r\n]+", kind = Kind)]
#[scanner(reject(r"[-+.\w]+", "not a JSON value"))]
#[scanner(reject(r#""([^"\\\r\n]|\\.)*""#, "control character in string"))]
#[rustfmt::skip]
enum Token {
    #[token("{")] LeftBrace,
    #[token("}")] RightBrace,
    #[token("[")] LeftBracket,
    #[token("]")] RightBracket,
    #[token(":")] Colon,
    #[token(",")] Comma,
    #[token("null")] Null,
    #[regex("true|false")] Boolean(bool),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?", |lexer| serde_json::from_str(lexer.slice()).ok())]
    Number(f64),
    #[regex(r#""(([^"\\\x00-\x1F]|\\.)*)""#, group = 1, unescape = json, unfinished = "this string has no end")]
    Text(String),
}

#[derive(Clone, Debug, PartialEq)]
enum Value {
    Null,
    Boolean(bool),
    Number(f64),
    Text(String),
    Array(Vec<Value>),
    Object(Vec<(String, Value)>),
}

type Tokens<'t> = TokenSlice<'t, Token>;
/// The context of an error is what was expected.
type Parsed<T> = ModalResult<T, ContextError<&'static str>>;

/// Keeps the recursion off the end of the stack.
const MAX_DEPTH: usize = 128;

/// All the glue: collect the tokens, and map an error's index back to a span.
fn parse(source: &str) -> Result<Value, (String, Span)> {
    let items = Token::lexer(source).spanned().map(|(item, span)| Ok((item?, span)));
    let lexed: Result<(Vec<Token>, Vec<Span>), scanner_runtime::Error> = items.collect();
    let (tokens, spans) = lexed.map_err(|error| (error.to_string(), error.span()))?;
    let mut document = terminated(|tokens: &mut _| value(tokens, 0), eof.context("the end"));
    document.parse(Tokens::new(&tokens)).map_err(|error| {
        let span = spans.get(error.offset()).cloned().unwrap_or(source.len()..source.len());
        (format!("expected {}", error.inner().context().next().unwrap_or(&"a value")), span)
    })
}

fn value(tokens: &mut Tokens, depth: usize) -> Parsed<Value> {
    if depth > MAX_DEPTH {
        return cut_err(fail).context("at most 128 levels of nesting").parse_next(tokens);
    }
    let inner = move |tokens: &mut Tokens| value(tokens, depth + 1);
    let key = any.verify_map(
        |token: &Token| if let Token::Text(key) = token { Some(key.clone()) } else { None },
    );
    let member = (key.context("a string"), preceded(just(Kind::Colon).context("`:`"), inner));
    let scalar = any.verify_map(|token: &Token| match token {
        Token::Null => Some(Value::Null),
        Token::Boolean(truth) => Some(Value::Boolean(*truth)),
        Token::Number(number) => Some(Value::Number(*number)),
        Token::Text(text) => Some(Value::Text(text.clone())),
        _ => None,
    });
    alt((
        list(Kind::LeftBracket, inner, Kind::RightBracket, "`,` or `]`").map(Value::Array),
        list(Kind::LeftBrace, member, Kind::RightBrace, "`,` or `}`").map(Value::Object),
        scalar.context("a value"),
    ))
    .parse_next(tokens)
}

fn list<'t, T>(
    open: Kind,
    mut item: impl Parser<Tokens<'t>, T, winnow::error::ErrMode<ContextError<&'static str>>>,
    close: Kind,
    expected: &'static str,
) -> impl FnMut(&mut Tokens<'t>) -> Parsed<Vec<T>> {
    move |tokens| {
        just(open).parse_next(tokens)?;
        let is_empty = opt(peek(just(close))).parse_next(tokens)?.is_some();
        let items = separated(
            if is_empty { 0..=0 } else { 1..=usize::MAX },
            cut_err(item.by_ref()),
            just(Kind::Comma),
        );
        terminated(items, cut_err(just(close).context(expected))).parse_next(tokens)
    }
}

fn just<'t>(wanted: Kind) -> impl FnMut(&mut Tokens<'t>) -> Parsed<()> {
    move |tokens| any.verify(|token: &Token| token.kind() == wanted).void().parse_next(tokens)
}

fn draw(source: &str, (message, span): (String, Span)) -> String {
    let snippet =
        Snippet::source(source).path("input").annotation(AnnotationKind::Primary.span(span));
    Renderer::plain().render(&[Level::ERROR.primary_title(message).element(snippet)])
}

/// The value, or the error as it is drawn.
fn parse_bytes(bytes: &[u8]) -> Result<Value, String> {
    let source = String::from_utf8_lossy(bytes);
    let parsed = match str::from_utf8(bytes).map_err(|error| error.valid_up_to()) {
        Ok(source) => parse(source),
        Err(at) => {
            let span = at..at + char::REPLACEMENT_CHARACTER.len_utf8();
            Err(("invalid UTF-8; convert the text to UTF-8".into(), span))
        }
    };
    parsed.map_err(|error| draw(&source, error))
}

fn input() -> Result<Vec<u8>, String> {
    match &env::args_os().skip(1).collect::<Vec<_>>()[..] {
        [] => Ok(br#"{"a": [1, 2.5, null], "b": "c"}"#.into()),
        [option, path] if option == "--file" => {
            fs::read(path).map_err(|error| format!("error: {path:?}: {error}"))
        }
        [text] if text != "--file" => Ok(text.as_encoded_bytes().into()),
        _ => Err("usage: json_parser [JSON | --file FILE]".into()),
    }
}

fn main() -> ExitCode {
    let print = |value| match writeln!(io::stdout(), "{value:#?}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(format!("error: {error}")),
        _ => Ok(()),
    };
    match input().and_then(|bytes| parse_bytes(&bytes)).and_then(print) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Value::*;
    use super::{draw, parse};

    #[test]
    fn builds_values() {
        let list = Array(vec![Number(-1.5), Boolean(true), Null, Array(vec![])]);
        let expected = Object(vec![("a".into(), list), ("é".into(), Text("\n".into()))]);
        assert_eq!(parse(r#"{"a": [-1.5, true, null, []], "\u00e9": "\n"}"#), Ok(expected));
    }

    #[test]
    fn errors_have_spans() {
        let error = |message: &str, span| Err((message.into(), span));
        assert_eq!(parse("[1 2]"), error("expected `,` or `]`", 3..4));
        assert_eq!(parse("[1,]"), error("expected a value", 3..4));
        assert_eq!(parse("{1}"), error("expected a string", 1..2));
        assert_eq!(parse("1 2"), error("expected the end", 2..3));
        assert_eq!(parse("[-Infinity]"), error("not a JSON value", 1..10));
        assert_eq!(parse(r#""a\qb""#), error("unknown escape", 2..4));
        assert_eq!(parse("\"a\tb\""), error("control character in string", 0..5));
        assert_eq!(parse("\"a\n"), error("this string has no end", 0..2));
        assert_eq!(parse("[@@]"), error("unexpected character", 1..3));
        assert_eq!(
            parse(&"[".repeat(9999)),
            error("expected at most 128 levels of nesting", 129..130)
        );
    }

    #[test]
    fn errors_are_drawn_with_the_source() {
        let source = "{\n  \"a\" 1\n}";
        let expected = "error: expected `:`\n --> input:2:7\n  |\n2 |   \"a\" 1\n  |       ^";
        assert_eq!(draw(source, parse(source).unwrap_err()), expected);
    }
}
