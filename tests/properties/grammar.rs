//! Random grammars, and inputs that suit them.

use crate::dynamic::automata::{Change, ScanId, Unit};
use fastrand::Rng;
use regex_syntax::hir::{Class, Hir, HirKind};

/// One to four bytes long; `é` and `×` share a lead byte, and only the first is a word character.
pub const CHARACTERS: [char; 12] = ['a', 'b', 'c', '1', ' ', '-', '\n', '\r', 'é', '×', '語', '😀'];

const CLASSES: [&str; 10] =
    ["[ab]", "[^a]", "[a-c1]", "[^ \n]", ".", "[é語]", r"\s", "[^é -]", "(?i:A)", r"[\w--a]"];
const LOOKS: [&str; 10] =
    ["^", "$", r"\A", r"\z", r"\b", r"\B", r"(?-u:\b)", r"\b{start}", r"\b{end-half}", "$"];

#[derive(Clone, Debug)]
pub struct Grammar {
    pub unit: Unit,
    pub scan_count: usize,
    pub size_limit: usize,
    pub rules: Vec<Rule>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub pattern: String,
    pub followed_by: Option<String>,
    pub not_followed_by: Option<String>,
    pub states: Vec<usize>,
    pub change: Change,
    pub effect: Effect,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Effect {
    Emit,
    Skip,
    BumpThroughSpace,
    KeepAsciiFirst,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Features {
    /// Only what a regex engine can check.
    Plain,
    All,
}

impl Rule {
    pub fn plain(pattern: impl Into<String>, effect: Effect) -> Self {
        let (pattern, states, change) = (pattern.into(), vec![0], Change::Stay);
        Self { pattern, followed_by: None, not_followed_by: None, states, change, effect }
    }
}

impl Grammar {
    pub fn of(rules: Vec<Rule>, unit: Unit) -> Self {
        Self { unit, scan_count: 1, size_limit: 3000, rules }
    }

    pub fn random(rng: &mut Rng, features: Features) -> Self {
        let unit = if rng.u8(..4) == 0 { Unit::Byte } else { Unit::Char };
        let scan_count = if features == Features::All { rng.usize(1..=3) } else { 1 };
        let mut rules: Vec<_> =
            (0..rng.usize(1..=7)).map(|_| random_rule(rng, features, scan_count)).collect();
        if rng.u8(..8) == 0 {
            // Enough states for 16-bit cells.
            let word = |rng: &mut Rng| String::from_iter((0..12).map(|_| rng.char('a'..='c')));
            rules.extend((0..40).map(|_| Rule::plain(word(rng), Effect::Emit)));
        }
        if rng.bool() {
            // With few errors blocks keep going.
            rules.push(Rule {
                states: (0..scan_count).collect(),
                ..Rule::plain("(?s:.)", Effect::Emit)
            });
        }
        Self { scan_count, ..Self::of(rules, unit) }
    }

    /// At least `length` bytes of matches, broken matches and noise.
    pub fn input(&self, rng: &mut Rng, length: usize) -> String {
        let whole = |rule: &Rule| {
            format!("(?:{}){}", rule.pattern, rule.followed_by.as_deref().unwrap_or(""))
        };
        let patterns: Vec<_> =
            self.rules.iter().map(|rule| regex_syntax::parse(&whole(rule)).unwrap()).collect();
        let noise = *pick(rng, &[1, 10, 50]);
        let mut text = String::from(if rng.u8(..8) == 0 { "\u{FEFF}" } else { "" });
        while text.len() < length {
            let pattern = pick(rng, &patterns);
            sample(rng, pattern, &mut text);
            if rng.u8(..100) < noise {
                let character = *pick(rng, &CHARACTERS);
                match rng.u8(..30) {
                    0 => text.extend(std::iter::repeat_n(character, rng.usize(..=length.min(150)))),
                    1..10 => _ = text.pop(),
                    _ => text.push(character),
                }
            }
        }
        text
    }
}

pub fn pick<'a, T>(rng: &mut Rng, items: &'a [T]) -> &'a T {
    &items[rng.usize(..items.len())]
}

