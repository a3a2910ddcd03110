//! `Peeking`: tests for kinds, errors, look-ahead and the ways back.

use fastrand::Rng;
use scanner_runtime::{ErrorKind, Lexer, Peeking, Scanner};

/// The extras count the calls of `Name`'s callback.
#[derive(Scanner, Clone, Debug, PartialEq)]
#[scanner(skip = r"\s+", kind = Kind, states(Raw), extras = usize)]
#[scanner(skip = ("<", push = Raw), skip = (">", state(*), pop))]
enum Token<'s> {
    #[token("(", state(*), push = Initial)]
    Open,
    #[token(")", pop)]
    Close,
    #[token(",")]
    Comma,
    #[regex("[a-z]+", |lexer| { lexer.extras += 1; lexer.slice() })]
    #[scanner(label = "a name")]
    Name(&'s str),
    #[regex("[0-9]+")]
    Digits(&'s str),
    #[regex("[^>(]+", state(Raw))]
    Text,
    #[eof]
    End,
}

fn peeking(text: &str) -> Peeking<'_, Token<'_>> {
    Token::lexer(text).peeking()
}

#[test]
fn an_error_lists_all_that_was_tried_at_its_place() {
    let mut tokens = peeking("1 ab");
    assert!(!tokens.at(Kind::Open) && tokens.at(Kind::Digits | Kind::Text));
    assert_eq!(tokens.expect(Kind::Digits), Ok(Token::Digits("1")));
    assert_eq!((tokens.eat(Kind::Comma), tokens.at(Kind::End)), (None, false));
    let error = tokens.expect(Kind::Close).unwrap_err();
    assert_eq!(error.to_string(), "expected `)`, `,` or end of input, found a name");
    assert_eq!((error.span(), error.found(), error.lexer_error()), (2..4, Some(Kind::Name), None));
    assert_eq!(error.expected(), Kind::Close | Kind::Comma | Kind::End);
    assert_eq!((tokens.span(), tokens.peek_location().column), (0..1, 3));

    assert_eq!(tokens.eat(Kind::Name), Some(Token::Name("ab")));
    // First the `#[eof]` token is found, and then nothing.
    for found in [Some(Kind::End), None] {
        let error = tokens.expect(Kind::Open).unwrap_err();
        assert_eq!((error.span(), error.found()), (4..4, found));
        let error: Box<dyn std::error::Error + Send + Sync> = error.into();
        assert_eq!(error.to_string(), "expected `(`, found end of input");
        assert_eq!(tokens.next_or_eof(), Ok(Token::End));
    }
}

#[test]
fn the_lexers_error_is_given_and_left_in_place() {
    let mut tokens = peeking(" @@,");
    tokens.peek_nth(1);
    let error = tokens.expect(Kind::Comma).unwrap_err();
    assert_eq!((error.span(), error.found()), (1..3, None));
    assert_eq!(error.lexer_error(), tokens.next().unwrap().err().as_ref());
    assert_eq!(String::from(error), "unexpected character");
}

#[test]
fn what_was_tried_belongs_to_its_place() {
    let mut tokens = peeking("a b");
    let start = tokens.checkpoint();
    tokens.at(Kind::Open);
    tokens.rewind(&start);
    assert_eq!(tokens.expect(Kind::Close).unwrap_err().expected(), Kind::Open | Kind::Close);
    tokens.next();
    tokens.at(Kind::Comma);
    tokens.rewind(start);
    assert_eq!(tokens.expect(Kind::Close).unwrap_err().expected(), Kind::Open | Kind::Close);
}

#[test]
fn skipping_passes_errors_and_stops_before_the_end() {
    let mut tokens = peeking("a @ 1, (b");
    for _ in 0..2 {
        tokens.skip_until(Kind::Comma | Kind::Close);
        assert_eq!((tokens.slice(), tokens.peek_span()), ("1", 5..6));
    }
    assert_eq!(tokens.expect(Kind::Open).unwrap_err().expected(), Kind::Open.into());
    tokens.skip_until(Kind::Close);
    assert_eq!(tokens.next(), Some(Ok(Token::End)));
    tokens.skip_until(Kind::Close);
    assert_eq!(tokens.next(), None);
}

#[test]
fn callbacks_run_once_unless_their_text_is_scanned_again() {
    let mut tokens = peeking("a b c d");
    assert_eq!(tokens.peek_nth(2), Some(&Ok(Token::Name("c"))));
    assert_eq!((tokens.next(), *tokens.extras()), (Some(Ok(Token::Name("a"))), 3));
    assert_eq!(tokens.peek_nth(usize::MAX - 1), None);
    assert_eq!((tokens.peek_nth(3).cloned(), *tokens.extras()), (Some(Ok(Token::End)), 4));

    let mut lexer = tokens.into_lexer();
    assert_eq!((lexer.slice(), lexer.extras), ("a", 4));
    assert_eq!((lexer.next(), lexer.extras), (Some(Ok(Token::Name("b"))), 5));
}

#[test]
fn a_change_of_state_applies_to_what_was_peeked() {
    let mut tokens = peeking("a, b>,");
    tokens.next();
    assert!(tokens.at(Kind::Comma));
    tokens.push_state(TokenState::Raw);
    assert_eq!((tokens.eat(Kind::Text), tokens.slice()), (Some(Token::Text), ", b"));
    assert!(tokens.at(Kind::Comma));
    assert_eq!((tokens.state(), tokens.source()), (TokenState::Raw, "a, b>,"));

    let mut tokens = peeking("a");
    tokens.pop_state();
    tokens.peek_nth(1);
    assert_eq!(tokens.into_lexer().next().unwrap().unwrap_err().kind(), ErrorKind::StrayPop);
}

/// The plain lexer is the oracle, and looks ahead by cloning.
fn step<'s>(rng: &mut Rng, tokens: &mut Peeking<'s, Token<'s>>, lexer: &mut Lexer<'s, Token<'s>>) {
    let state = [TokenState::Initial, TokenState::Raw][usize::from(rng.u8(..4) == 0)];
    match rng.u8(..40) {
        0 => _ = (tokens.begin(state), lexer.begin(state)),
        1 => _ = (tokens.push_state(state), lexer.push_state(state)),
        2 => _ = (tokens.pop_state(), lexer.pop_state()),
        3 => *tokens = tokens.clone().into_lexer().peeking(),
        4..14 => {
            let n = rng.usize(..6);
            assert_eq!(tokens.peek_nth(n), lexer.clone().nth(n).as_ref());
        }
        14..22 => {
            let mut ahead = lexer.clone();
            assert_eq!(tokens.peek(), ahead.next().as_ref());
            assert_eq!(tokens.peek_span(), ahead.span());
        }
        _ => assert_eq!(tokens.next(), lexer.next()),
    }
}

