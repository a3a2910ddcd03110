//! Turns a fuzzer's bytes into one of the property tests' grammars and an input for it.

#![allow(dead_code, reason = "the property tests use the rest")]

#[path = "../../tests/properties/dynamic.rs"]
mod dynamic;
#[path = "../../tests/properties/grammar.rs"]
mod grammar;
#[path = "../../tests/properties/scan.rs"]
pub mod scan;

use dynamic::automata::Unit;
use dynamic::{Compiled, install};
use fastrand::Rng;
use grammar::{CHARACTERS, Effect, Features, Grammar, Rule};
use std::collections::BTreeMap;
use std::sync::Mutex;

const GRAMMARS: u16 = 1024;

/// A static, so that the leak checker can still reach the tables at exit.
static COMPILED: Mutex<BTreeMap<u16, Option<&Compiled>>> = Mutex::new(BTreeMap::new());

#[derive(Debug)]
pub struct Case {
    pub grammar: &'static Grammar,
    pub input: Vec<u8>,
}

/// Two bytes choose the grammar, and one how often the rest is repeated.
pub fn case(data: &[u8]) -> Option<Case> {
    let (&[low, high, repeats], text) = data.split_first_chunk()?;
    let seed = u16::from_le_bytes([low, high]) % GRAMMARS;
    let compiled = (*COMPILED.lock().unwrap().entry(seed).or_insert_with(|| {
        let features = if seed.is_multiple_of(4) { Features::Plain } else { Features::All };
        install(Grammar::random(&mut Rng::with_seed(seed.into()), features))
    }))?;
    compiled.select();
    let grammar = &compiled.grammar;

    let mut unit = Vec::new();
    for &byte in text {
        match byte {
            0x80.. if grammar.unit == Unit::Byte => unit.push(byte),
            0xFF => unit.extend("\u{FEFF}".bytes()),
            _ => unit.extend(CHARACTERS[usize::from(byte) % CHARACTERS.len()].to_string().bytes()),
        }
    }
    // Unbounded context and some callbacks are quadratic, as the manual says.
    let any = |test: fn(&Rule) -> bool| grammar.rules.iter().any(test);
    let length = match repeats {
        0..230 => 0,
        _ if any(|rule| {
            rule.followed_by.as_ref().is_some_and(|text| text.contains(['*', '+']))
        }) =>
        {
            0
        }
        254.. if !any(|rule| !matches!(rule.effect, Effect::Emit | Effect::Skip)) => 60_000,
        _ => 2500,
    };
    Some(Case { grammar, input: unit.repeat(1 + length / unit.len().max(1)) })
}
