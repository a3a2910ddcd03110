//! Rules whose only action is a `begin`. In a long text, `Tokens` copies their tokens from a block.

use crate::check::{Checked, edit_randomly};
use fastrand::Rng;
use scanner_runtime::{Scanner, Tokens};

/// A `/` means something else in each state, so a wrong state shows in the next items.
macro_rules! grammar {
    ($($field:ty)?; $($number:ty)?; $($options:tt)*) => {
        #[derive(Scanner, Clone, Debug, PartialEq)]
        #[scanner(states(After, Inner), skip = (" +", state(*)), $($options)*)]
        #[scanner(more = ("~", state(*)), skip = (";", state(After), begin = Initial))]
        enum Token {
            #[regex(r"\p{L}+", state(Initial, After), begin = After)]
            #[regex(r"\p{L}+", state(Inner))]
            Word $(($field))?,
            #[regex("[0-9]+", state(Initial, After), begin = After)]
            Number $(($number))?,
            #[regex(r"[+.]|\.\.\.", state(Initial, After), begin = Initial)]
            #[regex("(?m)^#", state(Initial, After), begin = After)]
            #[regex("!", followed_by = "a", state(Initial, After), begin = Initial)]
            Sign,
            #[token("/", state(After), begin = Initial)]
            Divide,
            #[regex("/[a-z]*/?", begin = After)]
            Pattern,
            #[token("/", state(Inner))]
            #[token("\n", state(*))]
            Plain,
            #[token("(", state(Initial, After), push = Inner)]
            #[token(")", state(Inner), pop)]
            Bracket,
            #[token("?", state(*), |lexer| lexer.state() == TokenState::After)]
            #[token("=", state(Initial, After), |lexer| lexer.begin(TokenState::After))]
            Called,
        }
    };
}

fn check<T: Checked<Text = str>>() {
    let common = ["a ", "é ", "1 ", "+", "/", "/b/", "\n", "(a/)", "a/"];
    let rare = ["..", "...", "\n#", "#", "!a", "~", ";", "?", "=", "@", "→", "😀", "語", "256 "];
    for (seed, odds) in [(0, 20), (1, 100), (2, 1000)] {
        let rng = &mut Rng::with_seed(seed);
        let piece = |rng: &mut Rng| {
            let pieces: &[&str] = if rng.usize(..odds) == 0 { &rare } else { &common };
            rng.choice(pieces).unwrap().to_string()
        };
        // Long enough for many blocks and pages.
        let text = String::from_iter((0..70_000).map(|_| piece(rng)));
        let tokens = Tokens::<T>::new(&text);
        edit_randomly(rng, (text, tokens), 2, piece, seed);
    }
}

#[test]
fn tokens_without_fields_equal_a_fresh_scan() {
    grammar!(;;);
    impl Copy for Token {}
    check::<Token>();
}

#[test]
fn kinds_equal_a_fresh_scan_and_a_field_can_still_fail() {
    grammar!(String; u8; kind = Kind);
    check::<Kind>();
}
