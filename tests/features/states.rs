//! Scan states.

use crate::common;
use scanner_runtime::{ErrorKind, MAX_STATE_DEPTH, Scanner};

#[derive(Scanner, Debug, PartialEq)]
#[scanner(states(Comment, Text), skip(r"\s+"))]
#[scanner(skip = (r"/\*", state(Initial, Comment), push = Comment))]
#[scanner(skip = (r"\*/", state(Initial, Comment), pop))]
#[scanner(skip = ("[^*/]+|[*/]", state(Comment)))]
enum Token {
    #[regex("[a-z]+")]
    Name,
    #[token("\"", push = Text)]
    Open,
    #[token("{", push = Initial)]
    #[token("${", state(Text), push = Initial)]
    Enter,
    #[token("}", pop)]
    Leave,
    #[state(Text)]
    #[regex(r#"[^"$§]+|\$"#)]
    Literal,
    #[state(Text)]
    #[token("\"", pop)]
    Close,
    #[state(*)]
    #[token("§")]
    Anywhere,
}

#[test]
fn nested_comments() {
    check!(Token, "a /* b /* \" */ c **/ d", [("Name", "a"), ("Name", "d")]);
}

#[test]
fn interpolation_nested_in_itself() {
    check!(
        Token,
        r#""a $ ${ b "c${{d}}" } e§"§"#,
        [
            ("Open", "\""),
            ("Literal", "a "),
            ("Literal", "$"),
            ("Literal", " "),
            ("Enter", "${"),
            ("Name", "b"),
            ("Open", "\""),
            ("Literal", "c"),
            ("Enter", "${"),
            ("Enter", "{"),
            ("Name", "d"),
            ("Leave", "}"),
            ("Leave", "}"),
            ("Close", "\""),
            ("Leave", "}"),
            ("Literal", " e"),
            ("Anywhere", "§"),
            ("Close", "\""),
            ("Anywhere", "§"),
        ]
    );
}

#[test]
fn a_stray_pop_is_one_error() {
    check!(
        Token,
        "a } */ b",
        [("Name", "a"), ("!StrayPop", "}"), ("!StrayPop", "*/"), ("Name", "b")]
    );
}

#[test]
fn open_states_at_the_end_are_one_error() {
    check_once!(Token, "{ /* /* a", [("Enter", "{"), ("!UnclosedState", "")]);
}

#[test]
fn a_push_past_the_limit_is_one_error_and_changes_nothing() {
    let source = "{".repeat(MAX_STATE_DEPTH + 1) + &"}".repeat(MAX_STATE_DEPTH);
    let errors =
        Token::lexer(&source).filter_map(Result::err).map(|error| (error.kind(), error.span()));
    assert_eq!(
        Vec::from_iter(errors),
        [(ErrorKind::StateOverflow, MAX_STATE_DEPTH..MAX_STATE_DEPTH + 1)]
    );
    const { assert!(MAX_STATE_DEPTH >= 65_536) };
}

#[test]
fn a_parser_changes_state_between_tokens() {
    for (count, setup) in
        [1, 3000].into_iter().flat_map(|count| common::SETUPS.map(|setup| (count, setup)))
    {
        let source = "raw a b$ c d e f ".repeat(count);
        let mut lexer = Token::lexer(&source).__with_setup(setup);
        for round in 0..count {
            assert_eq!((lexer.next(), lexer.slice()), (Some(Ok(Token::Name)), "raw"));
            if round % 2 == 0 {
                lexer.begin(TokenState::Text)
            } else {
                lexer.push_state(TokenState::Text)
            }
            assert_eq!((lexer.next(), lexer.slice()), (Some(Ok(Token::Literal)), " a b"));
            assert_eq!((lexer.next(), lexer.state()), (Some(Ok(Token::Literal)), TokenState::Text));
            if round % 2 == 0 {
                lexer.begin(TokenState::default())
            } else {
                lexer.pop_state()
            }
            assert_eq!((lexer.nth(3), lexer.slice()), (Some(Ok(Token::Name)), "f"));
        }
        lexer.pop_state();
        assert_eq!(lexer.next().unwrap().unwrap_err().kind(), ErrorKind::StrayPop);
        assert_eq!(lexer.next(), None);
    }
}

#[test]
fn a_checkpoint_holds_the_whole_stack() {
    let source = "\"${".repeat(20) + &"}\"".repeat(20);
    let mut lexer = Token::lexer(&source);
    lexer.nth(38);
    let checkpoint = lexer.checkpoint();
    let first: Vec<_> = lexer.by_ref().collect();
    assert!(first.len() == 41 && first.iter().all(Result::is_ok));
    lexer.rewind(checkpoint.clone());
    assert_eq!((lexer.state(), lexer.checkpoint()), (TokenState::Text, checkpoint));
    assert_eq!(Vec::from_iter(lexer), first);
}

#[test]
fn neighbouring_rules_each_enter_their_own_state() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(states(A, B), skip(r"\s", state(*)))]
    enum Relay {
        #[token("x", begin = A)]
        First,
        #[token("x", state(A), begin = B)]
        Second,
        #[token("x", state(B), begin = Initial)]
        Third,
    }
    check!(Relay, "xx x", [("First", "x"), ("Second", "x"), ("Third", "x")]);
}