#[test]
fn peeking_cannot_be_observed() {
    const PARTS: [&str; 12] = ["(", ")", ",", ",", "1", "1", "ab", " ", "\n", "é", "<", ">"];
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        // Some texts have a deep stack of states, and one is long enough for blocks.
        let mut text = "(".repeat([0, 0, 0, 70][rng.usize(..4)]);
        let length = if seed == 0 { 50_000 } else { rng.usize(..60) };
        text.extend((0..length).map(|_| PARTS[rng.usize(..PARTS.len())]));
        let (mut tokens, mut lexer) = (peeking(&text), Token::lexer(&text));
        let mut saved = lexer.checkpoint();
        for _ in 0..2 * text.len() + 10 {
            step(rng, &mut tokens, &mut lexer);
            assert_eq!((tokens.slice(), tokens.state()), (lexer.slice(), lexer.state()));
            assert_eq!(tokens.span(), lexer.span());
            assert!(seed == 0 || tokens.location() == lexer.location());
            assert_eq!(tokens.checkpoint(), lexer.checkpoint(), "seed {seed}");
            match rng.u8(..30) {
                0 => _ = (tokens.rewind(&saved), lexer.rewind(&saved)),
                1..5 => saved = tokens.checkpoint(),
                _ => {}
            }
        }
    }
}
