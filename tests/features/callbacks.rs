//! Fields, callbacks, extras and error types.

use crate::common;
use scanner_runtime::{Error, ErrorKind, Filter, Lexer, Scanner, Skip};
use std::num::ParseIntError;

#[test]
fn fields_without_callbacks() {
    type Alias<'a> = &'a str;
    #[derive(Scanner, Debug)]
    #[scanner(skip = r"\s")]
    #[allow(dead_code, reason = "read by `Debug`")]
    enum Token<'s> {
        #[regex("a+")]
        Text(&'s str),
        #[regex("b+")]
        Bytes(&'s [u8]),
        #[regex("c+")]
        Aliased(Alias<'s>),
        #[regex("d+")]
        Owned { text: String },
        #[regex("[0-9]+")]
        Small(u8),
    }
    check!(
        Token,
        "aa b c d 255 256",
        [
            ("Text(\"aa\")", "aa"),
            ("Bytes([98])", "b"),
            ("Aliased(\"c\")", "c"),
            ("Owned { text: \"d\" }", "d"),
            ("Small(255)", "255"),
            ("!InvalidValue", "256"),
        ]
    );
}

#[test]
fn every_return_type_for_a_field() {
    fn digit(lexer: &Lexer<Token>) -> u8 {
        lexer.slice().as_bytes()[1] - b'0'
    }
    fn filter(value: u8) -> Filter<u8> {
        if value > 0 { Filter::Emit(value) } else { Filter::Skip }
    }
    #[derive(Scanner, Debug)]
    #[scanner(skip = r"\s")]
    #[allow(dead_code, reason = "read by `Debug`")]
    enum Token {
        #[regex("a.", |lexer| digit(lexer))]
        #[regex("b.", |lexer| digit(lexer).checked_sub(1))]
        #[regex("c.", callback = |lexer| lexer.slice()[1..].parse())]
        #[regex("d.", |lexer| filter(digit(lexer)))]
        #[regex("e.", |lexer| digit(lexer).checked_sub(1).map(filter).ok_or("zero"))]
        #[regex("f.", |lexer| (digit(lexer) > 0).into())]
        V(u8),
    }
    check!(
        Token,
        "a1 b1 b0 c7 cx d0 d2 e0 e1 e2 f5",
        [
            ("V(1)", "a1"),
            ("V(0)", "b1"),
            ("!Rejected", "b0"),
            ("V(7)", "c7"),
            ("!InvalidValue", "cx"),
            ("V(2)", "d2"),
            ("!Rejected", "e0"),
            ("V(1)", "e2"),
            ("V(1)", "f5"),
        ]
    );
}

#[test]
fn every_return_type_for_a_unit() {
    #[derive(Scanner, Debug)]
    #[scanner(skip = r"\s", skip("x.", |lexer| lexer.slice() == "xy"))]
    enum Token {
        #[token("a", |_| ())]
        #[regex("b.", |lexer| lexer.slice() == "by")]
        #[token("c", |_| Skip)]
        #[token("d", |_| Token::Other)]
        #[token("e", |_| None::<()>)]
        #[token("f", |lexer| Err::<(), _>(lexer.error("no")))]
        #[token("g", |_| Filter::Emit(()))]
        #[token("h", |_| Ok::<_, Error>(Filter::Emit(Token::Other)))]
        #[token("i", |_| (), skip)]
        Unit,
        Other,
    }
    check!(
        Token,
        "a by bn c d e f g h i xy xn",
        [
            ("Unit", "a"),
            ("Unit", "by"),
            ("!Rejected", "bn"),
            ("Other", "d"),
            ("!Rejected", "e"),
            ("!Rejected", "f"),
            ("Unit", "g"),
            ("Other", "h"),
            ("!Rejected", "xn"),
        ]
    );
}

#[test]
fn commas_and_angle_brackets_stay_in_their_callback() {
    fn pair<A: Default, B: Default>(_: &mut Lexer<Token>) -> (A, B) {
        Default::default()
    }
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(extras = std::collections::HashMap<u8, u8>, skip = " ")]
    enum Token {
        #[token("a", pair::<u8, bool>, priority = 1)]
        #[token("b", |lexer: &mut Lexer<'_, Token>| -> Result<(u8, bool), ()> { Ok(pair(lexer)) }, priority = 1)]
        #[token("c", |lexer| (1, lexer.extras.len() < 3), priority = 1)]
        Pair((u8, bool)),
        #[token("d", |lexer| lexer.extras.len() < 1 << 2, priority = 1)]
        #[token("e", |lexer| lexer.span().end as u8 <= 9 || lexer.extras.is_empty(), priority = 1)]
        #[token("f", |lexer| (lexer.span().end as u8) < 20, priority = 1)]
        Unit,
    }
    let tokens: Result<Vec<_>, _> = Token::lexer("a b c d e f").collect();
    let pairs = [(0, false), (0, false), (1, true)].map(Token::Pair);
    assert_eq!(
        tokens.unwrap(),
        Vec::from_iter(pairs.into_iter().chain([Token::Unit, Token::Unit, Token::Unit]))
    );
}

#[test]
fn bump_and_truncate() {
    #[derive(Scanner, Debug)]
    #[scanner(skip = r"\s")]
    enum Token {
        #[regex("[0-9]:", |lexer| lexer.bump(usize::from(lexer.slice().as_bytes()[0] - b'0')))]
        Counted,
        #[regex("[a-zé]+", |lexer| lexer.truncate(2))]
        Pair,
        #[token("!", |lexer| lexer.truncate(0))]
        #[token("?", |lexer| lexer.bump(usize::MAX))]
        Bad,
    }
    check!(Token, "3:\"@ abcd", [("Counted", "3:\"@ "), ("Pair", "ab"), ("Pair", "cd")]);
    check!(
        Token,
        "1:é aé b !",
        [
            ("!InvalidOffset", "1:"),
            ("Pair", "é"),
            ("!InvalidOffset", "aé"),
            ("!InvalidOffset", "b"),
            ("!InvalidOffset", "!"),
        ]
    );
    check_once!(
        Token,
        "?9:ab",
        [("!InvalidOffset", "?"), ("!InvalidOffset", "9:"), ("Pair", "ab")]
    );
}

#[test]
fn what_a_callback_takes_with_next_is_part_of_its_token() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(skip = r"\s", states(After))]
    enum Token {
        #[token("#", |lexer| lexer.next() == Some(Ok(Token::Word)), begin = After)]
        Directive,
        #[regex("[a-z]+")]
        Word,
        #[state(After)]
        #[regex("[ a-z]+", begin = Initial)]
        Rest,
    }
    check!(Token, "#if a b", [("Directive", "#if"), ("Rest", " a b")]);
}

