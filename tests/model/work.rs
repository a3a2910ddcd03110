//! Ten times the input may cost about ten times the steps, except where `limits.md` says otherwise.

use crate::attributes::Product;
use crate::case::{Case, Finding, Way};
use crate::generate::{Generator, Mode, Place};
use crate::program::{Caller, Op, Seen};
use crate::scripts::{FUEL, Script};
use scanner_runtime::__private::{Setup, count_steps};
use std::panic::{AssertUnwindSafe, catch_unwind};

const SMALL: usize = 160;

/// A parser that does the same at every token, on a few pieces over and over.
pub fn case(generator: &mut Generator, mode: Mode) -> Case {
    let mut head = generator.pieces(3);
    let mut unit = Vec::from_iter(generator.pieces(3).into_iter().chain([generator.piece()]));
    if generator.rng.u8(..4) == 0 {
        // Words that all differ fill whatever remembers them.
        let first = generator.piece();
        head = "abcdefghijklmnopqrstuvw"
            .split_inclusive(|_| true)
            .flat_map(|letter| [first, letter, " "])
            .collect();
        unit = vec![first, "xx ", first, "yy "];
    }
    let (repeats, pieces) = (SMALL / unit.concat().len(), [head, unit, generator.pieces(2)]);
    let mut scripts = generator.scripts(mode);
    if generator.rng.bool() {
        scripts.truncate(1);
    }
    for Script { ops, .. } in &mut scripts {
        keep_linear(ops);
        // A clone's `next` passes all the skipped tokens whose callbacks will do the same.
        ops.retain(|op| !matches!(op, Op::Clone(_)));
    }
    let (way, mut ops) = match mode {
        Mode::Slice => (Way::Slice(Setup::DEFAULT), generator.ops(Place::Lexer, 3, 1)),
        Mode::Stream => {
            (Way::Stream { sizes: vec![generator.rng.usize(1..9)], limit: None }, vec![])
        }
        Mode::Tokens => (Way::Tokens(Vec::new()), vec![]),
    };
    keep_linear(&mut ops);
    remove_errors(&mut ops);
    // A change of state rewinds over what was peeked at.
    if ops.iter().any(|op| matches!(op, Op::Peeking(_))) {
        remove_changes_of_state(&mut ops);
    }
    for op in &mut ops {
        // What a clone alone searches for, its original never learns.
        if let Op::Clone(nested) = op {
            nested.retain(|op| matches!(op, Op::Next | Op::Locate));
        }
    }
    Case { derive: generator.derive, pieces, repeats, way, ops, scripts }
}

/// An error at every step would hold the parser where it is.
fn remove_errors(ops: &mut Vec<Op>) {
    ops.retain(|op| !matches!(op, Op::Pop | Op::Bump(_)));
    for op in ops {
        if let Op::AssignClone(nested) | Op::Peeking(nested) = op {
            remove_errors(nested);
        }
    }
}

fn remove_changes_of_state(ops: &mut Vec<Op>) {
    ops.retain(|op| !matches!(op, Op::Begin(_) | Op::Push(..)));
    for op in ops {
        if let Op::AssignClone(nested) | Op::Peeking(nested) = op {
            remove_changes_of_state(nested);
        }
    }
}

/// Removes what callbacks and parsers pay for themselves.
fn keep_linear(ops: &mut Vec<Op>) {
    ops.retain(|op| {
        !matches!(
            op,
            Op::LookAhead(_) | Op::Truncate(_) | Op::Rescan | Op::Include | Op::DropCaches
        )
    });
    // `into_lexer` gives back all the trivia that was peeked through.
    ops.retain(|op| !matches!(op, Op::WithTrivia(_)));
    ops.retain(|op| !matches!(op, Op::Rewind(_) | Op::SkipUntil(_) | Op::Morph(_) | Op::Resume));
    for op in ops {
        if let Op::Clone(nested) | Op::AssignClone(nested) | Op::Peeking(nested) = op {
            keep_linear(nested);
        }
    }
}

pub fn compare(case: &Case) -> Finding {
    let large = Case { repeats: 10 * case.repeats, ..case.clone() };
    // Some costs, such as that of a block, only begin between the two sizes.
    let floor = 80 * large.text().len() as u64;
    let Some(small) = steps(case) else { return Finding::Endless };
    match steps(&large) {
        Some(large) if large > 25 * small && large > floor => {
            Finding::Differs(format!("{small} steps, then {large}"))
        }
        Some(_) => Finding::Agrees,
        None => Finding::Differs("only the longer input hangs or panics".into()),
    }
}

fn steps(case: &Case) -> Option<u64> {
    let text = case.text();
    let fuel = 1000 * text.len() as u64;
    FUEL.set(fuel);
    let scan = || match &case.way {
        &Way::Slice(setup) => {
            let mut lexer = (case.derive.lexer)(text, case.extras(), setup);
            let next = Case { ops: vec![Op::Next], ..case.clone() };
            for _ in 0..2 * text.len() {
                case.run(Caller::Parser, &mut *lexer);
                if next.run(Caller::Parser, &mut *lexer)[0] == Seen::Nothing {
                    break;
                }
            }
        }
        Way::Stream { sizes, .. } => {
            Case { ops: vec![Op::Take(2 * text.len())], ..case.clone() }.stream(text, sizes, None);
        }
        Way::Tokens(_) => drop((case.derive.tokens)(text, case.extras())),
    };
    let steps = catch_unwind(AssertUnwindSafe(|| count_steps(scan))).ok()?;
    let callbacks = fuel - FUEL.get();
    // A stream may run a callback that takes many tokens again and again, up to an allowance that
    // is larger than these inputs. `linear_time.rs` goes beyond that. So it is with a callback that
    // takes a token of many `more` matches, for which `repeated_work.rs` does.
    let takes_more = case.derive.grammar.rules.iter().any(|(_, it)| it.product == Product::More)
        && case
            .scripts
            .iter()
            .any(|script| script.ops.iter().any(|op| matches!(op, Op::Next | Op::Locate)));
    let is_allowed =
        matches!(case.way, Way::Stream { .. }) && (takes_more || callbacks > 3 * text.len() as u64);
    Some(text.len() as u64 + if is_allowed { 0 } else { steps + callbacks })
}
