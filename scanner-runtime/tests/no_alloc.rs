//! The runtime with no features. The tests at the top of the repository need `std`.

#![cfg(not(feature = "alloc"))]

use scanner_runtime::{ErrorKind, MAX_LOOK_AHEAD, MAX_STATE_DEPTH, Scanner};

#[derive(Scanner, Debug, PartialEq)]
#[scanner(skip = " +", states(Inner), kind = Kind)]
enum Token {
    #[regex(r"\w+", state(*))]
    Word,
    #[regex("-+", followed_by = "-+>")]
    Dashes,
    #[token("->")]
    Arrow,
    #[token("(", state(*), push = Inner)]
    Open,
}

#[test]
fn scans_long_inputs() {
    let source = "naïve --->".repeat(2000);
    let expected = [(Token::Word, 6), (Token::Dashes, 2), (Token::Arrow, 2)];
    let items = Token::lexer(&source).spanned().map(|(item, span)| (item.unwrap(), span.len()));
    assert!(Vec::from_iter(items).chunks(3).eq([&expected; 2000]));
}

#[test]
fn the_stack_is_small() {
    let source = "(".repeat(MAX_STATE_DEPTH + 1);
    let errors = Token::lexer(&source).filter_map(Result::err).map(|e| (e.kind(), e.span()));
    let expected = [(ErrorKind::StateOverflow, 16..17), (ErrorKind::UnclosedState, 17..17)];
    assert_eq!(Vec::from_iter(errors), expected);
}

#[test]
fn look_ahead_is_short() {
    let mut tokens = Token::lexer("a b c -> (d").peeking();
    assert_eq!(tokens.peek_nth(MAX_LOOK_AHEAD - 1), Some(&Ok(Token::Arrow)));
    assert_eq!(tokens.peek_nth(MAX_LOOK_AHEAD), None);
    assert_eq!((tokens.eat(Kind::Word), tokens.slice()), (Some(Token::Word), "a"));
    assert_eq!(tokens.peek_nth(MAX_LOOK_AHEAD - 1), Some(&Ok(Token::Open)));
    tokens.skip_until(Kind::Arrow);
    let error = tokens.expect(Kind::Word | Kind::Open).unwrap_err();
    assert_eq!(
        (error.to_string(), error.span()),
        ("expected word or `(`, found `->`".into(), 6..8)
    );
    assert_eq!(tokens.into_lexer().remainder(), " -> (d");
}

macro_rules! replies {
    ($name:ident $(, $form:ident)?) => {
        #[derive(Scanner, Clone, Copy)]
        #[scanner(skip = " +" $(, $form)?)]
        enum $name {
            #[token("OK")]
            Ok,
            #[token("ERROR")]
            Error,
            #[regex("-?[0-9]+")]
            Number,
            #[regex("'[a-z]*'")]
            Text,
        }
    };
}
replies!(Tabled);
replies!(Coded, direct);

/// Without `alloc`, a direct scanner has no table, and measures its errors by its code.
#[test]
fn both_forms_give_the_same_errors() {
    const PARTS: [&str; 10] = ["OK", "O", "ERR", "OR", "-", "7", "'", "a", " ", "é"];
    for number in 0..10_000 {
        let text = String::from_iter([1, 10, 100, 1000].map(|place| PARTS[number / place % 10]));
        let tabled = Tabled::lexer(&text).spanned().map(|(item, at)| (item.map(|t| t as u8), at));
        let coded = Coded::lexer(&text).spanned().map(|(item, at)| (item.map(|t| t as u8), at));
        assert_eq!(Vec::from_iter(coded), Vec::from_iter(tabled), "{text:?}");
    }
}

macro_rules! literals {
    ($test:ident $(, $form:ident)?) => {
        #[test]
        fn $test() {
            #[derive(Scanner, Debug, PartialEq)]
            #[scanner($($form,)? skip = "[ \n]")]
            enum Literal {
                #[regex("'([^'\n]*)'", group = 1, unescape = rust, unfinished = "no end")]
                Char(char),
                #[regex("b'([^'\n]*)'", group = 1, unescape = c)]
                Byte(u8),
            }
            let items = Literal::lexer("'\\u{e9}' b'\\377' '\\q' 'é\nb'");
            let expected = [
                Ok(Literal::Char('é')),
                Ok(Literal::Byte(255)),
                Err(("unknown escape", 18..20)),
                Err(("no end", 22..25)),
                Err(("unfinished or malformed token", 26..28)),
            ];
            let items = items.map(|item| item.map_err(|error| (error.message(), error.span())));
            assert_eq!(Vec::from_iter(items), expected);
        }
    };
}

literals!(literals_in_a_table);
literals!(literals_in_code, direct);
