//! `unescape` on random text, against serde_json, rustc's own decoder and `str::replace`.

use fastrand::Rng;
use rustc_literal_escaper::{unescape_byte, unescape_byte_str, unescape_char, unescape_str};
use scanner_runtime::{Error, Scanner};

#[derive(Scanner, Debug, PartialEq)]
enum Token {
    #[regex("(?s)j(.*)", group = 1, unescape = json)]
    #[regex("(?s)r(.*)", group = 1, unescape = rust)]
    #[regex("(?s)d(.*)", group = 1, unescape = doubled('é'))]
    Text(String),
    #[regex("(?s)b(.*)", group = 1, unescape = rust)]
    Bytes(Vec<u8>),
    #[regex("(?s)c(.*)", group = 1, unescape = rust)]
    Char(char),
    #[regex("(?s)8(.*)", group = 1, unescape = rust)]
    Byte(u8),
}

fn scan(prefix: char, text: &str) -> Result<Token, Error> {
    Token::lexer(&format!("{prefix}{text}")).next().unwrap()
}

/// Runs `agrees` on texts made of the `pieces` between bars. It returns whether the text was valid.
fn check(pieces: &str, most: usize, agrees: impl Fn(&str) -> bool) {
    const COUNT: usize = 10_000;
    let (mut rng, pieces) = (Rng::with_seed(1), Vec::from_iter(pieces.split('|')));
    let mut text =
        || String::from_iter((0..rng.usize(..=most)).map(|_| pieces[rng.usize(..pieces.len())]));
    let valid = (0..COUNT).filter(|_| agrees(&text())).count();
    assert!(valid > COUNT / 10, "only {valid} texts are valid");
}

#[test]
fn json() {
    let pieces = r#"a|é|😀|fifteen letters|0|F|\"|\\|\/|\b|\f|\n|\r|\t|\u0000|\u00e9|\uFFFF|\uD7FF|\uE000|\ud83d\ude00|\uDBFF\uDFFF|\uD800\uDC00|\ud800|\uDFFF|\u|\u00|\u+123|\x|\'|\é"#;
    check(pieces, 8, |text| {
        let expected = serde_json::from_str(&format!("\"{text}\"")).ok().map(Token::Text);
        assert_eq!(scan('j', text).ok(), expected, "{text}");
        expected.is_some()
    });
}

/// What a byte string may hold too.
const RUST_ASCII: &str =
    r#"a|7|F|_|}|fifteen letters|\"|\'|\\|\0|\n|\r|\t|\x00|\x7F|\x80|\xff|\x|\x4|\a"#;
const RUST_UNICODE: &str = r"é|😀|\u{0}|\u{e9}|\u{1_F6_00_}|\u{10FFFF}|\u{110000}|\u{D800}|\u{0000041}|\u{|\u{}|\u{_1}|\u|\é";

#[test]
fn rust_strings() {
    // The oracle also reports each warning as an error.
    fn push<T>(
        items: &mut Vec<Result<T, usize>>,
        start: usize,
        item: Result<T, rustc_literal_escaper::EscapeError>,
    ) {
        if item.as_ref().err().is_none_or(|error| error.is_fatal()) {
            items.push(item.map_err(|_| start));
        }
    }
    let ours = |prefix, text: &str| scan(prefix, text).map_err(|error| error.span().start - 1);
    let blanks = "\\\n| |\t|\n";
    check(&format!("{RUST_ASCII}|{RUST_UNICODE}|{blanks}|\u{A0}"), 6, |text| {
        let mut items = Vec::new();
        unescape_str(text, |span, item| push(&mut items, span.start, item));
        let expected = Result::from_iter(items).map(Token::Text);
        assert_eq!(ours('r', text), expected, "{text:?}");
        expected.is_ok()
    });
    check(&format!("{RUST_ASCII}|{blanks}"), 6, |text| {
        let mut items = Vec::new();
        unescape_byte_str(text, |span, item| push(&mut items, span.start, item));
        let expected = Result::from_iter(items).map(Token::Bytes);
        assert_eq!(ours('b', text), expected, "{text:?}");
        expected.is_ok()
    });
}

#[test]
fn rust_characters() {
    check(&format!("{RUST_ASCII}|{RUST_UNICODE}"), 2, |text| {
        assert_eq!(scan('c', text).ok(), unescape_char(text).ok().map(Token::Char), "{text}");
        unescape_char(text).is_ok()
    });
    check(&format!("{RUST_ASCII}|é"), 2, |text| {
        assert_eq!(scan('8', text).ok(), unescape_byte(text).ok().map(Token::Byte), "{text}");
        unescape_byte(text).is_ok()
    });
}

#[test]
fn doubled() {
    check(r"é|é|ê|a|\|fifteen letters", 12, |text| {
        assert_eq!(scan('d', text), Ok(Token::Text(text.replace("éé", "é"))));
        text.contains("éé")
    });
}
