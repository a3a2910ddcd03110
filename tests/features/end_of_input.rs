//! `#[eof]` and `reject_eof`, by scan state.

use crate::common;
use scanner_runtime::{ErrorKind, Scanner};

#[derive(Scanner, Debug, PartialEq)]
#[scanner(states(Text, Header, Line, Count, Other), extras = usize)]
#[scanner(reject_eof("unterminated string", state(Text, Header)))]
enum Token {
    #[token("'", push = Text)]
    #[token("h", begin = Header)]
    #[token("#", begin = Line)]
    #[token("(", push = Line)]
    #[token("n", begin = Count)]
    #[token("o", push = Other)]
    Open,
    #[token("'", state(Text), pop)]
    Close,
    #[token("x", state(*), |lexer| lexer.extras += 1)]
    Letter,
    #[eof(state(Line))]
    LineEnd,
    #[eof(state(Count), |lexer| u8::try_from(lexer.extras).ok().filter(|&count| count > 0))]
    Total(u8),
    #[eof]
    End,
}

#[test]
fn the_state_picks_the_last_token() {
    check_once!(Token, "", [("End", "")]);
    check_once!(Token, "''", [("Open", "'"), ("Close", "'"), ("End", "")]);
    check_once!(Token, "#x", [("Open", "#"), ("Letter", "x"), ("LineEnd", "")]);
}

#[test]
fn a_callback_fills_or_refuses_it() {
    check_once!(Token, "nx", [("Open", "n"), ("Letter", "x"), ("Total(1)", "")]);
    check_once!(Token, "n", [("Open", "n"), ("!Rejected", "")]);
}

#[test]
fn a_pushed_state_is_still_reported() {
    check_once!(Token, "(", [("Open", "("), ("!UnclosedState", ""), ("LineEnd", "")]);
    check_once!(Token, "o", [("Open", "o"), ("!UnclosedState", ""), ("End", "")]);
}

#[test]
fn reject_eof_is_one_error_whether_the_state_was_pushed_or_begun() {
    for source in ["'", "h"] {
        check_once!(Token, source, [("Open", source), ("!Rejected", ""), ("End", "")]);
        let error = Token::lexer(source).find_map(Result::err).unwrap();
        let expected = (ErrorKind::Rejected, "unterminated string", 1..1);
        assert_eq!((error.kind(), error.message(), error.span()), expected);
    }
}

#[test]
fn the_end_is_the_same_after_a_long_input() {
    for (open, last) in [("'", "End"), ("h", "End"), ("#", "LineEnd")] {
        let source = format!("{open}{}", "x".repeat(30_000));
        for setup in common::SETUPS {
            let items = common::scan::<Token>(&source, setup);
            assert_eq!(items.len(), 30_002 + usize::from(last == "End"));
            assert_eq!(items.last(), Some(&(last.to_owned(), 30_001..30_001)));
        }
    }
}

#[test]
fn next_or_eof_goes_on_with_the_variant_for_any_state() {
    let mut lexer = Token::lexer("#");
    let tokens = [(); 4].map(|()| lexer.next_or_eof().unwrap());
    assert_eq!(tokens, [Token::Open, Token::LineEnd, Token::End, Token::End]);
}

#[test]
fn rewinding_brings_the_end_round_again() {
    let mut lexer = Token::lexer("h");
    lexer.next();
    let checkpoint = lexer.checkpoint();
    let first: Vec<_> = lexer.by_ref().collect();
    lexer.rewind(checkpoint);
    assert_eq!((first.len(), lexer.collect()), (2, first));
}

#[test]
fn a_state_without_a_variant_ends_in_nothing() {
    #[derive(Scanner, Debug)]
    #[scanner(states(Other))]
    enum Token {
        #[token("a", state(*), begin = Other)]
        Letter,
        #[state(Other)]
        #[eof]
        End,
    }
    check_once!(Token, "", []);
    check_once!(Token, "a", [("Letter", "a"), ("End", "")]);
}
