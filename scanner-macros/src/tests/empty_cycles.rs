//! The check for cycles of rules that consume nothing, against running the rules.

use super::errors;
use fastrand::Rng;

const STATES: [&str; 3] = ["Initial", "A", "B"];
const TEXTS: [&str; 6] = ["a", "b", "aa", "ab", "ba", "aab"];

#[derive(Clone, Copy, Debug)]
enum Effect {
    Consume,
    Begin(usize),
    Push(usize),
    Pop,
}

/// The rules of each state.
type Rules = [Vec<(&'static str, Effect)>; 3];

fn random_rules(rng: &mut Rng) -> Rules {
    [0, 1, 2].map(|state| {
        let texts = rng.choose_multiple(TEXTS, 2);
        let effect = |rng: &mut Rng| match (rng.u8(..4), (state + rng.usize(1..3)) % 3) {
            (0, _) => Effect::Consume,
            (1, other) => Effect::Begin(other),
            (2, other) => Effect::Push(other),
            _ => Effect::Pop,
        };
        texts.into_iter().map(|text| (text, effect(rng))).collect()
    })
}

fn goes_round(rules: &Rules, mut state: usize, input: &str) -> bool {
    let mut stack = Vec::new();
    for _ in 0..100 {
        let matches = rules[state].iter().filter(|(text, _)| input.starts_with(text));
        state = match matches.max_by_key(|(text, _)| text.len()) {
            None | Some((_, Effect::Consume)) => return false,
            Some(&(_, Effect::Begin(next))) => next,
            Some(&(_, Effect::Push(next))) => {
                stack.push(state);
                next
            }
            Some((_, Effect::Pop)) if stack.is_empty() => return false,
            Some((_, Effect::Pop)) => stack.pop().unwrap(),
        };
    }
    true
}

#[test]
fn a_grammar_is_refused_just_if_it_can_go_round() {
    let mut refusals = 0;
    for seed in 0..300 {
        let rules = random_rules(&mut Rng::with_seed(seed));
        let mut variant = String::new();
        for (state, rules) in STATES.iter().zip(&rules) {
            for &(text, effect) in rules {
                let arguments = match effect {
                    Effect::Consume => String::new(),
                    Effect::Begin(next) => format!("consume = false, begin = {}", STATES[next]),
                    Effect::Push(next) => format!("consume = false, push = {}", STATES[next]),
                    Effect::Pop => "consume = false, pop".to_owned(),
                };
                variant += &format!("#[token({text:?}, state({state}), {arguments})]");
            }
        }
        let errors = errors("states(A, B)", &(variant + "Any"));
        let expected = (0..3).any(|state| TEXTS.iter().any(|text| goes_round(&rules, state, text)));
        assert_eq!(errors.len(), usize::from(expected), "{rules:?}: {errors:?}");
        assert!(errors.iter().all(|error| error.contains("go round for ever")));
        refusals += errors.len();
    }
    assert!((30..270).contains(&refusals), "{refusals} grammars were refused");
}
