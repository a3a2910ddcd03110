//! The options that shape errors, and `Instead`.

use crate::common;
use scanner_runtime::{Error, ErrorKind, Instead, Lexer, Scanner};

#[test]
fn a_unit_error_makes_an_item_one_byte() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(error = ())]
    enum Token {
        #[token("a")]
        Letter,
        #[token("b", |_| Err::<(), ()>(()))]
        Bad,
    }
    assert_eq!(Vec::from_iter(Token::lexer("a?b")), [Ok(Token::Letter), Err(()), Err(())]);
    assert_eq!(size_of_val(&Token::lexer("").next()), 1);
}

#[test]
fn a_string_error_is_the_message() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(error = String)]
    enum Token {
        #[token("a", |lexer| Err::<(), _>(format!("no {}", lexer.slice())))]
        #[token("b", |_| Err::<(), _>("no b"))]
        Letter,
    }
    let errors: Vec<_> = Token::lexer("?ab").map(Result::unwrap_err).collect();
    assert_eq!(errors, ["unexpected character", "no a", "no b"]);
}

#[derive(Debug, PartialEq)]
struct Problem(ErrorKind, String, usize);

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        Self(error.kind(), String::new(), 0)
    }
}

#[derive(Scanner, Debug, PartialEq)]
#[scanner(extras = usize, states(Inner), skip = " ", reject("!", "no"))]
#[scanner(error(Problem, |error, lexer| {
    lexer.extras += 1;
    Problem(error.kind(), lexer.slice().to_owned(), lexer.extras)
}))]
enum Counted {
    #[regex("[0-9]+")]
    Number(u8),
    #[regex("([0-9]+)-([0-9]+)")]
    Range(u8, u8),
    #[token(")", |_| false, pop)]
    Close,
    #[token("<", to_bracket)]
    Tag,
    #[token("(", state(*), push = Inner)]
    Open,
}

fn to_bracket(lexer: &mut Lexer<Counted>) -> Option<()> {
    let length = lexer.look_ahead(|rest| rest.find('>'))?;
    lexer.bump(length + 1);
    Some(())
}

fn problems(expected: &[(ErrorKind, &str)]) -> Vec<Problem> {
    let numbered = expected.iter().zip(1..);
    numbered.map(|(&(kind, text), number)| Problem(kind, text.to_owned(), number)).collect()
}

fn streamed(source: &[u8]) -> Vec<Problem> {
    let (mut feeder, mut problems) = (Counted::feeder(), Vec::new());
    for byte in source.iter().map(Some).chain([None]) {
        match byte {
            Some(&byte) => feeder.feed(&[byte]),
            None => feeder.finish(),
        }
        while let Some((item, _)) = feeder.next_token() {
            problems.extend(item.err());
        }
    }
    problems
}

#[test]
fn the_closure_makes_each_error_once() {
    use ErrorKind::*;
    let source = "?? 256 1-999 ! ) <abc> < (";
    let expected = problems(&[
        (NoMatch, "??"),
        (InvalidValue, "256"),
        (InvalidValue, "1-999"),
        (Rejected, "!"),
        (StrayPop, ")"),
        (Rejected, "<"),
        (UnclosedState, ""),
    ]);
    assert_eq!(Vec::from_iter(Counted::lexer(source).filter_map(Result::err)), expected);
    assert_eq!(streamed(source.as_bytes()), expected);
}

#[test]
fn the_closure_makes_a_streams_own_errors() {
    let kinds = |source| Vec::from_iter(streamed(source).into_iter().map(|p| (p.0, p.2)));
    assert_eq!(kinds(b"1 \xFF ?"), [(ErrorKind::InvalidUtf8, 1), (ErrorKind::NoMatch, 2)]);
    assert_eq!(kinds(b"\xFF\xFE1\0"), [(ErrorKind::Utf16, 1)]);
}

#[test]
fn generic_code_still_converts_errors() {
    fn refuse<'s, T: Scanner<'s>>(lexer: &Lexer<'s, T>) -> T::Error {
        lexer.error("no").into()
    }
    assert_eq!(refuse(&Counted::lexer("")), Problem(ErrorKind::Rejected, String::new(), 0));
}

