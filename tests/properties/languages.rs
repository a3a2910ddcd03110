//! Random grammars in the shape of a programming language, which is where the shortcuts apply.

use crate::dynamic::automata::Unit;
use crate::dynamic::install;
use crate::grammar::{Effect, Grammar, Rule, pick};
use crate::regex_oracle::Oracle;
use crate::scan::{self, assert_same};
use crate::{scan_with_every_walk, seeds};
use fastrand::Rng;
use scanner_runtime::__private::{Setup, Word};

const NAMES: [&str; 8] = [
    "[a-z]",
    "[a-z]+",
    "[a-zA-Z_][a-zA-Z0-9_]*",
    r"\p{XID_Start}\p{XID_Continue}*",
    "[a-z][a-z0-9]*(-[a-z]+)*",
    "[@`a-zA-Z_\x7F]+",
    "[a-z]+(:[a-z]+)?",
    r"[ac-eg-ikmoqsu-z\x00]+",
];
const GAPS: [&str; 9] = [
    r"[ \t\n]+",
    "[ \n]",
    r"\s+",
    r"([ \n]|\\\n)+",
    " +|\n|#[^\n]*",
    r"([ \n]|#.*)+",
    r"\s+|--[^\n\r]*",
    r"([ \n]|\\\n)+|#.*",
    "[ \n]+|//([^/\n].*)?",
];
const OTHERS: [&str; 15] = [
    r#""([^"\\\n]|\\["\\a]|\\k[0-9])*""#,
    r#"([^"\\\n]|\\[^\n])+"#,
    r"-?[0-9]+(\.[0-9]+)?",
    r#""[^"\n]*""#,
    r#""([^"\\]|\\.|"")*""#,
    "[0-9]+",
    r"[0-9]+(\.[0-9]+)?",
    "0x[0-9a-f]+",
    "[a-z]\"[a-z]*\"",
    "[-:=]",
    "==|-=|:::",
    "//[^\n]*",
    "=é",
    "[a-z]{17}é",
    "\u{A0}=",
];
const NOISE: [&str; 25] = [
    "\\", "\\\"", "//", "\r", "7.7", " ", " ", " ", "\n", "\\\n", "#", "\"", "-", ":", "=", ".",
    "_", "0", "7", "é", "\u{A0}", "\u{212A}", "\0", "@", "`",
];

fn word(rng: &mut Rng) -> String {
    let length = *pick(rng, &[1, 2, 2, 3, 4, 7, 8, 9, 15, 16, 17, 20]);
    (0..length).map(|_| *pick(rng, &['a', 'c', 'k', 's'])).collect()
}

pub fn language(rng: &mut Rng) -> (Grammar, Vec<String>) {
    let keywords = Vec::from_iter((0..*pick(rng, &[0, 1, 5, 30])).map(|_| word(rng)));
    let folded_in_ten = *pick(rng, &[0, 0, 5, 10, 10]);
    let mut rules = Vec::new();
    for keyword in &keywords {
        let flags = if rng.u8(..10) < folded_in_ten { "i" } else { "" };
        let effect = if rng.u8(..12) == 0 { Effect::Skip } else { Effect::Emit };
        rules.push(Rule::plain(format!("(?{flags}:{keyword})"), effect));
    }
    rules.extend((0..rng.usize(..6)).map(|_| Rule::plain(*pick(rng, &OTHERS), Effect::Emit)));
    rules.push(Rule::plain(*pick(rng, &NAMES), Effect::Emit));
    rules.push(Rule::plain(
        *pick(rng, &GAPS),
        if rng.u8(..5) > 0 { Effect::Skip } else { Effect::Emit },
    ));
    rules.extend(rng.bool().then(|| Rule::plain("(?s:.)", Effect::Emit)));
    (Grammar::of(rules, Unit::Char), keywords)
}

/// Keywords and near misses, among runs that are shorter and longer than a vector.
pub fn program(rng: &mut Rng, keywords: &[String], length: usize) -> String {
    let mut text = String::new();
    while text.len() < length {
        let mut word = if keywords.is_empty() || rng.u8(..4) == 0 {
            word(rng)
        } else {
            pick(rng, keywords).clone()
        };
        match rng.u8(..8) {
            0 => word.make_ascii_uppercase(),
            1 => word[..1].make_ascii_uppercase(),
            2 => word.truncate(rng.usize(..word.len())),
            3 => word = pick(rng, &NOISE).repeat(rng.usize(..40)),
            4 if length > 100 && rng.u8(..4) == 0 => word = word.repeat(rng.usize(..40)),
            _ => {}
        }
        text += &word;
        (0..rng.usize(..3)).for_each(|_| text += *pick(rng, &NOISE));
    }
    text
}

