//! Finds the rules that never win, with a shortest example of what becomes of their text.

use super::alphabet::{Alphabet, ClassId, Holds};
use super::context::{Contexts, KINDS, Kind};
use super::dfa::{Accept, DEAD, Dfa, StateId};
use super::{RuleId, ScanId, Unit};
use std::collections::BTreeSet;

#[derive(Debug)]
pub enum Finding {
    MatchesNothing { rule: RuleId },
    Shadowed { rule: RuleId, by: Vec<RuleId>, example: Example },
}

/// `winner` takes `text` when it stands between `before` and `after` in scan state `scan`.
#[derive(Debug)]
pub struct Example {
    pub scan: ScanId,
    pub before: Vec<u8>,
    pub text: Vec<u8>,
    pub after: Vec<u8>,
    pub winner: RuleId,
}

#[derive(Clone, Copy)]
enum Arrival {
    Start(ScanId, Kind),
    From(StateId, ClassId),
}

#[derive(Clone, Default)]
struct Record {
    wins: bool,
    beaten_by: BTreeSet<RuleId>,
    first_loss: Option<(StateId, Option<ClassId>, RuleId)>,
}

pub fn losing_rules(dfa: &Dfa, alphabet: &Alphabet, rule_count: usize) -> Vec<Finding> {
    let (order, arrivals) = breadth_first(dfa);
    let mut records = vec![Record::default(); rule_count];
    for state in order {
        let accepts = &dfa.accepts[state.0 as usize];
        let guarded = accepts.iter().any(|accept| accept.when != Contexts::ALL);
        for next in alphabet.followers().take(if guarded { usize::MAX } else { 1 }) {
            let mut winner = None;
            for &Accept { rule, when } in accepts {
                let record = &mut records[rule.0];
                match (alphabet.holds(when, rule, next), winner) {
                    (Holds::Never, _) => {}
                    (holds, None) => {
                        record.wins = true;
                        winner = (holds == Holds::Always).then_some(rule);
                    }
                    (_, Some(winner)) => {
                        record.beaten_by.insert(winner);
                        record.first_loss.get_or_insert((state, next, winner));
                    }
                }
            }
        }
    }
    let losers = records.into_iter().enumerate().filter(|(_, record)| !record.wins);
    let finding = |(rule, record): (usize, Record)| match record.first_loss {
        None => Finding::MatchesNothing { rule: RuleId(rule) },
        Some((state, next, winner)) => Finding::Shadowed {
            rule: RuleId(rule),
            by: record.beaten_by.into_iter().collect(),
            example: {
                let longer =
                    next.and_then(|class| winner_at_end(dfa, alphabet, dfa.row(state)[class.0]));
                example(&arrivals, alphabet, state, next, longer.unwrap_or(winner))
            },
        },
    };
    losers.map(finding).collect()
}

fn winner_at_end(dfa: &Dfa, alphabet: &Alphabet, state: StateId) -> Option<RuleId> {
    let holds = |accept: &&Accept| alphabet.holds(accept.when, accept.rule, None) == Holds::Always;
    dfa.accepts[state.0 as usize].iter().find(holds).map(|accept| accept.rule)
}

/// The states in order of distance from a start, and how each is first reached.
fn breadth_first(dfa: &Dfa) -> (Vec<StateId>, Vec<Option<Arrival>>) {
    let mut arrivals = vec![None; dfa.accepts.len()];
    let mut order = Vec::new();
    let mut reach = |state: StateId, arrival, order: &mut Vec<StateId>| {
        if state.0 != DEAD.0 && arrivals[state.0 as usize].is_none() {
            arrivals[state.0 as usize] = Some(arrival);
            order.push(state);
        }
    };
    for (scan, starts) in dfa.starts.iter().enumerate() {
        for (pair, &state) in starts.iter().enumerate() {
            reach(state, Arrival::Start(ScanId(scan), KINDS[pair / 6]), &mut order);
        }
    }
    let mut done = 0;
    while let Some(&state) = order.get(done) {
        for (class, &target) in dfa.row(state).iter().enumerate() {
            reach(target, Arrival::From(state, ClassId(class)), &mut order);
        }
        done += 1;
    }
    (order, arrivals)
}

fn example(
    arrivals: &[Option<Arrival>],
    alphabet: &Alphabet,
    mut state: StateId,
    next: Option<ClassId>,
    winner: RuleId,
) -> Example {
    let spell = |class: ClassId| match (alphabet.unit, alphabet.samples[class.0]) {
        (Unit::Byte, byte) => vec![byte as u8],
        (Unit::Char, code) => String::from_iter(char::from_u32(code)).into_bytes(),
    };
    let mut backwards = Vec::new();
    let (scan, before) = loop {
        match arrivals[state.0 as usize] {
            Some(Arrival::From(source, class)) => {
                backwards.push(class);
                state = source;
            }
            Some(Arrival::Start(scan, before)) => break (scan, before),
            None => unreachable!("only reached states are judged"),
        }
    };
    let before = match before {
        Kind::Edge => "",
        Kind::LineFeed => "\n",
        Kind::CarriageReturn => "\r",
        Kind::AsciiWord => "a",
        Kind::UnicodeWord => "é",
        Kind::Other => " ",
    };
    Example {
        scan,
        before: before.into(),
        text: backwards.into_iter().rev().flat_map(spell).collect(),
        after: next.map(spell).unwrap_or_default(),
        winner,
    }
}
