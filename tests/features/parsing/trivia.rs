//! `with_trivia` and `trivia`.

use fastrand::Rng;
use scanner_runtime::{Lexer, Peeking, Scanner, Span};
use std::panic::{AssertUnwindSafe, catch_unwind};

#[derive(Scanner, Clone, Debug, PartialEq)]
#[scanner(skip = (" +", state(*)), kind = Kind, states(Raw))]
enum Token<'s> {
    #[regex("[a-z]", state(*))]
    Name,
    #[regex("#[0-9]*")]
    Comment(&'s str),
    #[token("\n", state(*))]
    Newline,
    #[regex("[#0-9]", state(Raw))]
    Sign,
    #[token("!", |_| -> bool { panic!("a callback fails") })]
    Panic,
}

const TRIVIA: KindSet = KindSet::of(&[Kind::Comment, Kind::Newline]);

fn peeking(text: &str) -> Peeking<'_, Token<'_>> {
    Token::lexer(text).peeking().with_trivia(TRIVIA)
}

fn spans<'s>(tokens: &mut Peeking<'s, Token<'s>>) -> Vec<(usize, usize)> {
    tokens.trivia().map(|(_, span)| (span.start, span.end)).collect()
}

#[test]
fn every_method_passes_over_trivia() {
    let mut tokens = peeking("#1 a #2\nb #3");
    assert!(!tokens.at(Kind::Comment));
    assert_eq!((tokens.peek_span(), tokens.span()), (3..4, 0..0));
    assert_eq!(tokens.expect(Kind::Name), Ok(Token::Name));
    assert!(tokens.trivia().eq([(&Token::Comment("#2"), 5..7), (&Token::Newline, 7..8)]));
    assert_eq!((tokens.slice(), tokens.peek_location().to_string()), ("a", "2:1".into()));
    assert_eq!(tokens.clone().into_lexer().next(), Some(Ok(Token::Comment("#2"))));
    tokens.skip_until(Kind::Comment);
    assert_eq!((tokens.next(), spans(&mut tokens)), (None, vec![(10, 12)]));
}

#[test]
fn kinds_can_be_hidden_late_and_in_steps() {
    let mut tokens = Token::lexer("#1\na").peeking();
    assert_eq!(spans(&mut tokens), []);
    let mut tokens = tokens.with_trivia(Kind::Comment);
    assert_eq!(tokens.peek(), Some(&Ok(Token::Newline)));
    assert_eq!(spans(&mut tokens.with_trivia(Kind::Newline)), [(0, 2), (2, 3)]);
}

#[test]
fn the_eof_token_has_the_last_trivia() {
    #[derive(Scanner, Debug, PartialEq)]
    #[scanner(kind = Sort)]
    enum Ended {
        #[token("#")]
        Comment,
        #[eof]
        End,
    }
    let mut tokens = Ended::lexer("##").peeking().with_trivia(Sort::Comment);
    assert_eq!(tokens.peek_nth(1), None);
    assert_eq!(tokens.trivia().len(), 2);
    assert_eq!(tokens.next(), Some(Ok(Ended::End)));
    assert_eq!(tokens.trivia().len(), 0);
}

#[test]
fn trivia_outlasts_a_panic_while_peeking() {
    let mut tokens = peeking("#1!#2a#3!#4b");
    assert!(catch_unwind(AssertUnwindSafe(|| _ = tokens.peek())).is_err());
    assert!(catch_unwind(AssertUnwindSafe(|| _ = tokens.peek_nth(1))).is_err());
    assert_eq!(spans(&mut tokens), [(0, 2), (3, 5)]);
    tokens.next();
    assert_eq!(spans(&mut tokens), [(6, 8), (9, 11)]);
}

type Item<'s> = Option<Result<Token<'s>, scanner_runtime::Error>>;

/// The trivia and the item that come next, from a plain lexer.
fn step<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> (Vec<(Token<'s>, Span)>, Item<'s>) {
    let mut hidden = Vec::new();
    loop {
        match lexer.next() {
            Some(Ok(token)) if TRIVIA.contains(token.kind()) => hidden.push((token, lexer.span())),
            item => return (hidden, item),
        }
    }
}

#[test]
fn random_calls_agree_with_a_plain_lexer() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        let text = String::from_iter(
            (0..rng.usize(..60)).flat_map(|_| rng.choice(*b"ab##1\n ?")).map(char::from),
        );
        let (mut tokens, mut lexer) = (peeking(&text), Token::lexer(&text));
        let mut saved = (tokens.checkpoint(), lexer.clone());
        for _ in 0..100 {
            let mut ahead = lexer.clone();
            match rng.u8(..12) {
                0 => saved = (tokens.checkpoint(), lexer.clone()),
                1 => {
                    tokens.rewind(&saved.0);
                    lexer = saved.1.clone();
                }
                2 => {
                    let state = if rng.bool() { TokenState::Raw } else { TokenState::Initial };
                    tokens.begin(state);
                    lexer.begin(state);
                }
                3 => tokens = tokens.clone(),
                4 | 5 => {
                    let n = rng.usize(..6);
                    let expected = (0..=n).map(|_| step(&mut ahead).1).last().flatten();
                    assert_eq!(tokens.peek_nth(n), expected.as_ref(), "{text:?}");
                }
                6..9 => {
                    let actual = tokens.trivia().map(|(token, span)| (token.clone(), span));
                    assert_eq!(Vec::from_iter(actual), step(&mut ahead).0, "{text:?}");
                }
                _ if step(&mut ahead).1.is_none() => assert_eq!(tokens.peek(), None),
                _ => assert_eq!(tokens.next(), step(&mut lexer).1, "{text:?}"),
            }
            assert_eq!((tokens.span(), tokens.state()), (lexer.span(), lexer.state()));
        }
    }
}
