//! Makes a failing case short.

use crate::case::{Case, Way};
use crate::program::Op;
use crate::scripts::Ending;

/// A case that still `fails`, from which no one part can be removed.
pub fn shrink(mut case: Case, fails: impl Fn(&Case) -> bool) -> Case {
    // Starting again after each success would retry every change that has just failed.
    loop {
        let (mut index, mut has_shrunk) = (0, false);
        while let Some(smaller) = smaller_cases(&case).into_iter().nth(index) {
            if fails(&smaller) {
                (case, has_shrunk) = (smaller, true);
            } else {
                index += 1;
            }
        }
        if !has_shrunk {
            return case;
        }
    }
}

fn smaller_cases(case: &Case) -> Vec<Case> {
    let mut all = Vec::new();
    let mut add = |change: &dyn Fn(&mut Case)| {
        all.push(case.clone());
        change(all.last_mut().unwrap());
    };
    for repeats in [1, case.repeats / 2].into_iter().filter(|it| (1..case.repeats).contains(it)) {
        add(&|case| case.repeats = repeats);
    }
    for ops in smaller_ops(&case.ops) {
        add(&|case| case.ops = ops.clone());
    }
    for (index, script) in case.scripts.iter().enumerate() {
        for ops in smaller_ops(&script.ops) {
            add(&|case| case.scripts[index].ops = ops.clone());
        }
        if script.ending != Ending::Emit {
            add(&|case| case.scripts[index].ending = Ending::Emit);
        }
    }
    for (index, pieces) in case.pieces.iter().enumerate() {
        for pieces in removals(pieces) {
            add(&|case| case.pieces[index] = pieces.clone());
        }
    }
    let ways = match &case.way {
        Way::Slice(_) => Vec::new(),
        Way::Stream { sizes, limit } => {
            let fewer = removals(sizes).into_iter().filter(|sizes| !sizes.is_empty());
            let unlimited = limit.map(|_| Way::Stream { sizes: sizes.clone(), limit: None });
            fewer.map(|sizes| Way::Stream { sizes, limit: *limit }).chain(unlimited).collect()
        }
        Way::Tokens(edits) => removals(edits).into_iter().map(Way::Tokens).collect(),
    };
    ways.iter().for_each(|way| add(&|case| case.way = way.clone()));
    all
}

fn smaller_ops(ops: &[Op]) -> Vec<Vec<Op>> {
    let mut all = removals(ops);
    for (index, op) in ops.iter().enumerate() {
        let nested =
            |ops: &[Op], wrap: fn(Vec<Op>) -> Op| smaller_ops(ops).into_iter().map(wrap).collect();
        let simpler: Vec<Op> = match op {
            Op::Clone(ops) => nested(ops, Op::Clone),
            Op::AssignClone(ops) => nested(ops, Op::AssignClone),
            Op::Peeking(ops) => nested(ops, Op::Peeking),
            &Op::Push(state, 2..) => vec![Op::Push(state, 1)],
            Op::Locate => vec![Op::Next],
            _ => Vec::new(),
        };
        all.extend(
            simpler.into_iter().map(|op| [&ops[..index], &[op], &ops[index + 1..]].concat()),
        );
    }
    all
}

/// `items` without each half, each quarter, and so on down to each one.
fn removals<T: Clone>(items: &[T]) -> Vec<Vec<T>> {
    let sizes = std::iter::successors(Some(items.len()), |size| Some(size / 2))
        .take_while(|&size| size > 0);
    let ranges = sizes.flat_map(|size| (0..items.len()).step_by(size).map(move |at| at..at + size));
    ranges
        .map(|gone| [&items[..gone.start], &items[gone.end.min(items.len())..]].concat())
        .collect()
}
