//! The compiler as logos's rules need it: priorities that may tie, repeats that are never lazy,
//! and lines that end only at a line feed unless the pattern says `(?R)`.

use super::alphabet::{Alphabet, Holds};
use super::context::{Contexts, Kind};
use super::dfa::{DEAD, Dfa, StateId};
use super::limits::{Budget, BuildError};
use super::nfa::{Captures, Laziness, Nfa, Ranges};
use super::shadow::{Contest, Ending, Inputs};
use super::{Rule, RuleId, Table, Unit, tabulate};
use regex_syntax::hir::Look;
use std::collections::BTreeMap;

pub struct Ranked {
    pub table: Table,
    /// At most one for each rule.
    pub ties: Vec<Tie>,
    minimal: Dfa,
    alphabet: Alphabet,
}

/// `rule` and the earlier `rival` both match `example`, and nothing of higher priority does.
pub struct Tie {
    pub rule: RuleId,
    pub rival: RuleId,
    pub example: Vec<u8>,
}

/// A state of the minimal DFA. The first is the start.
#[cfg_attr(not(feature = "logos-debug"), allow(dead_code))]
pub struct Vertex {
    pub accepts: Vec<RuleId>,
    /// The characters or bytes that lead to each other vertex.
    pub edges: BTreeMap<usize, Ranges>,
}

/// `priorities` has one for each rule, and descends.
pub fn compile(
    rules: &[Rule],
    priorities: &[usize],
    unit: Unit,
    size_limit: usize,
) -> Result<Ranked, BuildError> {
    let budget = &mut Budget::new(size_limit);
    let nfa = Nfa::build(rules, unit, Laziness::Ignore, Captures::Ignore, anchor, budget)?;
    let (table, alphabet, [dfa, minimal]) = tabulate(&nfa, rules, 1, budget)?;
    Ok(Ranked { table, ties: ties(&dfa, &alphabet, priorities), minimal, alphabet })
}

impl Ranked {
    #[cfg_attr(not(feature = "logos-debug"), allow(dead_code))]
    pub fn graph(&self) -> Vec<Vertex> {
        let Alphabet { starts, classes, unit, .. } = &self.alphabet;
        let minimal = &self.minimal;
        let last = if *unit == Unit::Char { char::MAX.into() } else { 0xFF };
        let vertex = |state: usize| {
            let mut edges = BTreeMap::<_, Ranges>::new();
            for (index, &low) in starts.iter().enumerate() {
                let high = starts.get(index + 1).map_or(last, |next| next - 1);
                let target = minimal.row(StateId(state as u32))[classes[index].0];
                if target != DEAD {
                    let ranges = edges.entry(target.0 as usize - 1).or_default();
                    match ranges.last_mut() {
                        Some((_, end)) if *end + 1 == low => *end = high,
                        _ => ranges.push((low, high)),
                    }
                }
            }
            let accepts = minimal.accepts[state].iter().map(|accept| accept.rule).collect();
            Vertex { accepts, edges }
        };
        (1..minimal.accepts.len()).map(vertex).collect()
    }
}

fn anchor(look: Look) -> Contexts {
    match look {
        Look::StartLF => {
            Contexts::preceded_by(Kind::Edge).or(Contexts::preceded_by(Kind::LineFeed))
        }
        Look::EndLF => Contexts::followed_by(Kind::Edge).or(Contexts::followed_by(Kind::LineFeed)),
        _ => Contexts::of_look(look),
    }
}

fn ties(dfa: &Dfa, alphabet: &Alphabet, priorities: &[usize]) -> Vec<Tie> {
    let contest = Contest::new(dfa, alphabet, priorities.len(), Inputs::All);
    let mut ties = BTreeMap::new();
    for &(state, _) in &contest.reached {
        let accepts = &dfa.accepts[state.0 as usize];
        let guarded = accepts.iter().any(|accept| accept.when != Contexts::ALL);
        for next in alphabet.followers().take(if guarded { usize::MAX } else { 1 }) {
            let mut matching = (accepts.iter())
                .filter(|accept| alphabet.holds(accept.when, accept.rule, next) != Holds::Never)
                .map(|accept| accept.rule);
            let Some(rival) = matching.next() else { continue };
            for rule in matching.take_while(|rule| priorities[rule.0] == priorities[rival.0]) {
                let example = || contest.example(Ending { state, next }, rival);
                ties.entry(rule).or_insert_with(|| Tie { rule, rival, example: example().text });
            }
        }
    }
    ties.into_values().collect()
}
