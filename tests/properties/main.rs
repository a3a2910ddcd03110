//! Seeded random grammars and inputs against independent oracles.
//!
//! `SCANNER_ROUNDS=50 cargo test --release --test properties` runs fifty times as many.

mod direct;
mod dynamic;
mod grammar;
mod groups;
mod languages;
mod naive;
mod regex_oracle;
mod scan;
mod tokens;

use dynamic::automata::{Finding, Unit};
use dynamic::{Compiled, Dynamic, install};
use fastrand::Rng;
use grammar::{CHARACTERS, Effect, Features, Grammar, Rule, pick};
use naive::Naive;
use regex_automata::{Anchored, Input, meta::Regex};
use regex_oracle::Oracle;
use scan::{SETUPS, assert_same, items};
use scanner_runtime::__private::{Setup, count_steps};
use scanner_runtime::Scanner;

/// Two long blocks, some short ones and a tail.
const LONG: usize = 21_000;
/// Enough for what one block learns about seams to be tried on several more.
const VERY_LONG: usize = 64_000;

fn seeds(count: u64) -> impl Iterator<Item = (u64, Rng)> {
    let rounds = std::env::var("SCANNER_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    (0..count * rounds).map(|seed| (seed, Rng::with_seed(seed)))
}

/// Calls `check` for `count` grammars. It says whether it reached a verdict, as most must.
fn for_grammars(
    count: u64,
    features: Features,
    mut check: impl FnMut(u64, &mut Rng, &Compiled) -> bool,
) {
    let (mut tried, mut decided) = (0, 0);
    for (seed, mut rng) in seeds(count) {
        tried += 1;
        if let Some(compiled) = install(Grammar::random(&mut rng, features)) {
            decided += usize::from(check(seed, &mut rng, compiled));
        }
    }
    assert!(2 * decided > tried, "only {decided} of {tried} grammars were checked");
}

/// The matcher's items, once every other walk is seen to give the same.
fn scan_with_every_walk(seed: u64, grammar: &Grammar, input: &str) -> Vec<scan::Item> {
    let expected = scan::slice(grammar.unit, input.as_bytes(), Setup::MATCHER);
    for setup in SETUPS.into_iter().take(if input.len() > 1000 { usize::MAX } else { 1 }) {
        let actual = scan::slice(grammar.unit, input.as_bytes(), setup);
        assert_same(&actual, &expected, (seed, setup, grammar, input));
    }
    items(&expected)
}

#[test]
fn every_walk_agrees_with_regex_automata() {
    for_grammars(60, Features::Plain, |seed, rng, Compiled { grammar, .. }| {
        let mut oracle = Oracle::new(grammar);
        for length in [0, 1, 5, 20, 63, 200, 2400, if seed % 3 == 0 { VERY_LONG } else { LONG }] {
            let input = grammar.input(rng, length);
            let actual = scan_with_every_walk(seed, grammar, &input);
            assert_same(&actual, &oracle.scan(&input), (seed, grammar, &input));
        }
        true
    });
}

#[test]
fn every_feature_agrees_with_the_naive_matcher() {
    for_grammars(400, Features::All, |seed, rng, Compiled { grammar, .. }| {
        let naive = Naive::new(grammar);
        let lengths =
            [1, 2, 4, 8, 15, 30, 60, 120].into_iter().chain((seed % 8 == 0).then_some(2500));
        let verdicts = lengths.filter_map(|length| {
            let input = grammar.input(rng, length);
            let actual = scan_with_every_walk(seed, grammar, &input);
            assert_same(&actual, &naive.scan(&input, &actual)?, (seed, grammar, &input));
            Some(())
        });
        verdicts.count() >= 8
    });
}

#[test]
fn walks_agree_on_every_feature_across_blocks() {
    for_grammars(60, Features::All, |seed, rng, Compiled { grammar, .. }| {
        // Callbacks and trailing context may be quadratic, which a debug build cannot afford.
        let length = if is_slow(grammar, rng) { 1500 } else { LONG };
        let input = grammar.input(rng, length);
        !scan_with_every_walk(seed, grammar, &input).is_empty()
    });
}

fn is_slow(grammar: &Grammar, rng: &mut Rng) -> bool {
    fn steps<S: dynamic::Text + ?Sized>(source: &S) -> u64 {
        count_steps(|| Dynamic::lexer(source).for_each(drop))
    }
    let input = grammar.input(rng, 1000);
    30_000
        < if grammar.unit == Unit::Char { steps(input.as_str()) } else { steps(input.as_bytes()) }
}

#[test]
fn a_stream_equals_the_slice_however_it_is_cut() {
    for_grammars(150, Features::All, |seed, rng, Compiled { grammar, .. }| {
        let long = if seed % 3 > 0 || is_slow(grammar, rng) { 600 } else { LONG };
        for (length, longest_piece) in [(3, 1), (30, 1), (200, 3), (300, 90), (long, 4000)] {
            let input = grammar.input(rng, length);
            let expected = scan::slice(grammar.unit, input.as_bytes(), Setup::MATCHER);
            let actual =
                scan::stream(grammar.unit, input.as_bytes(), || rng.usize(..=longest_piece));
            assert_same(&actual, &expected, (seed, grammar, &input));
        }
        true
    });
}

#[test]
fn broken_utf8_gives_the_same_items_however_it_is_cut() {
    for_grammars(100, Features::All, |seed, rng, Compiled { grammar, .. }| {
        let mut input = grammar.input(rng, 150).into_bytes();
        for _ in 0..6 {
            let at = rng.usize(..input.len());
            input[at] = rng.u8(0x80..);
        }
        let expected = match grammar.unit {
            Unit::Char => scan::stream(grammar.unit, &input, || usize::MAX),
            Unit::Byte => scan::slice(grammar.unit, &input, Setup::MATCHER),
        };
        let actual = scan::stream(grammar.unit, &input, || rng.usize(..3));
        assert_same(&actual, &expected, (seed, grammar, &input));
        true
    });
}

#[test]
fn rewinding_replays_the_same_items() {
    for_grammars(40, Features::All, |seed, rng, Compiled { grammar, .. }| {
        if grammar.unit == Unit::Byte || is_slow(grammar, rng) {
            return false;
        }
        let input = grammar.input(rng, 12_000);
        let expected = items(&scan::slice(Unit::Char, input.as_bytes(), Setup::MATCHER));
        let mut lexer = Dynamic::lexer(input.as_str());
        let mut checkpoints = vec![lexer.checkpoint()];
        while let Some(item) = lexer.next() {
            let actual = (item.map(|token| token.0).map_err(|error| error.kind()), lexer.span());
            assert_eq!(actual, expected[checkpoints.len() - 1], "seed {seed}");
            checkpoints.push(lexer.checkpoint());
            if rng.u16(..300) == 0 {
                checkpoints.truncate(checkpoints.len().saturating_sub(rng.usize(..300)).max(1));
                lexer.rewind(checkpoints.last().unwrap());
            }
        }
        assert_eq!(checkpoints.len(), expected.len() + 1, "seed {seed}");
        true
    });
}

#[test]
fn lazy_rules_end_where_the_regex_crate_ends_them() {
    fn pattern(rng: &mut Rng, depth: u8) -> String {
        let part = |rng: &mut Rng| pattern(rng, depth - 1);
        match rng.u8(..if depth == 0 { 1 } else { 5 }) {
            0 => pick(rng, &["a", "b", "[ab]", "", "."]).to_string(),
            1 => part(rng) + &part(rng),
            2 => format!("(?:{}|{})", part(rng), part(rng)),
            _ => format!(
                "(?:{}){}{}",
                part(rng),
                pick(rng, &["*", "+", "?", "{1,2}", "{2,}"]),
                pick(rng, &["", "?"])
            ),
        }
    }
    for (seed, mut rng) in seeds(400) {
        let pattern = format!("c+?{}", pattern(&mut rng, 3));
        let regex = Regex::new(&pattern).unwrap();
        install(Grammar::of(vec![Rule::plain(&pattern, Effect::Emit)], Unit::Char)).unwrap();
        for length in 0..10 {
            let input = String::from_iter(
                std::iter::once('c').chain((0..length).map(|_| rng.char('a'..='c'))),
            );
            let expected =
                regex.find(Input::new(&input).anchored(Anchored::Yes)).map(|found| found.range());
            let (item, span) = Dynamic::lexer(input.as_str()).spanned().next().unwrap();
            assert_eq!(item.ok().map(|_| span), expected, "seed {seed}: {pattern} on {input}");
        }
    }
}

#[test]
fn a_rule_called_dead_never_wins_and_its_example_is_taken() {
    let mut examples = 0;
    for_grammars(300, Features::All, |seed, rng, Compiled { grammar, findings, .. }| {
        let naive = Naive::new(grammar);
        for finding in findings {
            let (Finding::MatchesNothing { rule } | Finding::Shadowed { rule, .. }) = finding;
            let alone = Grammar::of(vec![grammar.rules[rule.0].clone()], grammar.unit);
            for _ in 0..30 {
                let before = String::from_iter(rng.bool().then(|| *pick(rng, &CHARACTERS)));
                let length = rng.usize(1..5);
                let input = before.clone() + &alone.input(rng, length);
                for state in 0..grammar.scan_count {
                    let winner = naive.winner(&input, before.len(), state).map(|(id, _)| id);
                    assert_ne!(winner, Some(rule.0), "seed {seed}: {input:?} in {grammar:?}");
                }
            }
            let Finding::Shadowed { by, example, .. } = finding else { continue };
            // In bytes, what follows may be only the first byte of a character.
            let Ok(input) =
                String::from_utf8([&example.before[..], &example.text, &example.after].concat())
            else {
                continue;
            };
            let (start, case) =
                (example.before.len(), format!("seed {seed}: {example:?} in {grammar:?}"));
            let end = Some(start + example.text.len());
            assert!(by.iter().all(|earlier| earlier < rule) && example.winner != *rule, "{case}");
            // An automaton over bytes cannot see that a Unicode assertion rules its text out.
            let is_exact = grammar.unit == Unit::Char || input.is_ascii();
            assert!(!is_exact || naive.match_end(&input, start, rule.0) >= end, "{case}");
            let winner = naive.winner(&input, start, example.scan.0).map(|(id, _)| id);
            assert_eq!(winner, Some(example.winner.0), "{case}");
            examples += 1;
        }
        true
    });
    assert!(examples > 30, "only {examples} examples");
}

/// Random grammars have few states. Pass 1 changes after 256, and again after 1,024.
#[test]
fn tables_scan_alike_on_both_sides_of_each_size() {
    for unit in [Unit::Char, Unit::Byte] {
        let with_chain = |length: u32| {
            let singles = ('d'..='z').chain('A'..='Z').map(String::from);
            let others = [format!("#{{{length}}}"), "[a-c1é]+".into(), "'[^']*'".into()];
            let emitted = singles.chain(others).chain(["(?s:.)".into()]);
            let mut rules = vec![Rule::plain(" +", Effect::Skip)];
            rules.extend(emitted.map(|pattern| Rule::plain(pattern, Effect::Emit)));
            install(Grammar::of(rules, unit)).unwrap()
        };
        let other_states = with_chain(2).state_count - 2;
        for states in [100, 255, 256, 257, 1024, 1025] {
            let Compiled { grammar, state_count, .. } = with_chain(states - other_states);
            assert_eq!(*state_count, states);
            // The first is too short to have the table's rows built.
            for length in [5000, VERY_LONG] {
                let input = grammar.input(&mut Rng::with_seed(states.into()), length);
                let actual = scan_with_every_walk(0, grammar, &input);
                assert_same(&actual, &Oracle::new(grammar).scan(&input), (unit, states, length));
            }
        }
    }
}

#[test]
fn a_table_too_large_for_16_bit_cells_scans_alike() {
    let rules = ["[ab]*a[ab]{15}", "[ab]", " "].map(|pattern| Rule::plain(pattern, Effect::Emit));
    let grammar = Grammar { size_limit: 200_000, ..Grammar::of(rules.into(), Unit::Char) };
    let grammar = &install(grammar).unwrap().grammar;
    let input = grammar.input(&mut Rng::with_seed(0), 3000);
    assert_same(&scan_with_every_walk(0, grammar, &input), &Oracle::new(grammar).scan(&input), "");
}
