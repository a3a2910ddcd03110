//! Random callbacks. Each capital letter of a token is a move, so a random text writes them.

use crate::check::{assert_fresh, panic_if_due};
use crate::features::check;
use crate::panic_of;
use fastrand::Rng;
use scanner_runtime::{Error, ErrorKind, Lexer, Scanner, Span, Tokens};

const MOVES: &str = "BTCMNELOXP";

#[derive(Clone, Debug, PartialEq)]
struct Mistake(ErrorKind, Span);

impl From<Error> for Mistake {
    fn from(error: Error) -> Self {
        Self(error.kind(), error.span())
    }
}

macro_rules! grammar {
    ($name:ident, $state:ident, $($options:tt)*) => {
        #[derive(Scanner, Clone, Copy, Debug, PartialEq)]
        #[scanner(states(Open), skip = ("[ \r\n]", state(*)), $($options)*)]
        #[scanner(reject_eof("still open", state(Open)))]
        enum $name {
            #[regex("[aé]", state(*))]
            Letter,
            #[regex("[A-Z]+;", state(*), |lexer| run(lexer, $state::Open, [$name::Even, $name::Odd]))]
            Even,
            Odd,
            #[eof]
            End,
        }
    };
}

grammar!(Plain, PlainState, error = Error);
grammar!(
    Bumping,
    BumpingState,
    error(Mistake, |error, lexer| {
        lexer.bump(1);
        error.into()
    })
);
grammar!(
    Truncating,
    TruncatingState,
    error(Mistake, |error, lexer| {
        lexer.truncate(1);
        error.into()
    })
);

/// What the lexers morph into and back from.
#[derive(Scanner)]
enum Characters {
    #[regex("(?s).")]
    Any,
}

/// Makes the moves that the token spells. Its variant depends on all that they have seen.
fn run<'s, T>(lexer: &mut Lexer<'s, T>, open: T::State, [even, odd]: [T; 2]) -> Result<T, T::Error>
where
    T: Scanner<'s, Source = str, Extras = ()>,
{
    let (mut seen, mut last) = (0, Ok(()));
    for letter in lexer.slice().chars() {
        match letter {
            'B' => lexer.bump(2),
            'T' => lexer.truncate(1),
            'C' => {
                let mut clone = lexer.clone();
                clone.bump(1);
                *lexer = clone;
            }
            'M' => {
                let mut other = lexer.clone().morph::<Characters>();
                seen += other.by_ref().take(3).count();
                *lexer = other.morph();
            }
            'N' => last = lexer.next().transpose().map(drop),
            // Up to the end, with its error and its token. Only near it, or the calls would nest deeply.
            'E' if lexer.remainder().len() < 40 => {
                lexer.by_ref().take(40).for_each(|item| last = item.map(drop))
            }
            'L' => seen += lexer.location().line + lexer.location().column,
            'O' => lexer.push_state(open),
            'X' => lexer.pop_state(),
            'P' => panic_if_due(),
            _ => {}
        }
    }
    last.map(|()| if (seen + lexer.slice().len()).is_multiple_of(2) { even } else { odd })
}

fn random_callbacks(rng: &mut Rng) -> Vec<String> {
    let callback = |rng: &mut Rng| {
        let length = rng.usize(1..4);
        String::from_iter((0..length).map(|_| MOVES.as_bytes()[rng.usize(..MOVES.len())] as char))
    };
    Vec::from_iter((0..6).map(|_| callback(rng) + ";"))
}

#[test]
fn random_callbacks_in_long_texts() {
    let rng = &mut Rng::with_seed(0);
    let common = ["a", "é", " ", "\r\n", "a"];
    for check in [check::<Plain>, check::<Bumping>, check::<Truncating>] {
        let callbacks = random_callbacks(rng);
        let mut rare = vec!["NL;", "P;", "@@", "\r", "\n"];
        rare.extend(callbacks.iter().map(String::as_str));
        check(&common, &rare);
    }
}

/// Each text is typed a character at a time, so that every callback meets the end.
#[test]
fn random_callbacks_at_the_end_of_the_text() {
    fn type_in<T: crate::check::Checked<Text = str>>(text: &str) {
        let mut tokens = Tokens::<T>::new("");
        for (at, character) in text.char_indices() {
            let typed = &text[..at + character.len_utf8()];
            tokens.edit(typed, at..at, character.len_utf8());
            assert_fresh(&tokens, typed, typed);
            assert_fresh(&Tokens::<T>::new(typed), typed, typed);
        }
    }
    let rng = &mut Rng::with_seed(0);
    for _ in 0..500 {
        let mut pieces = random_callbacks(rng);
        pieces.extend(["a", "é", "\r\n", "@@", "ON;", "OE;"].map(String::from));
        let text = String::from_iter((0..4).map(|_| rng.choice(&pieces).unwrap().as_str()));
        type_in::<Plain>(&text);
        type_in::<Bumping>(&text);
        type_in::<Truncating>(&text);
    }
}

#[test]
fn a_callback_that_makes_its_lexer_a_piece_is_refused() {
    #[derive(Scanner, Clone, Copy)]
    enum Token {
        #[token("a", |lexer| *lexer = lexer.clone().resume(lexer.states()))]
        Letter,
    }
    let message = panic_of(|| _ = Tokens::<Token>::new("a"));
    assert!(message.contains("applied `resume` or `starting_at`"), "{message}");
}