#[test]
fn a_function_can_widen_the_error_to_recover() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(error(String, to_line_end), skip = "\n")]
    enum Token {
        #[token("a")]
        Letter,
    }
    fn to_line_end(error: Error, lexer: &mut Lexer<Token>) -> String {
        let length = lexer.look_ahead(|rest| rest.find('\n'));
        lexer.bump(length.unwrap_or(0));
        format!("{error}: {}", lexer.slice())
    }
    let expected = [Err("unexpected character: ?aa".to_owned()), Ok(Token::Letter)];
    assert_eq!(Vec::from_iter(Token::lexer("?aa\na")), expected);

    let (mut feeder, mut items) = (Token::feeder(), Vec::new());
    for byte in b"?aa\na" {
        feeder.feed(&[*byte]);
        items.extend(std::iter::from_fn(|| Some(feeder.next_token()?.0)));
    }
    assert_eq!(items, expected);
}

#[test]
fn split_errors_gives_one_for_each_bad_character() {
    #[derive(Scanner, Debug)]
    #[scanner(split_errors, skip = "\n")]
    enum Token {
        #[token("abc")]
        Word,
    }
    let bad = |text| ("!NoMatch", text);
    check!(Token, "?é語abc", [bad("?"), bad("é"), bad("語"), ("Word", "abc")]);
    check!(Token, "ab??", [bad("ab"), bad("?"), bad("?")]);
}

#[test]
fn keep_bom_makes_the_mark_ordinary_text() {
    #[derive(Scanner, Debug)]
    #[scanner(keep_bom)]
    enum Token {
        #[regex("^a")]
        First,
        #[token("a")]
        Later,
    }
    check_once!(Token, "\u{FEFF}a", [("!NoMatch", "\u{FEFF}"), ("Later", "a")]);
    check_once!(Token, "a", [("First", "a")]);
    let mut lexer = Token::lexer("\u{FEFF}a");
    lexer.nth(1);
    assert_eq!(lexer.location().to_string(), "1:2");
    let mut stream = Token::stream("\u{FEFF}a".as_bytes());
    stream.next_token().unwrap();
    assert_eq!(stream.next_token().unwrap().unwrap().1.location().to_string(), "1:2");
}

#[test]
fn a_callback_gives_a_field_or_another_token_instead() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(skip = r"\s+")]
    enum Token<'s> {
        #[regex("[a-z]+", |lexer| match lexer.slice() {
            "if" => Instead::Token(Token::If),
            name => Instead::Field(name),
        })]
        Name(&'s str),
        #[regex("[0-9]+", |lexer| lexer.slice().parse().ok().map(or_zero))]
        #[regex("#[0-9]+", |lexer| lexer.slice()[1..].parse().map(or_zero))]
        #[regex("-[0-9]+", |lexer| lexer.slice()[1..].parse().ok())]
        Number(u8),
        If,
        Zero,
    }
    fn or_zero<'s>(number: u8) -> Instead<u8, Token<'s>> {
        if number == 0 { Instead::Token(Token::Zero) } else { Instead::Field(number) }
    }
    check!(Token, "if x", [("If", "if"), (r#"Name("x")"#, "x")]);
    check!(Token, "0 1 256", [("Zero", "0"), ("Number(1)", "1"), ("!Rejected", "256")]);
    check!(Token, "#0 #256 -0", [("Zero", "#0"), ("!InvalidValue", "#256"), ("Number(0)", "-0")]);
}

#[test]
fn the_state_enum_can_be_named_and_derive_more() {
    #[derive(Scanner)]
    #[scanner(state_enum(Mode, derive(PartialOrd, Ord, Debug, std::hash::Hash)), states(Text))]
    enum Token {
        #[token("'", state(*), begin = Text)]
        Quote,
    }
    let mut lexer = Token::lexer("'");
    lexer.next();
    assert_eq!(lexer.state().max(Mode::Initial), Mode::Text);
}
