//! Readers and feeders. The property tests check that they agree with slices.

use crate::common;
use scanner_runtime::{Feeder, Lexer, Scanner};
use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read};

#[derive(Scanner, Debug, PartialEq)]
#[scanner(skip = r"\s+", extras = usize, states(Raw))]
enum Token<'s> {
    #[regex(r"\w+")]
    Word(&'s str),
    #[token(";")]
    Semicolon,
    #[regex(r#""[^"]*""#)]
    Text,
    #[regex("<<[A-Z]+\n", here_document)]
    Document,
    #[token("?", |lexer| lexer.remainder().starts_with('!'))]
    #[token("¿", |lexer| lexer.clone().next().is_some())]
    #[token("!", |lexer| { let mut copy = lexer.clone(); copy.next(); *lexer = copy })]
    Careless,
    #[regex(".+", state(Raw), begin = Initial)]
    Line,
}

fn here_document<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> Option<()> {
    let end = format!("\n{}", lexer.slice()[2..].trim_end());
    let length = lexer.look_ahead(|rest| rest.find(&end))?;
    lexer.bump(length + end.len());
    lexer.extras += 1;
    Some(())
}

/// The items that are ready, each as its name and span.
fn drain(feeder: &mut Feeder<Token<'static>>) -> Vec<String> {
    let mut items = Vec::new();
    while let Some((item, place)) = feeder.next_token() {
        items.push(format!("{} {:?}", common::name(&item), place.span()));
    }
    items
}

/// The items, which must be the same for pieces of every size.
fn scan(input: &[u8], limit: usize) -> Vec<String> {
    let mut results = (1..=input.len()).map(|size| {
        let (mut feeder, mut items) = (Token::feeder().with_limit(limit), Vec::new());
        for piece in input.chunks(size) {
            feeder.feed(piece);
            items.extend(drain(&mut feeder));
        }
        feeder.finish();
        [items, drain(&mut feeder)].concat()
    });
    let first = results.next().unwrap();
    results.for_each(|items| assert_eq!(items, first));
    first
}

struct Script(VecDeque<Result<&'static str, ErrorKind>>);

impl Read for Script {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.pop_front().expect("no read beyond what is needed")?.as_bytes().read(buffer)
    }
}

#[test]
fn a_token_comes_out_as_soon_as_it_is_certain() {
    let mut feeder = Token::feeder();
    let mut feed = |piece: &str| {
        feeder.feed(piece.as_bytes());
        drain(&mut feeder)
    };
    assert_eq!(feed("ab"), [""; 0]);
    assert_eq!(feed("c;"), ["Word(\"abc\") 0..3", "Semicolon 3..4"]);
    assert_eq!(feed("\"x\""), ["Text 4..7"]);
    assert_eq!(feed("d\n"), ["Word(\"d\") 7..8"]);
}

#[test]
fn io_errors_lose_nothing() {
    use ErrorKind::{Interrupted, Other, WouldBlock};
    let script =
        [Ok("a"), Err(Interrupted), Ok("b"), Err(WouldBlock), Err(Other), Ok("c;d"), Ok("")];
    let mut stream = Token::stream(Script(script.into()));
    let mut next = || {
        stream
            .next_token()
            .map(|item| item.map(|(item, _)| common::name(&item)))
            .map_err(|error| error.kind())
    };
    assert_eq!([next(), next()], [Err(WouldBlock), Err(Other)]);
    assert_eq!(
        [next(), next(), next()],
        ["Word(\"abc\")", "Semicolon", "Word(\"d\")"].map(|name| Ok(Some(name.into())))
    );
    assert_eq!([next(), next()], [Ok(None), Ok(None)]);
}

#[test]
fn a_callback_can_ask_for_more_input() {
    check!(
        Token,
        "<<END\nE;\nEN\nEND a",
        [("Document", "<<END\nE;\nEN\nEND"), ("Word(\"a\")", "a")]
    );
    check_once!(Token, "<<END\n;", [("!Rejected", "<<END\n"), ("Semicolon", ";")]);

    let mut stream = Token::stream(Script([Ok("<<A\nx"), Ok("y"), Ok("\nA")].into()));
    let (item, place) = stream.next_token().unwrap().unwrap();
    assert_eq!((item, place.slice(), *place.extras()), (Ok(Token::Document), "<<A\nxy\nA", 1));
}

