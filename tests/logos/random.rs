//! One program of seeded random grammars, compiled against both. `SCANNER_ROUNDS` asks for more.

use crate::grammar::{Grammar, grammar, input};
use crate::rustc::{Side, errors, run};
use fastrand::Rng;

const GRAMMARS: usize = 100;
const SHORT_INPUTS: usize = 60;
/// In characters, and enough for several blocks.
const LONG_INPUT: usize = 12_000;

#[test]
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
    let items: Vec<_> = grammars.iter().map(|it| format!("{callbacks} {}", it.source)).collect();
    let [theirs, ours] = [Side::Peer, Side::Ours].map(|side| errors(side, &items));
    for (index, Grammar { source, .. }) in grammars.iter().enumerate() {
        let (theirs, ours) = (theirs.get(&index), ours.get(&index));
        assert_eq!(theirs.is_some(), ours.is_some(), "{source}\nlogos: {theirs:?}\nours: {ours:?}");
    }
    let numbered = grammars.into_iter().enumerate();
    numbered.filter(|(index, _)| !theirs.contains_key(index)).map(|(_, grammar)| grammar).collect()
}

fn compare_items(grammars: &[Grammar], rng: &mut Rng) {
    let inputs = [true, false].map(|is_text| {
        let lengths = (0..SHORT_INPUTS).map(|index| index % 12).chain([LONG_INPUT]);
        Vec::from_iter(lengths.map(|length| input(rng, length, is_text)))
    });
    let program = program(grammars, &inputs);
    let [theirs, ours] = [Side::Peer, Side::Ours].map(|side| run(side, &program));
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

fn program(grammars: &[Grammar], [texts, bytes]: &[Vec<Vec<u8>>; 2]) -> String {
    let texts: Vec<_> = texts.iter().map(|text| str::from_utf8(text).unwrap()).collect();
    let bytes: String =
        bytes.iter().map(|bytes| format!("b\"{}\",", bytes.escape_ascii())).collect();
    let mut program = include_str!("program.rs").to_owned();
    program += &format!("static TEXTS: &[&str] = &{texts:?}; static BYTES: &[&[u8]] = &[{bytes}];");
    let mut main = String::new();
    for (index, Grammar { source, reads_bytes, has_anchors }) in grammars.iter().enumerate() {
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
