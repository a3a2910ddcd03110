//! Seeded random programs, run on a plain reference lexer and on the real thing.
//!
//! `SCANNER_ROUNDS=50 cargo test --release --test model` runs fifty times as many.

#![allow(clippy::unit_arg, reason = "an operation that gives `()` converts it to `Seen::Nothing`")]

#[macro_use]
mod attributes;
mod actual;
mod case;
mod expected;
mod fields;
mod generate;
mod grammars;
mod inspection;
mod matching;
mod program;
mod reference;
mod scripts;
mod shrink;
mod work;

use case::{Case, Finding};
use generate::{Generator, Mode, Size};
use grammars::DERIVES;

/// An unoptimised build takes this share of the slowest searches. CI also runs them optimised.
const SHARE: f64 = if cfg!(debug_assertions) { 1.0 / 3.0 } else { 1.0 };

/// Checks `count` cases for each grammar, and reports the first few that fail.
fn search(count: f64, make: impl Fn(&mut Generator) -> Case, check: fn(&Case) -> Finding) {
    let rounds = std::env::var("SCANNER_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    let count = (count * (rounds * DERIVES.len()) as f64) as usize;
    let (mut endless, mut reports) = (0, Vec::new());
    for seed in 0..count as u64 {
        let case = make(&mut Generator::new(seed));
        match check(&case) {
            Finding::Agrees => continue,
            Finding::Endless => endless += 1,
            Finding::Differs(_) => {
                let case = shrink::shrink(case, |case| matches!(check(case), Finding::Differs(_)));
                let Finding::Differs(difference) = check(&case) else { unreachable!() };
                reports.push(format!("seed {seed}: {difference}\n{case:?}"));
            }
        }
        if reports.len() == 5 {
            break;
        }
    }
    assert!(reports.is_empty(), "{}", reports.join("\n"));
    assert!(4 * endless <= count, "{endless} of {count} programs never end");
}

macro_rules! searches {
    ($($name:ident: $count:expr, $make:expr, $check:path;)*) => {$(
        #[test]
        fn $name() {
            search($count, $make, $check);
        }
    )*};
}

searches! {
    short_slices: 1000.0, |it| it.case(Mode::Slice, Size::Short), Case::compare;
    short_streams: 500.0, |it| it.case(Mode::Stream, Size::Short), Case::compare;
    short_tokens: 150.0, |it| it.case(Mode::Tokens, Size::Short), Case::compare;
    slices_in_blocks: 4.0 * SHARE, |it| it.case(Mode::Slice, Size::Medium), Case::compare;
    streams_of_some_length: 2.0 * SHARE, |it| it.case(Mode::Stream, Size::Medium), Case::compare;
    tokens_in_blocks: 2.0 * SHARE, |it| it.case(Mode::Tokens, Size::Medium), Case::compare;
    work_of_slices: 100.0, |it| work::case(it, Mode::Slice), work::compare;
    work_of_streams: 60.0 * SHARE, |it| work::case(it, Mode::Stream), work::compare;
    work_of_tokens: 20.0, |it| work::case(it, Mode::Tokens), work::compare;
}

/// Each grammar gets one of the three ways, since the reference is slow on so much.
#[test]
fn long_inputs() {
    let make = |it: &mut Generator| {
        let mode = it.rng.choice([Mode::Slice, Mode::Slice, Mode::Stream, Mode::Tokens]).unwrap();
        it.case(mode, Size::Long)
    };
    search(SHARE, make, Case::compare);
}
