//! Capture groups in seeded random patterns, against regex-automata.

use crate::dynamic::automata::groups::{self, GroupId, Planner, always_takes_part};
use crate::dynamic::automata::{DEFAULT_SIZE_LIMIT, Unit};
use fastrand::Rng;
use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
use regex_automata::{Anchored, Input};
use regex_syntax::hir::{Hir, HirKind};
use regex_syntax::{ParserBuilder, is_word_character};
use scanner_runtime::__private::{Extent, Group, Plan, Search};
use std::ops::Range;

const GROUPS: usize = 6;
const SLOTS: usize = 1024;

const CHARACTERS: &[char] = &['a', 'a', 'b', 'b', '1', ' ', '=', '\n', 'é', '×', '٣', '語', '😀'];
#[rustfmt::skip]
const ATOMS: &[&str] = &[
    "a", "a", "b", "ab", "1", " ", "=", "é", "語", "", "[ab]", "[a-z]", "[^a]", "[^=]", "[^é]", ".",
    "(?s:.)", r"\d", r"\s", "[aé語😀]", "[é×]", "(?i:A)",
];
const LOOKS: &[&str] = &["^", "$", r"\A", r"\b", r"\B", r"(?-u:\b)", r"\b{start}", r"\b{end}"];
const REPEATS: &[&str] =
    &["*", "*", "+", "+", "?", "?", "*?", "+?", "??", "{2}", "{0}", "{0,2}", "{1,3}?", "{2,}"];

/// Ends the oracle's pattern, and is put after the token, so that all of the token must match. To
/// an anchor it is the same as the space that follows the token in the source.
const STOP: char = '\0';

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

fn random_pattern(rng: &mut Rng, depth: u32, looks: &[&str]) -> String {
    let several = |rng: &mut Rng, most| -> Vec<_> {
        (0..rng.u32(2..=most)).map(|_| random_pattern(rng, depth - 1, looks)).collect()
    };
    match if depth == 0 { 0 } else { rng.u32(..10) } {
        0 if !looks.is_empty() && rng.u32(..4) == 0 => pick(rng, looks).to_owned(),
        0 => pick(rng, ATOMS).to_owned(),
        1 | 2 => several(rng, 4).concat(),
        3 => format!("(?:{})", several(rng, 3).join("|")),
        4 | 5 => format!("({})", random_pattern(rng, depth - 1, looks)),
        6 => format!("({}){}", random_pattern(rng, depth - 1, looks), pick(rng, REPEATS)),
        7 => format!("((?:{}){})", pick(rng, ATOMS), pick(rng, REPEATS)),
        _ => format!("(?:{}){}", random_pattern(rng, depth - 1, looks), pick(rng, REPEATS)),
    }
}

/// Text that `hir` matches, anchors apart.
fn sample(rng: &mut Rng, hir: &Hir, text: &mut String) {
    match hir.kind() {
        HirKind::Literal(literal) => text.push_str(str::from_utf8(&literal.0).unwrap()),
        HirKind::Class(regex_syntax::hir::Class::Unicode(class)) => {
            let holds = |c: &char| class.iter().any(|r| (r.start()..=r.end()).contains(c));
            text.extend((0..30).map(|_| pick(rng, CHARACTERS)).find(holds));
        }
        HirKind::Repetition(repetition) => {
            let most =
                repetition.max.unwrap_or(if text.len() < 20 { pick(rng, &[3, 12]) } else { 2 });
            (0..rng.u32(repetition.min..=most)).for_each(|_| sample(rng, &repetition.sub, text));
        }
        HirKind::Alternation(branches) => {
            let branch = rng.usize(..branches.len());
            sample(rng, &branches[branch], text);
        }
        kind => kind.subs().iter().for_each(|sub| sample(rng, sub, text)),
    }
}

/// The pair of kinds at `at`, numbered as the macro does.
fn context(source: &str, at: usize) -> usize {
    let kind = |character| match character {
        None => 0,
        Some('\n') => 1,
        Some('\r') => 2,
        Some(word) if is_word_character(word) => 3 + usize::from(!word.is_ascii()),
        Some(_) => 5,
    };
    6 * kind(source[..at].chars().next_back()) + kind(source[at..].chars().next())
}

/// As the macro would write it, unless it has too many slots for this test.
fn install(plan: groups::Plan) -> Option<impl Fn(&str, Range<usize>) -> [Group; GROUPS]> {
    let edge = |edge: groups::Edge| (edge.slot, edge.offset);
    let groups = std::array::from_fn(|at| {
        let groups::Extent { edges, needs_middle } = plan.groups[at];
        Extent { edges: edges.map(edge), needs_middle }
    });
    let cuts = Vec::from_iter(plan.cuts.iter().map(|&(from, byte)| (edge(from), byte))).leak();
    let search = match plan.search {
        None => None,
        Some(search) if search.slot_count > SLOTS => return None,
        Some(search) => Some(&*Box::leak(Box::new(Search {
            slot_count: search.slot_count,
            tag_count: search.tag_count,
            end_column: search.end_column,
            byte_columns: Box::leak(Box::new(search.byte_columns)),
            wide_columns: search.wide_columns.leak(),
            cells: search.cells.leak(),
            programs: search.programs.leak(),
        }))),
    };
    let plan = Plan::<GROUPS, SLOTS> { groups, cuts, middle: plan.middle.map(edge), search };
    Some(move |source: &str, token| {
        plan.find(source.as_bytes(), token, &|at| Some(context(source, at))).unwrap()
    })
}

