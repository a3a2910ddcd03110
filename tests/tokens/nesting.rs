//! Deep stacks of states must not be gone through at each page or line.

use crate::check::assert_fresh;
use scanner_runtime::{Scanner, Tokens};
use std::hint::black_box;
use std::time::{Duration, Instant};

#[derive(Scanner, Clone, Copy, Debug, PartialEq)]
#[scanner(states(Round, Square))]
enum Token {
    #[token("(", state(*), push = Round)]
    #[token("[", state(*), push = Square)]
    Open,
    #[token(")", state(*), pop)]
    Close,
    #[token("a", state(*))]
    #[token("^", state(*), |lexer| lexer.span().start > 0)]
    Letter,
}

const DEPTH: usize = 60_000;

/// The least of a few times, since other tests share the machine.
fn time(mut work: impl FnMut()) -> Duration {
    let times = (0..4).map(|_| {
        let start = Instant::now();
        work();
        start.elapsed()
    });
    times.min().unwrap()
}

#[test]
fn an_edit_under_a_deep_stack_costs_a_few_scans_at_most() {
    // The stacks differ at the bottom or in the middle, or are equal but built apart.
    for (at, brackets) in [(0, ["[", "("]), (DEPTH / 2, ["[", "("]), (0, ["(", "("])] {
        let line = "a".repeat(299) + "^";
        let mut text = "(".repeat(DEPTH) + &line.repeat(DEPTH / 100) + &")".repeat(DEPTH);
        let scan = time(|| _ = black_box(Tokens::<Token>::new(&text)));
        let (mut tokens, mut brackets) = (Tokens::<Token>::new(&text), brackets.iter().cycle());
        let edit = time(|| {
            text.replace_range(at..at + 1, brackets.next().unwrap());
            tokens.edit(&text, at..at + 1, 1);
        });
        assert!(edit < 12 * scan, "{edit:?} against {scan:?}, at {at}");
        assert_fresh(&tokens, &text, at);
    }
}

#[test]
fn states_are_cloned_and_compared_as_quickly_at_any_depth() {
    let states_after = |first: &str, depth| {
        let text = first.to_owned() + &"(".repeat(depth);
        let mut lexer = Token::lexer(&text);
        lexer.nth(depth);
        lexer.states()
    };
    let [shallow, deep] = [100, DEPTH].map(|depth| {
        let [one, same, other] = ["(", "(", "["].map(|first| states_after(first, depth));
        time(|| assert!((0..5000).all(|_| black_box(one.clone()) == same && one != other)))
    });
    assert!(deep < 20 * shallow, "{deep:?} against {shallow:?}");
}
