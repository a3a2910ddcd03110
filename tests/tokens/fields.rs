//! Enums with fields, of which `Tokens` keeps the kinds.

use crate::check::assert_fresh;
use crate::features::check;
use allocation_counter::measure;
use scanner_runtime::{ErrorKind, Lexer, Scanner, Tokens};
use std::borrow::Cow;
use std::rc::Rc;

type Alias = String;

#[derive(Scanner)]
#[scanner(kind = Kind, states(Inner), skip = (" +", state(*)))]
#[expect(dead_code, reason = "only the kinds are read")]
enum Token<'s> {
    #[token(",", state(*))]
    Comma,
    #[regex("[a-zé]+", state(*))]
    Word(&'s str),
    #[regex("[A-Z]+")]
    Owned(Alias),
    #[regex("[0-9]+", state(*))]
    Byte(u8),
    #[regex("'([^']*)'", group = 1)]
    Quoted(Box<str>),
    #[regex("<(?<key>[a-z]+)(=(?<value>[a-z]+))?>")]
    Pair { key: String, value: Option<Rc<str>> },
    #[regex(r"\(+", state(*), push = Inner)]
    Open(String),
    #[regex(r"\)", state(*), pop)]
    Close(Vec<u8>),
    #[regex("!+", followed_by = "!?;")]
    Bang(String),
    #[regex(";", state(Inner), consume = false, pop)]
    Leave(String),
    #[token(";")]
    Semicolon(Cow<'s, str>),
    #[regex("#[0-9]*", |lexer| lexer.slice()[1..].parse::<u8>().ok().map(|n| n.to_string()))]
    Called(String),
    #[regex("=[a-z]*", keyword)]
    Assign,
    #[eof]
    End,
}

fn keyword<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> Token<'s> {
    if lexer.slice().len() > 1 { Token::Word(lexer.slice()) } else { Token::Assign }
}

#[test]
fn kinds_are_those_of_the_lexer_with_errors_of_conversion() {
    let tokens = Tokens::<Kind>::new("a 255 256");
    assert_eq!((tokens.get(0), tokens.get(1)), (Some(Ok(Kind::Word)), Some(Ok(Kind::Byte))));
    let errors = Vec::from_iter(tokens.errors().map(|(error, span)| (error.kind(), span)));
    assert_eq!(errors, [(ErrorKind::InvalidValue, 6..9)]);

    let common = ["a ", "é", "B", ",", "1", " ", "<k=v>", "(a)", "!!;"];
    check::<Kind>(&common, &["'", "(", ")", ";", "#", "=", "<k>", "99", "!"]);
}

#[test]
fn fields_that_cannot_fail_are_not_built() {
    let text = "a B 'c' <k=v> <k> (a) !!; (; ".repeat(1000);
    assert_fresh(&Tokens::<Kind>::new(&text), &text, ());
    let count = measure(|| _ = Tokens::<Kind>::new(&text)).count_total;
    assert!(count < 100, "{count} allocations");
}

#[test]
#[expect(dead_code, reason = "only the kinds are read")]
fn text_in_bytes_and_a_type_that_only_looks_like_text_can_fail() {
    struct String;
    impl std::str::FromStr for String {
        type Err = ();
        fn from_str(text: &str) -> Result<Self, ()> {
            if text.len() < 3 { Ok(Self) } else { Err(()) }
        }
    }
    #[derive(Scanner)]
    #[scanner(bytes, direct, kind = Kind, skip = " ", max_token_len = 6)]
    enum Token<'s> {
        #[regex("a+")]
        Short(String),
        #[regex("b+")]
        Bytes(Vec<u8>),
        #[regex(r"(?-u)[\x80-\xFF]{1,2}")]
        Text(&'s str),
    }
    let tokens = Tokens::<Kind>::new("aa aaa é 語 bbbbbbb");
    let errors = Vec::from_iter(tokens.errors().map(|(_, span)| span));
    assert_eq!(errors, [3..6, 10..12, 12..13, 14..21]);
    check::<Kind>(&["a", "bb", " ", "é"], &["語", "bbbbb"]);
}
