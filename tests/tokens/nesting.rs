//! Deep stacks of states must not be gone through at each page or line.

use crate::check::assert_fresh;
use scanner_runtime::__private::count_steps;
use scanner_runtime::{Scanner, Tokens};
use std::hash::{Hash, Hasher};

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

#[test]
fn an_edit_under_a_deep_stack_costs_a_few_scans_at_most() {
    // The stacks differ at the bottom or in the middle, or are equal but built apart.
    for (at, brackets) in [(0, ["[", "("]), (DEPTH / 2, ["[", "("]), (0, ["(", "("])] {
        let line = "a".repeat(299) + "^";
        let mut text = "(".repeat(DEPTH) + &line.repeat(DEPTH / 100) + &")".repeat(DEPTH);
        let scan = text.len() as u64 + count_steps(|| _ = Tokens::<Token>::new(&text));
        let (mut tokens, mut brackets) = (Tokens::<Token>::new(&text), brackets.iter().cycle());
        for _ in 0..4 {
            text.replace_range(at..at + 1, brackets.next().unwrap());
            let edit = count_steps(|| _ = tokens.edit(&text, at..at + 1, 1));
            assert!(edit < 12 * scan, "{edit} steps against {scan}, at {at}");
        }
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
    /// Counts what it is given. Equality compares the same values that hashing writes.
    struct Counter(usize);
    impl Hasher for Counter {
        fn write(&mut self, bytes: &[u8]) {
            self.0 += bytes.len();
        }

        fn finish(&self) -> u64 {
            self.0 as u64
        }
    }
    let [shallow, deep] = [100, DEPTH].map(|depth| {
        let [one, same, other] = ["(", "(", "["].map(|first| states_after(first, depth));
        assert!(one.clone() == same && one != other);
        let mut counter = Counter(0);
        one.hash(&mut counter);
        counter.finish()
    });
    assert_eq!(deep, shallow);
}
