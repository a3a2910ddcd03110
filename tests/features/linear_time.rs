//! Inputs that make other lexers quadratic, measured in transitions rather than seconds.

use scanner_runtime::__private::{InstructionSet, Setup, count_steps};
use scanner_runtime::Scanner;

#[derive(Scanner, Debug, PartialEq)]
#[scanner(skip = "[ \n]")]
enum Token {
    #[regex("[acdé/*]")]
    One,
    #[regex("a*b|(ccccc)*b|d*b$|é*b")]
    Run,
    #[regex(r"/\*([^*]|\*+[^*/])*\*+/")]
    Comment,
    #[regex(r#""[^"]*""#)]
    Text,
}

/// Units to repeat, and how many tokens each is.
const INPUTS: [(&str, usize); 6] =
    [("a", 1), ("/* ", 2), ("c", 1), ("d", 1), ("é", 1), ("/* aaaa", 6)];
const STEPS_PER_BYTE: u64 = 120;

#[track_caller]
fn assert_linear(unit: &str, work: impl Fn(usize)) {
    let [small, large] = [3000, 30_000].map(|count| count_steps(|| work(count)));
    assert!(small >= 3000, "{unit:?}: the steps are not being counted");
    assert!(large <= 12 * small, "{unit:?}: {small} steps, then {large} for ten times as much");
    assert!(large <= STEPS_PER_BYTE * 30_000 * unit.len() as u64, "{unit:?}: {large} steps");
}

#[test]
fn backing_up_is_linear() {
    for (unit, tokens) in INPUTS {
        for setup in [Setup::DEFAULT, Setup::TOKEN, Setup::blocks(InstructionSet::Avx512)] {
            assert_linear(unit, |count| {
                let source = unit.repeat(count);
                let mut lexer = Token::lexer(&source).__with_setup(setup);
                assert_eq!(
                    lexer.by_ref().filter(|item| *item == Ok(Token::One)).count(),
                    tokens * count
                );
            });
        }
    }
}

#[test]
fn a_stream_in_small_pieces_is_linear() {
    let long_tokens = [
        ("\"", "x", "\""),
        ("", "@", ""),
        ("", "a", "b"),
        ("", "a", ""),
        ("", "/* ", ""),
        ("", " ", ""),
    ];
    for (open, unit, close) in long_tokens {
        assert_linear(unit, |count| {
            let source = format!("{open}{}{close}a", unit.repeat(count));
            let (mut feeder, mut end) = (Token::feeder(), 0);
            for piece in source.as_bytes().chunks(2).map(Some).chain([None]) {
                match piece {
                    Some(piece) => feeder.feed(piece),
                    None => feeder.finish(),
                }
                while let Some((_, place)) = feeder.next_token() {
                    end = place.span().end;
                }
            }
            assert_eq!(end, source.len() as u64);
        });
    }
}

#[test]
fn a_parser_that_rewinds_at_every_token_does_not_rescan_blocks() {
    assert_linear("* ", |count| {
        let source = "* ".repeat(count);
        let mut lexer = Token::lexer(&source);
        for _ in 0..count {
            let checkpoint = lexer.checkpoint();
            lexer.nth(2);
            lexer.rewind(checkpoint);
            assert_eq!(lexer.next(), Some(Ok(Token::One)));
        }
    });
}

#[test]
fn rewinding_over_doomed_text_is_linear() {
    for stride in [1, 60] {
        assert_linear("a /*cd ", |count| {
            let source = "a /*cd ".repeat(count / 4) + &" ".repeat(count);
            let mut lexer = Token::lexer(&source);
            loop {
                let start = lexer.checkpoint();
                lexer.nth(stride);
                lexer.rewind(start);
                if lexer.nth(stride - 1).is_none() {
                    break;
                }
            }
        });
    }
}

