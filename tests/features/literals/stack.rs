//! Looking at the state stack, and popping it at the end of the input.

use crate::common;
use scanner_runtime::Scanner;

#[derive(Scanner, Debug, PartialEq)]
#[scanner(states(Block, Line), more = ("#", state(Initial, Block), push = Line))]
#[scanner(more = ("[^\n]+", state(Line)))]
enum Token<'s> {
    #[token("{", state(Initial, Block), push = Block)]
    Open,
    #[token("}", state(Initial, Block), |lexer| if lexer.state_depth() > 0 { lexer.pop_state() })]
    Close,
    #[token("\n", state(Line), pop)]
    #[eof(state(Line), pop)]
    Comment(&'s str),
    #[eof]
    Eof,
}

#[test]
fn depth_and_outer_state() {
    let source = "{".repeat(100) + &"}".repeat(101);
    let mut lexer = Token::lexer(&source);
    for depth in (1..=100).chain((0..100).rev()).chain([0]) {
        assert!(lexer.next().unwrap().is_ok());
        let outer = [None, Some(TokenState::Initial), Some(TokenState::Block)][depth.min(2)];
        assert_eq!((lexer.state_depth(), lexer.outer_state()), (depth, outer));
    }
    let mut feeder = Token::feeder();
    feeder.feed(b"{{");
    while feeder.next_token().is_some() {}
    assert_eq!((feeder.state_depth(), feeder.outer_state()), (2, Some(TokenState::Block)));
}

#[test]
fn a_state_ends_with_the_input() {
    check_once!(Token, "#a", [("Comment(\"#a\")", "#a"), ("Eof", "")]);
    check_once!(
        Token,
        "{#",
        [("Open", "{"), ("Comment(\"#\")", "#"), ("!UnclosedState", ""), ("Eof", "")]
    );
}