/// Returns how many tokens were compared.
fn check(rng: &mut Rng, pattern: &str, unit: Unit) -> usize {
    let hir = ParserBuilder::new().multi_line(true).build().parse(pattern).unwrap();
    let count = pattern.matches('(').count() - pattern.matches("(?").count();
    let wanted: Vec<_> = (0..GROUPS).map(|_| GroupId(rng.u32(..=count as u32))).collect();
    let Ok(plans) = Planner::new(unit, DEFAULT_SIZE_LIMIT / 10).plan(&hir, &wanted) else {
        return 0;
    };
    let (Some(any), ascii) = (install(plans.any), plans.ascii.and_then(install)) else { return 0 };

    let whole = Hir::concat(vec![hir.clone(), Hir::literal([STOP as u8])]);
    let nfa = thompson::Compiler::new().build_from_hir(&whole).unwrap();
    let oracle = PikeVM::new_from_nfa(nfa).unwrap();
    let (mut cache, mut captures) = (oracle.create_cache(), oracle.create_captures());
    let mut compared = 0;
    for _ in 0..20 {
        let mut source = pick(rng, &["", "a", "é", " ", "\n"]).to_owned();
        let start = source.len();
        sample(rng, &hir, &mut source);
        let token = start..source.len();
        let stopped = format!("{source}{STOP}");
        let input = Input::new(&stopped).range(start..).anchored(Anchored::Yes);
        oracle.search(&mut cache, &input, &mut captures);
        if !captures.is_match() {
            continue;
        }
        let expected = wanted.iter().map(|group| match group.0 {
            0 => Some(token.clone()),
            index => captures.get_group(index as usize).map(|span| span.range()),
        });
        let expected: Vec<_> = expected.collect();
        source.push_str(pick(rng, &[" ", " =ab1=ab1="]));
        let case = (pattern, unit, &wanted, &source, &token);
        assert_eq!(any(&source, token.clone())[..], expected, "{case:?}");
        if let Some(ascii) = ascii.as_ref().filter(|_| source[token.clone()].is_ascii()) {
            assert_eq!(ascii(&source, token.clone())[..], expected, "as ASCII: {case:?}");
        }
        for (&group, found) in wanted.iter().zip(&expected) {
            assert!(found.is_some() || !always_takes_part(&hir, group), "{group:?} of {case:?}");
        }
        compared += 1;
    }
    compared
}

fn check_random(count: u64, unit: Unit, looks: &[&str]) {
    let rounds = std::env::var("SCANNER_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    let mut compared = 0;
    for seed in 0..count * rounds {
        let rng = &mut Rng::with_seed(seed);
        let parts: Vec<_> = (0..rng.u32(1..5)).map(|_| random_pattern(rng, 3, looks)).collect();
        let delimiter = pick(rng, &["", "", "", "=", "é"]);
        compared += check(rng, &parts.join(delimiter), unit) as u64;
    }
    assert!(compared > 10 * count * rounds, "only {compared} tokens were compared");
}

#[test]
fn groups_in_text_fall_where_regex_puts_them() {
    check_random(400, Unit::Char, &[]);
}

#[test]
fn groups_in_bytes_fall_where_regex_puts_them() {
    check_random(100, Unit::Byte, &[]);
}

#[test]
fn anchors_steer_groups_as_in_regex() {
    check_random(200, Unit::Char, LOOKS);
    check_random(60, Unit::Byte, LOOKS);
}

#[test]
fn well_known_hard_patterns_agree_with_regex() {
    let patterns = [
        "(a|ab)(1|b1=)(=*)",
        "(a*)*(b*)+(|1)*",
        "(?:(a)|(b))+",
        "(.*) (.*) (.*)",
        "(.*?)=(.*)",
        "(a{1,20})(a{1,20})(a*)",
        r"(\w+)\s+(\w+)(?:=(\d+))?",
        r"(.+)\b(.+)",
        r"([ab]+)=([^ ]*) ([a-z]+)é(.*) (.*)",
        r"([^=]*)=(1+)(?: (\d+)b)??a",
        r"(a+)=(?:(b*)(1*))?",
        r"(\d\d):(\d\d)(:(\d\d))?",
    ];
    for (seed, pattern) in patterns.into_iter().enumerate() {
        let rng = &mut Rng::with_seed(seed as u64);
        for unit in [Unit::Char, Unit::Byte, Unit::Char] {
            assert!(check(rng, pattern, unit) > 0, "{pattern} was not compared as {unit:?}");
        }
    }
}