#[test]
fn a_callback_that_reads_ahead_unasked_is_an_error() {
    assert_eq!(scan(b"!;;", 99), ["!PartialInput 0..2", "Semicolon 2..3"]);
    assert_eq!(
        scan("?;¿;".as_bytes(), 99),
        ["!PartialInput 0..1", "Semicolon 1..2", "!PartialInput 2..4", "Semicolon 4..5"]
    );
}

#[test]
fn a_parser_can_change_state_while_a_token_is_pending() {
    let mut feeder = Token::feeder();
    feeder.feed(b";ab");
    assert_eq!(drain(&mut feeder), ["Semicolon 0..1"]);
    feeder.push_state(TokenState::Raw);
    feeder.feed(b" c\n");
    assert_eq!(drain(&mut feeder), ["Line 1..5"]);
    feeder.finish();
    assert_eq!(
        (drain(&mut feeder), feeder.state()),
        (vec!["!UnclosedState 6..6".into()], TokenState::Initial)
    );
}

#[test]
fn invalid_utf8_is_an_error_at_its_offset() {
    assert_eq!(
        scan(b"caf\xE9 \xF0\x9F\x98b\xFF\xE8\xAA", 99),
        [
            "Word(\"caf\") 0..3",
            "!InvalidUtf8 3..4",
            "!InvalidUtf8 5..8",
            "Word(\"b\") 8..9",
            "!InvalidUtf8 9..10",
            "!InvalidUtf8 10..12"
        ]
    );
    assert_eq!(scan(b"\xFFa", 99), ["!InvalidUtf8 0..1", "Word(\"a\") 1..2"]);
    assert_eq!(scan(b"\xFE", 99), ["!InvalidUtf8 0..1"]);
}

#[test]
fn utf16_is_named() {
    assert_eq!([scan(b"\xFF\xFEa\0", 99), scan(b"\xFE\xFF\0a", 99)], [["!Utf16 0..2"]; 2]);
    let error = Token::stream(&b"\xFF\xFE"[..]).next_token().unwrap().unwrap().0.unwrap_err();
    assert!(error.to_string().contains("UTF-16"));
}

#[test]
fn the_limit_is_exact_and_ends_the_stream() {
    assert_eq!(
        scan(b"abcd \"ab\"abcd", 4),
        ["Word(\"abcd\") 0..4", "Text 5..9", "Word(\"abcd\") 9..13"]
    );
    for input in ["; abcde;", "; abcde", "; \"abc\";", "; @@@@@@@;", "; <<A\nbcdefg\nA"] {
        assert_eq!(scan(input.as_bytes(), 4), ["Semicolon 0..1", "!StreamLimit 2..7"], "{input}");
    }
    assert_eq!(scan(b"a", usize::MAX), ["Word(\"a\") 0..1"]);
}

#[test]
fn an_endless_token_is_an_error() {
    let mut stream = Token::stream(io::repeat(b'a')).with_limit(300_000);
    assert_eq!(stream.next_token().unwrap().unwrap().0.unwrap_err().span_u64(), 0..300_001);
    assert!(stream.next_token().unwrap().is_none());
}

#[test]
fn locations_survive_the_buffer_moving() {
    let source = "é ab\r\n".repeat(40_000) + &"x ".repeat(50_000) + ";";
    let mut stream = Token::stream(source.as_bytes());
    let mut found = None;
    while let Some((item, place)) = stream.next_token().unwrap() {
        if item == Ok(Token::Semicolon) {
            found = Some((place.span().end, place.location().to_string()));
        }
    }
    assert_eq!(found, Some((source.len() as u64, "40001:100001".into())));
}

#[test]
fn a_caught_panic_in_the_reader_loses_nothing() {
    let mut stream = Token::stream(Script([Ok("ab cd")].into()));
    let next = |stream: &mut scanner_runtime::Stream<Token<'static>, Script>| {
        let next = || stream.next_token().unwrap().map(|(_, place)| place.span());
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(next)).ok()
    };
    assert_eq!([next(&mut stream), next(&mut stream)], [Some(Some(0..2)), None]);
    stream.reader_mut().0.extend([Ok("ef g"), Ok("")]);
    assert_eq!([(); 3].map(|()| next(&mut stream).unwrap()), [Some(3..7), Some(8..9), None]);
}
