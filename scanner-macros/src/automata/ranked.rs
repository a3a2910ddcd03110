//! The compiler as logos's rules need it: priorities that may tie, repeats that are never lazy,
//! empty matches that do not count, and lines that end only at a line feed unless the pattern says
//! `(?R)`.

use super::alphabet::{Alphabet, Holds};
use super::context::{Contexts, Kind};
use super::dfa::{DEAD, Dfa, StateId};
use super::limits::{Budget, BuildError};
use super::nfa::{Captures, Laziness, Nfa, Node, NodeId, Ranges, Step};
use super::pattern::can_be_empty;
use super::shadow::{Contest, Ending, Inputs};
use super::{Rule, RuleId, Table, Unit, tabulate};
use regex_syntax::hir::Look;
use std::collections::{BTreeMap, BTreeSet};

pub struct Ranked {
    pub table: Table,
    rule_count: usize,
    dfa: Dfa,
    minimal: Dfa,
    alphabet: Alphabet,
}

/// `winner` and `loser` both match `example`, and no rule before `winner` does.
pub struct Overlap {
    pub winner: RuleId,
    pub loser: RuleId,
    pub example: Vec<u8>,
}

/// A state of the minimal DFA. The first is the start.
#[cfg_attr(not(feature = "logos-debug"), allow(dead_code))]
pub struct Vertex {
    pub accepts: Vec<RuleId>,
    /// The characters or bytes that lead to each other vertex.
    pub edges: BTreeMap<usize, Ranges>,
}

/// The earlier rule wins an equally long match. No rule may start with an anchor.
pub fn compile(rules: &[Rule], unit: Unit, size_limit: usize) -> Result<Ranked, BuildError> {
    let budget = &mut Budget::new(size_limit);
    let mut nfa = Nfa::build(rules, unit, Laziness::Ignore, Captures::Ignore, anchor, budget)?;
    for (id, _) in rules.iter().enumerate().filter(|(_, rule)| can_be_empty(&rule.pattern)) {
        forbid_empty_match(&mut nfa, RuleId(id));
    }
    let (table, alphabet, [dfa, minimal]) = tabulate(&nfa, rules, 1.into(), budget)?;
    Ok(Ranked { table, rule_count: rules.len(), dfa, minimal, alphabet })
}

impl Ranked {
    /// One for each winner and loser that `is_wanted` picks, in order of the losers.
    pub fn overlaps(&self, is_wanted: impl Fn(RuleId, RuleId) -> bool) -> Vec<Overlap> {
        let Self { dfa, alphabet, .. } = self;
        let contest = Contest::new(dfa, alphabet, self.rule_count, Inputs::All);
        let mut overlaps = BTreeMap::new();
        for &(state, _) in &contest.reached {
            let accepts = &dfa.accepts[state.0 as usize];
            let guarded = accepts.iter().any(|accept| accept.when != Contexts::ALL);
            for next in alphabet.followers().take(if guarded { usize::MAX } else { 1 }) {
                let mut matching = (accepts.iter())
                    .filter(|accept| alphabet.holds(accept.when, accept.rule, next) != Holds::Never)
                    .map(|accept| accept.rule);
                let Some(winner) = matching.next() else { continue };
                for loser in matching.filter(|&loser| is_wanted(winner, loser)) {
                    overlaps.entry((loser, winner)).or_insert_with(|| {
                        let example = contest.example(Ending { state, next }, winner).text;
                        Overlap { winner, loser, example }
                    });
                }
            }
        }
        overlaps.into_values().collect()
    }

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

/// Gives the rule a new entry, which leads only to the nodes that read its first unit.
fn forbid_empty_match(nfa: &mut Nfa, rule: RuleId) {
    let (mut pending, mut seen, mut reads) = (vec![nfa.entries[rule.0]], BTreeSet::new(), vec![]);
    while let Some(node) = pending.pop() {
        match &nfa.nodes[node.0 as usize].step {
            Step::Read(..) if seen.insert(node) => reads.push(node),
            Step::Fork(branches) if seen.insert(node) => pending.extend(branches),
            _ => {}
        }
    }
    nfa.entries[rule.0] = NodeId(nfa.nodes.len() as u32);
    nfa.nodes.push(Node { step: Step::Fork(reads), rule });
}
