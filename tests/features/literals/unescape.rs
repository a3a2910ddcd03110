//! The argument `unescape`: the fields, the errors and the ways of scanning.

use scanner_runtime::{Error, ErrorKind, Lexer, Scanner, Tokens};
use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

#[derive(Scanner, Debug, PartialEq)]
#[scanner(kind = Kind, skip = " +", subpattern(body = r#"(?:[^"\\]|\\(?s:.))*"#), states(Long))]
#[scanner(more = ("<", push = Long), more = ("[^>]", state(Long)))]
enum Token<'s> {
    #[regex(r#"j"((?&body))""#, group = 1, unescape = json)]
    #[regex(r#"r"((?&body))""#, group = 1, unescape = rust)]
    #[regex(r#"c"((?&body))""#, group = 1, unescape = c)]
    #[regex("'((?:[^']|'')*)'", group = 1, unescape = doubled('\''))]
    #[regex("«([^;]*);", group = 1, unescape = doubled('»'))]
    #[token(">", state(Long), pop, unescape = json)]
    Text(Cow<'s, str>),
    #[regex(r#"br"((?&body))""#, group = 1, unescape = rust)]
    #[regex(r#"bc"((?&body))""#, group = 1, unescape = c)]
    Bytes(Cow<'s, [u8]>),
    #[regex(r#"1r"((?&body))""#, group = 1, unescape = rust)]
    #[regex(r#"1c"((?&body))""#, group = 1, unescape = c)]
    Char(char),
    #[regex(r#"8"((?&body))""#, group = 1, unescape = rust)]
    Byte(u8),
    #[regex(r"([0-9a-f]+):([^ =]*)(?:=([^ ]*))?", radix = 16, unescape = json)]
    Entry(u8, String, Option<Box<str>>),
}

fn only(source: &str) -> Token<'_> {
    let [item] = Vec::from_iter(Token::lexer(source)).try_into().unwrap();
    item.unwrap()
}

