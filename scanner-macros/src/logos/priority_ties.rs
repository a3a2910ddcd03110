//! Reports rules that match the same text and tie, or that logos 0.13 ranks the other way round.

use super::grammar::Rule;
use super::options::Options;
use super::priority::Priority;
use crate::automata::RuleId;
use crate::automata::ranked::{Overlap, Ranked};
use crate::check::shadowing::quoted;
use crate::mistakes::Mistakes;
use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Conflict {
    Tie,
    TieExceptIn0_13,
    ReversedIn0_13,
}

/// Each kind of conflict is reported once at each rule that loses by it.
pub fn report(
    ranked: &Ranked,
    rules: &[&Rule],
    priorities: &[Priority],
    options: &Options,
    mistakes: &mut Mistakes,
) {
    let conflict = |winner: RuleId, loser: RuleId| match (priorities[winner.0], priorities[loser.0])
    {
        (winner, loser) if winner == loser => Some(Conflict::Tie),
        (winner, loser) if winner.current == loser.current => Some(Conflict::TieExceptIn0_13),
        (winner, loser) if options.compares_with_0_13 && winner.in_0_13 < loser.in_0_13 => {
            Some(Conflict::ReversedIn0_13)
        }
        _ => None,
    };
    let mut reported = BTreeSet::new();
    for overlap in ranked.overlaps(|winner, loser| conflict(winner, loser).is_some()) {
        if let Some(kind) = conflict(overlap.winner, overlap.loser)
            && reported.insert((kind, overlap.loser))
        {
            describe(kind, &overlap, rules, priorities, mistakes);
        }
    }
}

fn describe(
    kind: Conflict,
    Overlap { winner, loser, example }: &Overlap,
    rules: &[&Rule],
    priorities: &[Priority],
    mistakes: &mut Mistakes,
) {
    let (name, at) = (rules[loser.0].name(), &rules[loser.0].arguments.pattern);
    let other = match rules[winner.0].name() {
        other if other == name => format!("another rule for `{other}`"),
        other => format!("one for `{other}`"),
    };
    let (own, others, example) = (priorities[loser.0], priorities[winner.0], quoted(example));
    let tie = format!(
        "this rule for `{name}` ties with {other}: both have priority {}\nnote: both match {example}",
        own.current
    );
    let cure = format!(
        "help: give the one that should win `priority = {}`",
        others.current.saturating_add(1)
    );
    match kind {
        Conflict::Tie => mistakes.add(at, format!("{tie}\n{cure}")),
        Conflict::TieExceptIn0_13 => {
            let outcome = "note: this rule loses, as in logos 0.13, which counts a class as 1";
            mistakes.warn("tied_rules", at, format!("{tie}\n{outcome}\n{cure}"));
        }
        Conflict::ReversedIn0_13 => {
            let message = format!(
                "this rule for `{name}` loses {example} to {other}, which it beats in logos 0.13\n\
                 note: their priorities are {} and {}, and in logos 0.13 {} and {}\n\
                 help: to keep that order, give this rule `priority = {}` and the other `priority = {}`",
                own.current,
                others.current,
                own.in_0_13,
                others.in_0_13,
                own.in_0_13,
                others.in_0_13,
            );
            mistakes.warn("changed_priority", at, message);
        }
    }
}