#[test]
fn extras_may_borrow_and_need_no_default() {
    struct Seen<'s>(Vec<&'s str>);
    #[derive(Scanner)]
    #[scanner(extras = Seen<'s>, skip = " ")]
    enum Token {
        #[regex("[a-z]+", |lexer| { let word = lexer.slice(); lexer.extras.0.push(word) })]
        Word,
    }
    let mut lexer = Token::lexer_with_extras("one two", Seen(vec!["zero"]));
    assert_eq!(lexer.by_ref().count(), 2);
    assert_eq!(lexer.extras.0, ["zero", "one", "two"]);
}

#[test]
fn an_error_type_of_ones_own() {
    #[derive(Debug, PartialEq)]
    enum Mine {
        Scan(ErrorKind),
        Number(ParseIntError),
    }
    impl From<Error> for Mine {
        fn from(error: Error) -> Self {
            Self::Scan(error.kind())
        }
    }
    impl From<ParseIntError> for Mine {
        fn from(error: ParseIntError) -> Self {
            Self::Number(error)
        }
    }
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(error = Mine)]
    enum Token {
        #[regex("[0-9]+", |lexer| lexer.slice().parse())]
        Small(u8),
    }
    let too_large = Mine::Number("999".parse::<u8>().unwrap_err());
    assert_eq!(
        Vec::from_iter(Token::lexer("999@1")),
        [Err(too_large), Err(Mine::Scan(ErrorKind::NoMatch)), Ok(Token::Small(1))]
    );
}

#[test]
fn an_error_covers_what_its_callback_took_with_next() {
    fn two<'a, 's>(lexer: &'a mut Lexer<'s, Token>) -> &'a mut Lexer<'s, Token> {
        lexer.nth(1);
        lexer
    }
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(skip = r"\s")]
    enum Token {
        #[regex("[a-z]+")]
        Word,
        #[token("0", |lexer| two(lexer).slice() != "b")]
        #[token("1", |lexer| two(lexer).slice().strip_prefix('a').map(drop))]
        #[token("2", |lexer| Err::<(), _>(two(lexer).error("no")))]
        #[token("3", |lexer| two(lexer).slice().strip_prefix('a').map(drop).ok_or("no"))]
        Directive,
        #[token("4", |lexer| two(lexer).slice().parse())]
        Number(u8),
    }
    check!(
        Token,
        "0 a b 1 a b 2 a b 3 a b 4 a b 2 2 a b c;",
        [
            ("!Rejected", "0 a b"),
            ("!Rejected", "1 a b"),
            ("!Rejected", "2 a b"),
            ("!Rejected", "3 a b"),
            ("!InvalidValue", "4 a b"),
            ("!Rejected", "2 2 a b c"),
            ("!NoMatch", ";"),
        ]
    );
}

#[test]
fn rules_with_the_same_callback_keep_their_own_variants_and_statics() {
    use std::sync::atomic::{AtomicU8, Ordering::Relaxed};
    #[derive(Scanner, Debug, PartialEq)]
    enum Token {
        #[regex("a+", |lexer| lexer.slice().len())]
        #[regex("b+", |lexer| lexer.slice().len(), priority = 1)]
        First(usize),
        #[regex("c+", |lexer| lexer.slice().len())]
        Second { length: usize },
        #[token("d", |_| true)]
        Third,
        #[token("e", |_| true)]
        Fourth,
        #[token("f", |_| { static CALLS: AtomicU8 = AtomicU8::new(0); CALLS.fetch_add(1, Relaxed) })]
        #[token("g", |_| { static CALLS: AtomicU8 = AtomicU8::new(0); CALLS.fetch_add(1, Relaxed) })]
        Counted(u8),
    }
    use Token::*;
    let expected = [
        First(2),
        First(1),
        Second { length: 3 },
        Third,
        Fourth,
        Counted(0),
        Counted(0),
        Counted(1),
    ];
    assert_eq!(Token::lexer("aabcccdefgf").collect::<Result<Vec<_>, _>>().unwrap(), expected);
}
