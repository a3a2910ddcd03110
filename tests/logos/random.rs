//! One program of seeded random grammars, compiled against both. `SCANNER_ROUNDS` asks for more.

use crate::grammar::{Grammar, grammar, input};
use crate::rustc::{Reports, Side, reports, run};
use fastrand::Rng;

const GRAMMARS: usize = 100;
const SHORT_INPUTS: usize = 60;
/// In characters, and enough for several blocks.
const LONG_INPUT: usize = 12_000;

#[test]
#[ignore = "slow: it compiles a program against each crate"]
fn random_grammars_are_refused_alike_and_give_the_same_items() {
    let rounds = std::env::var("SCANNER_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    for seed in 0..rounds {
        println!("seed {seed}");
        let rng = &mut Rng::with_seed(seed);
        let accepted = accepted((0..GRAMMARS).map(|_| grammar(rng)).collect());
        assert!((GRAMMARS / 3..GRAMMARS).contains(&accepted.len()), "{} accepted", accepted.len());
        compare_items(&accepted, rng);
    }
}

fn accepted(grammars: Vec<Grammar>) -> Vec<Grammar> {
    let callbacks = "fn take_one_more<T>(_: T) {} fn take_next_item<T>(_: T) {}";
    let [mut theirs, mut ours] = [Side::Peer, Side::Ours].map(|side| {
        let item = |grammar: &Grammar| format!("{callbacks} {}", grammar.source_for(side));
        reports(side, &Vec::from_iter(grammars.iter().map(item)))
    });
    let mut accepted = Vec::new();
    for (index, grammar) in grammars.into_iter().enumerate() {
        let [theirs, ours] =
            [&mut theirs, &mut ours].map(|it| it.remove(&index).unwrap_or_default());
        assert!(agree(&theirs, &ours), "{}\nlogos: {theirs:?}\nours: {ours:?}", grammar.source);
        accepted.extend(theirs.errors.is_empty().then_some(grammar));
    }
    accepted
}

fn agree(theirs: &Reports, ours: &Reports) -> bool {
    let all_say = |words| theirs.errors.iter().all(|error| error.contains(words));
    if theirs.errors.is_empty() {
        ours.errors.is_empty() && ours.warnings.is_empty()
    } else if all_say("can match the empty string") {
        // logos then looks no further, so it has not told whether anything else is wrong.
        ours.errors.iter().all(|error| error.contains(" ties with ") || error.contains("anchor"))
    } else {
        // A tie that logos 0.13 settles is a warning.
        !ours.errors.is_empty() || all_say("can match simultaneously") && !ours.warnings.is_empty()
    }
}

fn compare_items(grammars: &[Grammar], rng: &mut Rng) {
    let inputs = [true, false].map(|is_text| {
        let lengths = (0..SHORT_INPUTS).map(|index| index % 12).chain([LONG_INPUT]);
        Vec::from_iter(lengths.map(|length| input(rng, length, is_text)))
    });
    let [theirs, ours] =
        [Side::Peer, Side::Ours].map(|side| run(side, &program(side, grammars, &inputs)));
    assert_eq!(theirs.lines().count(), ours.lines().count());
    assert!(theirs.lines().count() >= 2 * grammars.len() * SHORT_INPUTS);
    if let Some((theirs, ours)) = theirs.lines().zip(ours.lines()).find(|(a, b)| a != b) {
        let (name, _) = theirs.split_once(':').unwrap();
        let numbers: Vec<usize> = name.split(' ').flat_map(str::parse).collect();
        let grammar = &grammars[numbers[0]];
        let input = inputs[usize::from(grammar.reads_bytes)][numbers[1]].escape_ascii().to_string();
        let (theirs, ours) =
            theirs.split(' ').zip(ours.split(' ')).find(|(theirs, ours)| theirs != ours).unwrap();
        panic!("{}\n{name} on {input:.200}\nlogos: {theirs}\nours:  {ours}", grammar.source);
    }
}

fn program(side: Side, grammars: &[Grammar], [texts, bytes]: &[Vec<Vec<u8>>; 2]) -> String {
    let texts: Vec<_> = texts.iter().map(|text| str::from_utf8(text).unwrap()).collect();
    let bytes: String =
        bytes.iter().map(|bytes| format!("b\"{}\",", bytes.escape_ascii())).collect();
    let mut program = include_str!("program.rs").to_owned();
    program += &format!("static TEXTS: &[&str] = &{texts:?}; static BYTES: &[&[u8]] = &[{bytes}];");
    let mut main = String::new();
    for (index, grammar @ Grammar { reads_bytes, has_anchors, .. }) in grammars.iter().enumerate() {
        let source = grammar.source_for(side);
        let inputs = if *reads_bytes { "BYTES" } else { "TEXTS" };
        program += &format!("mod m{index} {{ use {{logos::*, super::*}}; {source} }}\n");
        // `differences.rs` has what an anchor does at the end of a partial input.
        main += &format!(
            "for (number, &input) in {inputs}.iter().enumerate() {{
                show::<m{index}::Token>(&format!(\"{index} {{number}}\"), input, !{has_anchors});
            }}"
        );
    }
    // logos recurses as it scans.
    let thread = "std::thread::Builder::new().stack_size(1 << 28)";
    program + &format!("fn main() {{ {thread}.spawn(|| {{ {main} }}).unwrap().join().unwrap() }}")
}