#[test]
fn shortcuts_agree_with_the_matcher_and_with_regex_automata() {
    let mut used = [0; 9];
    for (seed, mut rng) in seeds(120) {
        let (grammar, keywords) = language(&mut rng);
        let Some(compiled) = install(grammar) else { continue };
        let (grammar, shortcuts) = (&compiled.grammar, &compiled.shortcuts);
        let folds = |fold| {
            shortcuts
                .words
                .iter()
                .any(|word| word.keywords.is_some_and(|keywords| keywords.fold == fold))
        };
        let has_closer = shortcuts.words.iter().any(|Word { closer, .. }| closer.is_some());
        let features = [
            folds(0),
            folds(0x20),
            has_closer,
            shortcuts.has_gap,
            shortcuts.gap_has_followers,
            shortcuts.is_bytewise,
            shortcuts.comment.is_some(),
            shortcuts.words.iter().any(|word| word.has_escapes),
            shortcuts.words.iter().any(|word| word.fraction.is_some()),
        ];
        used.iter_mut().zip(features).for_each(|(count, is_used)| *count += usize::from(is_used));

        for length in [1, 5, 10, 14, 16, 18, 24, 30, 40, 60, 900] {
            let input = program(&mut rng, &keywords, length);
            let actual = scan_with_every_walk(seed, grammar, &input);
            if length > 100 && seed % 4 == 0 {
                assert_same(&actual, &Oracle::new(grammar).scan(&input), (seed, grammar, &input));
            }
            let streamed = scan::stream(Unit::Char, input.as_bytes(), || rng.usize(1..50));
            let sliced = scan::slice(Unit::Char, input.as_bytes(), Setup::DEFAULT);
            assert_same(&streamed, &sliced, (seed, grammar, &input));
        }
    }
    assert!(used.iter().all(|&count| count >= 3), "{used:?}");
}

#[test]
fn the_shortcut_for_numbers_agrees_too() {
    const NUMBERS: [&str; 6] = [
        r"-?[0-9]+",
        r"[0-9]+(\.[0-9]+)?",
        r"-?[0-9]+(\.[0-9]*)?",
        r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?",
        r"[-+]?[0-9][0-9_]*(\.[0-9]+)?[a-z]?",
        r"-?[0-9]+\.[0-9]+",
    ];
    const SIGNS: [&str; 5] = ["[-+]", "-|->", r"\.\.?", "[0-9]+", "[a-z]+"];
    const PARTS: [&str; 13] =
        ["-", "-", "+", ".", ".", "0", "7", "42", "123456789012345", "e", "_", " ", ">"];
    let mut used = [0; 2];
    for (seed, mut rng) in seeds(60) {
        let mut rules = vec![Rule::plain(*pick(&mut rng, &NUMBERS), Effect::Emit)];
        rules.extend(
            (0..rng.usize(..3)).map(|_| Rule::plain(*pick(&mut rng, &SIGNS), Effect::Emit)),
        );
        rules.push(Rule::plain(" +", Effect::Skip));
        let Some(compiled) = install(Grammar::of(rules, Unit::Char)) else { continue };
        let (grammar, words) = (&compiled.grammar, &compiled.shortcuts.words);
        used[0] += usize::from(words.iter().any(|word| word.is_signed));
        used[1] += usize::from(words.iter().any(|word| word.fraction.is_some()));
        for count in [2, 3, 4, 6, 10, 300] {
            let input = String::from_iter((0..count).map(|_| *pick(&mut rng, &PARTS)));
            let actual = scan_with_every_walk(seed, grammar, &input);
            assert_same(&actual, &Oracle::new(grammar).scan(&input), (seed, grammar, &input));
            let streamed = scan::stream(Unit::Char, input.as_bytes(), || rng.usize(1..50));
            let sliced = scan::slice(Unit::Char, input.as_bytes(), Setup::DEFAULT);
            assert_same(&streamed, &sliced, (seed, grammar, &input));
        }
    }
    assert!(used.iter().all(|&count| count >= 3), "{used:?}");
}

/// Only a few classes of characters can have a byte to stand in for them.
#[test]
fn a_grammar_with_many_classes_of_letters_scans_alike() {
    let letters = Vec::from_iter(('α'..='ω').chain('一'..='丏').chain('😀'..='😃'));
    let rules = letters.iter().map(|letter| Rule::plain(format!("{letter}+x?"), Effect::Emit));
    let rules = rules.chain([Rule::plain(r"\w+", Effect::Emit), Rule::plain(" ", Effect::Skip)]);
    let grammar = &install(Grammar::of(rules.collect(), Unit::Char)).unwrap().grammar;
    let rng = &mut Rng::with_seed(0);
    let piece = |rng: &mut Rng| {
        pick(rng, &letters).to_string().repeat(rng.usize(1..3))
            + *pick(rng, &[" ", "x ", "語 ", ""])
    };
    let input: String = (0..3000).map(|_| piece(rng)).collect();
    assert_same(&scan_with_every_walk(0, grammar, &input), &Oracle::new(grammar).scan(&input), "");
}