fn random_rule(rng: &mut Rng, features: Features, scan_count: usize) -> Rule {
    let effect = if rng.u8(..4) == 0 { Effect::Skip } else { Effect::Emit };
    let mut rule = Rule::plain(nonempty(rng, 3, features), effect);
    if features == Features::Plain {
        return rule;
    }
    let look = |rng: &mut Rng| if rng.u8(..6) == 0 { *pick(rng, &LOOKS) } else { "" };
    rule.pattern = format!("{}(?:{}){}", look(rng), rule.pattern, look(rng));
    rule.followed_by = (rng.u8(..4) == 0).then(|| pattern(rng, 2, features));
    rule.not_followed_by = (rng.u8(..6) == 0).then(|| pick(rng, &CLASSES).to_string());
    rule.states = (0..scan_count).filter(|_| rng.u8(..3) > 0).collect();
    if rule.states.is_empty() {
        rule.states.push(0);
    }
    let target = ScanId(rng.usize(..scan_count));
    rule.change = match rng.u8(..if scan_count > 1 { 8 } else { 40 }) {
        0 => Change::Begin(target),
        1 => Change::Push(target),
        2 => Change::Pop,
        _ => Change::Stay,
    };
    rule.effect = match rng.u8(..16) {
        0 => Effect::BumpThroughSpace,
        1 => Effect::KeepAsciiFirst,
        _ => effect,
    };
    rule
}

/// A pattern that cannot match the empty string.
fn nonempty(rng: &mut Rng, depth: u8, features: Features) -> String {
    let part = |rng: &mut Rng| nonempty(rng, depth - 1, features);
    match rng.u8(..if depth == 0 { 3 } else { 10 }) {
        0 | 1 => pick(rng, &CHARACTERS).to_string(),
        2 => pick(rng, &CLASSES).to_string(),
        3..=5 => part(rng) + &pattern(rng, depth - 1, features),
        6 => pattern(rng, depth - 1, features) + &part(rng),
        7 => format!("(?:{}|{})", part(rng), part(rng)),
        _ => format!(
            "(?:{}){}{}",
            part(rng),
            pick(rng, &["+", "+", "{2}", "{1,3}"]),
            laziness(rng, features)
        ),
    }
}

fn pattern(rng: &mut Rng, depth: u8, features: Features) -> String {
    let body = nonempty(rng, depth, features);
    match rng.u8(..10) {
        0..=3 => {
            format!("(?:{body}){}{}", pick(rng, &["*", "*", "?", "{0,2}"]), laziness(rng, features))
        }
        4 if features == Features::All => format!("(?:{}|{body})", pick(rng, &LOOKS)),
        _ => body,
    }
}

fn laziness(rng: &mut Rng, features: Features) -> &'static str {
    if features == Features::All && rng.u8(..5) == 0 { "?" } else { "" }
}

pub fn class_contains(class: &Class, character: char) -> bool {
    match class {
        Class::Unicode(class) => {
            let ranges = class.ranges();
            ranges
                .get(ranges.partition_point(|range| range.end() < character))
                .is_some_and(|range| range.start() <= character)
        }
        Class::Bytes(class) => class
            .iter()
            .any(|range| (range.start().into()..=range.end().into()).contains(&character)),
    }
}

fn sample(rng: &mut Rng, hir: &Hir, text: &mut String) {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => {}
        HirKind::Literal(literal) => text.push_str(str::from_utf8(&literal.0).unwrap()),
        HirKind::Class(class) => {
            let from = rng.usize(..CHARACTERS.len());
            let mut candidates = CHARACTERS[from..].iter().chain(&CHARACTERS);
            text.push(
                *candidates.find(|&&character| class_contains(class, character)).unwrap_or(&'a'),
            );
        }
        HirKind::Repetition(repeat) => {
            for _ in 0..rng.u32(repeat.min..=repeat.max.unwrap_or(repeat.min + 3)) {
                sample(rng, &repeat.sub, text);
            }
        }
        HirKind::Capture(capture) => sample(rng, &capture.sub, text),
        HirKind::Concat(parts) => parts.iter().for_each(|part| sample(rng, part, text)),
        HirKind::Alternation(branches) => {
            let branch = pick(rng, branches);
            sample(rng, branch, text);
        }
    }
}
