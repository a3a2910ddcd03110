//! Finds input on which rules that consume nothing would pass the scanner round for ever.
//!
//! It is usual for two states to hand over to each other, one before a digit and the other before
//! anything else. That is a cycle only if both rules win at one place. So the DFA is run from all
//! the scan states at once, over every input, and each one's winner is followed to the next.

use super::alphabet::{Alphabet, ClassId, Holds};
use super::context::PAIRS;
use super::dfa::{DEAD, Dfa, StateId};
use super::limits::{Budget, BuildError};
use super::{Change, Delivery, Rule, RuleId, ScanId, ScanLayout};
use std::collections::HashSet;

#[derive(Debug)]
pub struct EmptyCycle {
    /// Each scan state on it, and the rule that wins there.
    pub steps: Vec<(ScanId, RuleId)>,
    pub example: Vec<u8>,
}

/// A search from one scan state, which a rule that consumes nothing may still win.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Search {
    scan: ScanId,
    state: StateId,
    /// The best match so far, if it consumes nothing.
    winner: Option<RuleId>,
}

/// The index of the set of searches that another came from, and the class that led to it.
type Arrival = (usize, ClassId);

struct Finder<'a> {
    dfa: &'a Dfa,
    alphabet: &'a Alphabet,
    rules: &'a [Rule],
    layout: ScanLayout,
    /// For each DFA state, whether a rule that consumes nothing matches there or further on.
    is_hopeful: Vec<bool>,
}

/// The cycle with the shortest example.
pub fn find(
    dfa: &Dfa,
    alphabet: &Alphabet,
    rules: &[Rule],
    layout: ScanLayout,
    budget: &mut Budget,
) -> Result<Option<EmptyCycle>, BuildError> {
    let Some(first) = rules.iter().position(|rule| rule.delivery == Delivery::Rescan) else {
        return Ok(None);
    };
    let finder = Finder { dfa, alphabet, rules, layout, is_hopeful: hopeful_states(dfa, rules) };
    let mut seen = HashSet::new();
    let mut queue: Vec<(Vec<Search>, Option<Arrival>)> = Vec::new();
    for pair in 0..PAIRS {
        let start =
            |scan| Search { scan: ScanId(scan), state: dfa.starts[scan][pair], winner: None };
        let searches = (0..dfa.starts.len()).filter_map(|scan| finder.if_hopeful(start(scan)));
        let searches: Vec<_> = searches.collect();
        queue.extend(seen.insert(searches.clone()).then_some((searches, None)));
    }
    let mut done = 0;
    while let Some((searches, _)) = queue.get(done).cloned() {
        let steps = (10 + 10 * searches.len()) * alphabet.len() + 10 * searches.len().pow(2);
        budget.spend(steps).map_err(|fault| fault.blame(RuleId(first)))?;
        for next in alphabet.followers() {
            let moved: Vec<_> =
                searches.iter().filter_map(|&from| finder.step(from, next)).collect();
            if let Some(class) = next {
                queue.extend(seen.insert(moved.clone()).then_some((moved, Some((done, class)))));
            } else if let Some(steps) = finder.cycle_among(&moved) {
                let path = std::iter::successors(queue[done].1, |&(earlier, _)| queue[earlier].1);
                let classes: Vec<_> = path.map(|(_, class)| class).collect();
                let example = classes.into_iter().rev().flat_map(|class| alphabet.spell(class));
                return Ok(Some(EmptyCycle { steps, example: example.collect() }));
            }
        }
        done += 1;
    }
    Ok(None)
}

impl Finder<'_> {
    /// Notes the rule that matches in front of `next`, and reads that.
    fn step(&self, mut search: Search, next: Option<ClassId>) -> Option<Search> {
        for accept in &self.dfa.accepts[search.state.0 as usize] {
            let rescans = self.rules[accept.rule.0].delivery == Delivery::Rescan;
            match self.alphabet.holds(accept.when, accept.rule, next) {
                Holds::Never => continue,
                Holds::Sometimes if !rescans => continue,
                _ => search.winner = rescans.then_some(accept.rule),
            }
            break;
        }
        search.state = next.map_or(DEAD, |class| self.dfa.row(search.state)[class.0]);
        self.if_hopeful(search)
    }

    fn if_hopeful(&self, search: Search) -> Option<Search> {
        (search.winner.is_some() || self.is_hopeful[search.state.0 as usize]).then_some(search)
    }

    /// `ended` is in order of scan state.
    fn cycle_among(&self, ended: &[Search]) -> Option<Vec<(ScanId, RuleId)>> {
        let index = |scan| ended.binary_search_by_key(&scan, |search| search.scan).ok();
        let change = |(_, rule): (ScanId, RuleId)| self.rules[rule.0].change;
        // Follows the winners until one consumes, pops, or has been followed before.
        let follow = |mut scan, visited: &mut HashSet<ScanId>| {
            let mut path = Vec::new();
            while let Some(rule) = index(scan).and_then(|at| ended[at].winner) {
                if !visited.insert(scan) {
                    break;
                }
                path.push((scan, rule));
                match change((scan, rule)) {
                    Change::Begin(next) | Change::Push(next) => {
                        scan = self.layout.entered(next, scan)
                    }
                    Change::Stay | Change::Pop => break,
                }
            }
            (path, scan)
        };
        ended.iter().find_map(|start| {
            let (mut path, end) = follow(start.scan, &mut HashSet::new());
            let first = match change(*path.last()?) {
                // A `pop` of what was pushed further back in the input can happen only so often.
                Change::Pop => path.iter().rposition(|&s| matches!(change(s), Change::Push(_))),
                _ => path.iter().position(|&(scan, _)| scan == end),
            };
            Some(path.split_off(first?))
        })
    }
}

fn hopeful_states(dfa: &Dfa, rules: &[Rule]) -> Vec<bool> {
    let mut predecessors = vec![Vec::new(); dfa.accepts.len()];
    let mut found = Vec::new();
    for (state, accepts) in dfa.accepts.iter().enumerate() {
        for next in dfa.row(StateId(state as u32)).chunk_by(|a, b| a == b) {
            predecessors[next[0].0 as usize].push(state);
        }
        let rescans =
            accepts.iter().any(|accept| rules[accept.rule.0].delivery == Delivery::Rescan);
        found.extend(rescans.then_some(state));
    }
    let mut is_hopeful = vec![false; dfa.accepts.len()];
    while let Some(state) = found.pop() {
        if !std::mem::replace(&mut is_hopeful[state], true) {
            found.extend(&predecessors[state]);
        }
    }
    is_hopeful
}
