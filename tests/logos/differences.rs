//! Where logos is wrong and `scanner-logos` is not. The manual lists each.

use logos::{Lexer, Logos};

#[test]
fn a_long_token_or_a_long_run_of_skips_takes_no_stack() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(skip " ", skip("-", |_| ()))]
    enum Token {
        #[regex("(ab)+")]
        Pairs,
    }
    let text = " -".repeat(500_000) + &"ab".repeat(500_000);
    let items = Vec::from_iter(Token::lexer(&text).spanned());
    assert_eq!(items, [(Ok(Token::Pairs), 1_000_000..2_000_000)]);
}

#[test]
fn all_of_a_closure_runs() {
    #[derive(Logos, Debug, PartialEq)]
    enum Token {
        #[regex("a+", |lexer| (lexer.span().len() + 1) * 3)]
        #[token("b", |_| { 4 } - 1)]
        #[token("c", |_| -> usize { 5 })]
        Weight(usize),
    }
    assert_eq!(Vec::from_iter(Token::lexer("aabc").flatten()), [9, 3, 5].map(Token::Weight));
}

#[test]
fn the_end_of_a_partial_input_is_not_the_end_of_the_input() {
    #[derive(Logos, Debug, PartialEq)]
    enum Token {
        #[regex("a$")]
        Last,
        #[regex(r"b(?-u:\b)")]
        Word,
    }
    let first = |text| Lexer::<Token>::new_partial(text).next();
    assert_eq!([first("a"), first("b"), first("b ")], [None, None, Some(Ok(Token::Word))]);
}

#[test]
fn a_bump_that_overflows_panics_and_changes_nothing() {
    #[derive(Logos)]
    enum Token {
        #[token("a")]
        A,
    }
    let mut lexer = Token::lexer("aa");
    lexer.next();
    let bump = std::panic::AssertUnwindSafe(|| lexer.bump(usize::MAX));
    assert!(std::panic::catch_unwind(bump).is_err());
    assert_eq!((lexer.span(), lexer.remainder()), (0..1, "a"));
}

/// Quadratic time would be tens of billions of steps.
#[test]
fn backing_up_and_runs_of_errors_take_linear_time() {
    #[derive(Logos, Clone, Debug, PartialEq)]
    enum Token {
        #[token("a")]
        One,
        #[regex("a*b")]
        Many,
    }
    const LENGTH: usize = 200_000;
    let text = "a".repeat(LENGTH) + &"?".repeat(LENGTH);
    for lexer in [Token::lexer(&text), Lexer::<Token>::new_partial(&text)] {
        assert_eq!(lexer.clone().filter(|item| *item == Ok(Token::One)).count(), LENGTH);
        assert_eq!(lexer.filter(Result::is_err).count(), LENGTH);
    }
}
