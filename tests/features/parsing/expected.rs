//! An error lists what was tried in vain at its place, and nothing else.

use scanner_runtime::Scanner;

#[derive(Scanner, Debug, PartialEq)]
#[scanner(skip = (" +", state(*)), states(Type), kind = Kind)]
enum Token {
    #[token("let")]
    Let,
    #[regex("[a-z]+", state(*))]
    Name,
    #[token(">>")]
    Shift,
    #[token(">", state(*))]
    Greater,
}

#[test]
fn a_rewind_brings_back_what_was_tried() {
    let mut tokens = Token::lexer("a b").peeking();
    tokens.eat(Kind::Let);
    let start = tokens.checkpoint();
    tokens.next();
    tokens.eat(Kind::Shift);
    tokens.rewind(start);
    assert_eq!(tokens.expect(Kind::Greater).unwrap_err().expected(), Kind::Let | Kind::Greater);
}

#[test]
fn a_rewind_forwards_brings_back_what_was_tried() {
    let mut tokens = Token::lexer("a b").peeking();
    let start = tokens.checkpoint();
    tokens.eat(Kind::Let);
    tokens.next();
    tokens.eat(Kind::Shift);
    let furthest = tokens.checkpoint();
    tokens.rewind(start);
    tokens.rewind(furthest);
    assert_eq!(tokens.expect(Kind::Greater).unwrap_err().expected(), Kind::Shift | Kind::Greater);
}

#[test]
fn what_was_tried_outlasts_a_thousand_checkpoints() {
    let source = "a ".repeat(1000);
    let mut tokens = Token::lexer(&source).peeking();
    tokens.eat(Kind::Let);
    let start = tokens.checkpoint();
    while tokens.next().is_some() {
        tokens.checkpoint();
        tokens.eat(Kind::Shift);
    }
    tokens.rewind(start);
    assert_eq!(tokens.expect(Kind::Greater).unwrap_err().expected(), Kind::Let | Kind::Greater);
}

#[test]
fn a_kind_that_was_there_is_not_listed() {
    let mut tokens = Token::lexer("a >>").peeking();
    assert!(tokens.at(Kind::Name));
    assert_eq!(tokens.expect(Kind::Let).unwrap_err().to_string(), "expected `let`, found name");
    tokens.next();
    assert!(tokens.at(Kind::Shift));
    tokens.begin(TokenState::Type);
    assert_eq!(tokens.expect(Kind::Name).unwrap_err().to_string(), "expected name, found `>`");
}