#[test]
fn each_syntax_decodes() {
    for (source, text) in [
        (r#"j"a\"\\\/\b\f\n\r\té\u00E9\ud83d\uDE00""#, "a\"\\/\x08\x0C\n\r\téé😀"),
        ("r\"\\0\\'\\x7F\\u{1_F600}a\\\n \t\n b\\\r\n c\"", "\0'\x7F😀abc"),
        (r#"c"\a\v\?\0\1014\x0041\303\251\u00e9\U0001F600""#, "\x07\x0B?\0A4Aéé😀"),
        ("c\"a\\\n b\\\r\n\\x4\\\n1\\\\\nn\"", "a bA\n"),
        (r"'''a\n'''''", r"'a\n''"),
        ("«»a»»ë»»»;", "»a»ë»»"),
        (r"<a\n>", "<a\n>"),
    ] {
        assert_eq!(only(source), Token::Text(text.into()));
    }
    assert_eq!(only(r#"br"\xFFé\u{e9}""#), Token::Bytes(b"\xFF\xC3\xA9\xC3\xA9".into()));
    assert_eq!(only(r#"1c"\xC3\xA9""#), Token::Char('é'));
    assert_eq!(only(r#"8"\xE9""#), Token::Byte(0xE9));
    assert_eq!(only(r"1f:a\n=\t"), Token::Entry(31, "a\n".into(), Some("\t".into())));
}

#[test]
fn a_cow_borrows_unless_there_is_an_escape() {
    // The escape in the next token is within a vector's reach.
    for source in [r#"j"a" j"\n\n\n\n\n\n\n\n""#, r#"j"""#, "'a' ''''", "«a»b;", "<a>"] {
        assert!(matches!(Token::lexer(source).next(), Some(Ok(Token::Text(Cow::Borrowed(_))))));
    }
    assert!(matches!(only(r#"br"é""#), Token::Bytes(Cow::Borrowed(_))));
}

#[test]
fn an_error_has_the_span_of_its_escape_however_the_text_is_scanned() {
    for (token, flawed, message) in [
        (r#"j"é\é\q""#, r"\é", "unknown escape"),
        (r#"j"\u12g4""#, r"\u12", "malformed escape"),
        (r#"j"\ud83d\u0041""#, r"\ud83d", "escape is a lone surrogate"),
        (r#"j"a\ude00""#, r"\ude00", "escape is a lone surrogate"),
        (r#"r"\x80""#, r"\x80", "escape is out of range"),
        (r#"r"\u{110000}""#, r"\u{110000}", "escape is out of range"),
        (r#"r"\u{_1}""#, r"\u{_1}", "malformed escape"),
        (r#"bc"\400""#, r"\400", "escape is out of range"),
        (r#"bc"\x100000000041""#, r"\x100000000041", "escape is out of range"),
        (r#"c"\xg""#, r"\x", "malformed escape"),
        (r#"c"\303\251\351a""#, r"\351", "bytes are not UTF-8"),
        (r#"1r"a\n""#, r"a\n", "expected exactly one character"),
        (r#"8"\u{e9}""#, r"\u{e9}", "expected exactly one byte"),
        (r"<a\qb>", r"\q", "unknown escape"),
        (r"1:a=b\", r"\", "unknown escape"),
    ] {
        let source = format!("  {token} 'next'");
        let items = Vec::from_iter(Token::lexer(&source).spanned());
        let [(Err(error), span), (Ok(_), _)] = &items[..] else { panic!("{token}: {items:?}") };
        assert_eq!((error.kind(), error.message()), (ErrorKind::InvalidValue, message));
        assert_eq!((&source[error.span()], &source[span.clone()]), (flawed, token));

        let mut tokens = Tokens::<Kind>::new(&source[1..]);
        tokens.edit(&source, 0..0, 1);
        assert_eq!(tokens.get(0), Some(Err(error.clone())));

        let (mut feeder, mut errors) = (Token::feeder(), Vec::new());
        for byte in source.bytes() {
            feeder.feed(&[byte]);
            errors.extend(feeder.next_token().and_then(|(item, _)| item.err()));
        }
        assert_eq!(errors, std::slice::from_ref(error));
    }
}

#[test]
fn every_owned_form_is_filled_from_bytes_too() {
    type Owned = Cow<'static, str>;

    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(bytes, subpattern(part = b"[^,]*"))]
    enum Row {
        #[regex(b"((?&part)),((?&part)),((?&part)),((?&part)),((?&part)),((?&part))", unescape = c)]
        Cells(Vec<u8>, Box<[u8]>, Arc<[u8]>, Rc<str>, Owned, u16),
    }
    let scan = |source: &[u8]| Row::lexer(source).next().unwrap().map_err(|error| error.span());
    let (bytes, text) = (&b"\xFF\n"[..], "\n");
    let expected =
        Row::Cells(bytes.into(), bytes.into(), bytes.into(), text.into(), text.into(), 7);
    assert_eq!(scan(b"\xFF\\n,\\xFF\\n,\\377\\n,\\n,\\n,7"), Ok(expected));
    assert_eq!(scan(b",,,a\xFFb,,7"), Err(4..5));
    assert_eq!(scan(b",,,,,x"), Err(0..6));
}

#[test]
fn an_error_callback_gets_the_span_of_the_escape() {
    #[derive(Debug, PartialEq, Clone)]
    struct Placed(usize, usize);

    impl From<Error> for Placed {
        fn from(_: Error) -> Self {
            unreachable!("the callback makes each error")
        }
    }

    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(kind = Sort, error(Placed, |error, lexer| Placed(error.span().start, lexer.span().start)))]
    enum Word {
        #[regex(".+", unescape = json)]
        Text(String),
    }
    assert_eq!(Word::lexer(r"ab\q").next(), Some(Err(Placed(2, 0))));
    assert_eq!(Tokens::<Sort>::new(r"ab\q").get(0), Some(Err(Placed(2, 0))));
}

#[test]
fn callbacks_may_still_have_the_names_of_the_arguments() {
    #[derive(Scanner, Debug, PartialEq)]
    enum Old {
        #[token("a", unescape)]
        #[token("b", unfinished)]
        Length(usize),
    }
    fn unescape(lexer: &mut Lexer<Old>) -> usize {
        lexer.span().end
    }
    use unescape as unfinished;
    assert!(Old::lexer("ab").eq([Ok(Old::Length(1)), Ok(Old::Length(2))]));
}