#[test]
fn visiting_doomed_text_backwards_is_about_linear() {
    assert_linear("/* ", |count| {
        let source = "/* ".repeat(count);
        let mut lexer = Token::lexer(&source);
        let checkpoints = std::iter::from_fn(|| lexer.nth(19).map(|_| lexer.checkpoint()));
        let checkpoints: Vec<_> = checkpoints.collect();
        let mut lexer = Token::lexer(&source);
        for checkpoint in checkpoints.iter().rev() {
            lexer.rewind(checkpoint);
            lexer.nth(19);
        }
    });
}

#[test]
fn peeking_by_clone_is_linear() {
    for unit in ["a", "/* "] {
        assert_linear(unit, |count| {
            let source = unit.repeat(count);
            let mut lexer = Token::lexer(&source);
            loop {
                let peeked = lexer.clone().next();
                assert_eq!(peeked, lexer.next());
                if peeked.is_none() {
                    break;
                }
            }
        });
    }
}

#[test]
fn morphing_at_every_token_is_linear() {
    #[derive(Scanner)]
    enum Other {
        #[regex("a|a*c")]
        Any,
    }
    assert_linear("a", |count| {
        let source = "a".repeat(count);
        let mut lexer = Token::lexer(&source);
        while lexer.next().is_some() {
            let mut other = lexer.morph::<Other>();
            assert!(other.next().is_some_and(|item| item.is_ok()));
            lexer = other.morph();
        }
    });
}

#[test]
fn trailing_context_is_linear_if_it_is_bounded() {
    #[derive(Scanner, Debug, PartialEq)]
    enum Context {
        #[regex("a{1,2}", followed_by = "(aa){0,3}")]
        Bounded,
        #[token("b", followed_by = "(bb)*")]
        Unbounded,
    }
    let scan =
        |unit: &str, count| assert!(Context::lexer(&unit.repeat(count)).all(|item| item.is_ok()));
    assert_linear("a", |count| scan("a", count));
    // The manual says that this is quadratic, and it must be no worse.
    assert!(count_steps(|| scan("b", 1000)) <= 2 * 1000 * 1000);
}

#[test]
fn lanes_learn_to_start_inside_comments_and_strings() {
    let comment = format!("/*\n{} */\n", " * a c d\n".repeat(100));
    for unit in [comment + "a c d\n", "\"a c d a c\" a\n".into()] {
        let source = unit.repeat(1_000_000 / unit.len());
        let lexer = Token::lexer(&source).__with_setup(Setup::blocks(InstructionSet::Portable));
        let steps = count_steps(|| lexer.for_each(drop)) as f64 / source.len() as f64;
        assert!(steps < 1.15, "{steps} steps for each byte of {unit:?}");
    }
}

#[test]
fn a_callback_that_waits_in_a_stream_is_linear() {
    #[derive(Scanner, Debug, PartialEq)]
    enum Waiting {
        #[regex("[a-z]")]
        Letter,
        #[regex(r#""([^"\\]|\\.)*""#)]
        Text,
        #[token("@", |lexer| lexer.next() == Some(Ok(Waiting::Text)))]
        OneLongToken,
        #[token("#", |lexer| lexer.any(|item| item == Ok(Waiting::Text)))]
        ManyTokens,
        #[token("<", |lexer| {
            while lexer.bump_through("n") && !lexer.slice().ends_with("zn") {}
        })]
        ManySearches,
    }
    for (head, unit, tail) in [("@\"", r"ab\n", "\""), ("#", "abcd", "\"\""), ("<", "abcn", "zn")] {
        let [small, large] = [20_000, 200_000].map(|count| {
            let (source, mut feeder) =
                ([head, &unit.repeat(count), tail].concat(), Waiting::feeder());
            count_steps(|| {
                for packet in source.as_bytes().chunks(1460) {
                    assert!(feeder.next_token().is_none());
                    feeder.feed(packet);
                }
                feeder.finish();
                let (item, place) = feeder.next_token().unwrap();
                assert_eq!((item.is_ok(), place.span().end), (true, source.len() as u64));
            })
        });
        assert!(large <= 12 * small, "{head}: {small} steps, then {large} for ten times as much");
    }
}
