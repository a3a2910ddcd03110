//! Long strings and comments, which an optimised build passes with the widest vectors.

use crate::common::{SETUPS, scan};
use fastrand::Rng;
use scanner_runtime::__private::Setup;
use scanner_runtime::Scanner;

#[derive(Scanner, Debug)]
#[scanner(skip = r"[ \n]+|--.*|/\*([^*]|\*+[^*/])*\*+/")]
enum Token {
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\n]|\\u[0-9]{2})*""#)]
    Escaped,
    #[regex("'([^']|'')*'")]
    Doubled,
    #[regex(r"<(\w|\s|%\w)*>")]
    Words,
    #[regex(r"[/*\w]")]
    Other,
}

#[test]
fn every_walk_agrees_with_the_matcher() {
    const OPENERS: [&str; 5] = ["\"", "'", "<", "/*", "--"];
    const PAIRS: [&str; 11] =
        [r"\n", r"\\", "\\\"", r"\u12", "''", "* ", "**", "%é", "%a", "é", "語"];
    const ENDS: [&str; 9] = ["\"", "'", ">", "*/", "\n", r"\q", "\u{2014}", "%", ""];
    let mut longest = 0;
    for seed in 0..600 {
        let (mut rng, mut text) = (Rng::with_seed(seed), String::new());
        for _ in 0..3 {
            text += rng.choice(OPENERS).unwrap();
            let pairs = [(); 2].map(|()| rng.choice(PAIRS).unwrap());
            for _ in 0..rng.usize(..12) {
                text += &"a".repeat(rng.usize(..130) >> (6 * rng.usize(..2)));
                text += rng.choice(pairs).unwrap();
            }
            text += rng.choice(ENDS).unwrap();
        }
        let expected = scan::<Token>(&text, Setup::MATCHER);
        let tokens = expected.iter().filter(|(name, _)| !name.starts_with('!'));
        longest = tokens.map(|(_, span)| span.len()).fold(longest, usize::max);
        for setup in SETUPS {
            assert_eq!(scan::<Token>(&text, setup), expected, "{setup:?} on {text:?}");
        }
    }
    assert!(longest > 500, "{longest}");
}
