//! Fields, kinds and `#[eof]` see the text of `more` rules too.

use crate::common;
use scanner_runtime::Scanner;

#[derive(Scanner, Debug, PartialEq)]
#[scanner(kind = Kind, states(Digits, Line, Outer, Inner), skip = " +")]
#[scanner(more = ("[0-9]", push = Digits), more = ("[0-9]", state(Digits)))]
#[scanner(more = ("//", begin = Line), more = (".+", state(Line)))]
#[scanner(more = ("<", push = Outer), more = ("<", state(Outer, Inner), push = Inner))]
#[scanner(more = (">", state(Inner), pop))]
enum Token {
    #[token(" ", state(Digits), consume = false, pop)]
    #[eof(state(Digits), pop)]
    Int(u32),
    #[token(".", state(Digits), pop)]
    Real(f64),
    #[token("\n", state(Line), begin = Initial)]
    #[eof(state(Line))]
    Comment,
    #[token(">", state(Outer), pop)]
    Nest,
    #[token(";")]
    Semicolon,
}

#[test]
fn a_field_has_the_held_text_and_no_terminator() {
    check_once!(Token, "12 3. 45", [("Int(12)", "12"), ("Real(3.0)", "3."), ("Int(45)", "45")]);
}

#[test]
fn the_end_of_the_input_closes_a_state_that_was_begun() {
    check_once!(Token, "// hi", [("Comment", "// hi")]);
}

#[test]
fn a_kind_is_not_named_after_its_last_piece() {
    let texts = [Kind::Real, Kind::Nest, Kind::Semicolon].map(Kind::text);
    assert_eq!(texts, [None, None, Some(";")]);
    let error = Token::lexer("<<>>").peeking().expect(Kind::Semicolon).unwrap_err();
    assert_eq!(error.to_string(), "expected `;`, found nest");
}

#[test]
fn a_clone_in_a_callback_keeps_the_groups() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(more = "@")]
    enum Token {
        #[regex("([a-z]+)=", |lexer| {
            let mut ahead = lexer.clone();
            ahead.next();
            *lexer = ahead;
            lexer.group(1).map(String::from)
        })]
        Key(String),
        #[regex("[0-9]+")]
        Number,
    }
    assert_eq!(Token::lexer("@ab=1").next(), Some(Ok(Token::Key("ab".into()))));
}

#[test]
fn truncating_to_the_held_text_for_ever_is_an_error() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(more("[a-z]+", |lexer| lexer.truncate(1)))]
    enum Token {
        #[token(";")]
        End,
    }
    let names = Vec::from_iter(Token::lexer("ab;").map(|item| common::name(&item)));
    assert_eq!(names, ["!Stalled", "End"]);
}
