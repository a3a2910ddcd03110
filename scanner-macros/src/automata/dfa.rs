//! The subset construction.
//!
//! A state is a list of threads: an NFA node, and the contexts in which it is alive. Following
//! `\b` after a letter leaves a thread that is alive only before a non-word character; the next
//! transition, or for an accepting thread the runtime, settles that.
//!
//! A rule with a lazy repeat keeps its threads in order of preference, and a thread that accepts
//! ends those after it. In `<.*?>` the thread that has read `>` comes before the one that loops, so
//! the match stops at the first `>`.

use super::alphabet::{Alphabet, ClassId, Holds, Neighbour};
use super::context::{Contexts, KINDS, Kind, PAIRS};
use super::hashing::Map;
use super::limits::{Budget, BuildError, Fault};
use super::nfa::{Nfa, NodeId, Step};
use super::{Rule, RuleId, Unit};
use std::collections::HashSet;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StateId(pub u32);

pub const DEAD: StateId = StateId(0);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Accept {
    pub rule: RuleId,
    pub when: Contexts,
}

pub struct Dfa {
    pub class_count: usize,
    /// Row after row.
    pub next: Vec<StateId>,
    /// For each state, the rules that match there, lowest ID first.
    pub accepts: Vec<Vec<Accept>>,
    /// For each scan state, where to start between each pair of kinds.
    pub starts: Vec<[StateId; PAIRS]>,
}

impl Dfa {
    pub fn row(&self, state: StateId) -> &[StateId] {
        &self.next[state.0 as usize * self.class_count..][..self.class_count]
    }
}

pub fn determinize(
    nfa: &Nfa,
    alphabet: &Alphabet,
    rules: &[Rule],
    scan_count: usize,
    budget: &mut Budget,
) -> Result<Dfa, BuildError> {
    let none: Rc<[Thread]> = Rc::new([]);
    let mut builder = Builder {
        nfa,
        alphabet,
        budget,
        states: vec![none.clone()],
        ids: Map::from_iter([(Threads(none), DEAD)]),
        visited: vec![(0, Contexts::NONE); nfa.nodes.len()],
        closures: 0,
        undecided: None,
    };
    builder.build(rules, scan_count).map_err(|fault| fault.blame(builder.culprit()))
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Thread {
    node: NodeId,
    when: Contexts,
}

#[derive(PartialEq, Eq)]
struct Threads(Rc<[Thread]>);

impl Hash for Threads {
    // The macro runs unoptimised, where hashing field by field would take most of its time.
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let mut hash = 0_u64;
        for thread in &*self.0 {
            hash = (hash ^ thread.node.0 as u64 ^ hash >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        }
        hasher.write_u64(hash);
    }
}

/// What is known about the position that a closure is taken at.
#[derive(Clone, Copy)]
enum Position {
    After(Neighbour),
    /// A token's start in a `bytes` scanner, where the runtime decodes both neighbours.
    Between(Kind, Kind),
}

struct Builder<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    budget: &'a mut Budget,
    states: Vec<Rc<[Thread]>>,
    ids: Map<Threads, StateId>,
    /// For each node, the last closure that reached it, and in which contexts.
    visited: Vec<(usize, Contexts)>,
    closures: usize,
    undecided: Option<RuleId>,
}

impl Builder<'_> {
    fn build(&mut self, rules: &[Rule], scan_count: usize) -> Result<Dfa, Fault> {
        let mut entries = vec![Vec::new(); scan_count];
        for (rule, &entry) in rules.iter().zip(&self.nfa.entries) {
            rule.scan_states.iter().for_each(|scan| entries[scan.0].push(entry));
        }
        let mut starts: Vec<[StateId; PAIRS]> = Vec::new();
        for (scan, nodes) in entries.iter().enumerate() {
            let is_as_before = scan > 0 && *nodes == entries[scan - 1];
            starts.push(if is_as_before {
                // Cheap here, but the later stages copy each rule into each scan state.
                self.budget.spend(3 * nodes.len())?;
                starts[scan - 1]
            } else {
                self.starts(nodes)?
            });
        }
        let class_count = self.alphabet.len();
        let mut dfa = Dfa { class_count, next: Vec::new(), accepts: Vec::new(), starts };
        let mut targets = vec![Vec::new(); class_count];
        while let Some(threads) = self.states.get(dfa.accepts.len()).cloned() {
            dfa.accepts.push(self.advance(&threads, &mut targets)?);
            self.add_row(&targets, &mut dfa.next)?;
            targets.iter_mut().for_each(Vec::clear);
        }
        Ok(dfa)
    }

    fn starts(&mut self, entries: &[NodeId]) -> Result<[StateId; PAIRS], Fault> {
        if self.nfa.looks.is_empty() {
            return Ok(
                [self.state(entries, Position::After(Neighbour::Known(Kind::Other)))?; PAIRS]
            );
        }
        let mut starts = [DEAD; PAIRS];
        for (pair, start) in starts.iter_mut().enumerate() {
            let (before, after) = (KINDS[pair / 6], KINDS[pair % 6]);
            let position = if self.nfa.unit == Unit::Byte && !self.alphabet.word.is_empty() {
                Position::Between(before, after)
            } else {
                Position::After(Neighbour::Known(before))
            };
            *start = self.state(entries, position)?;
        }
        Ok(starts)
    }

    /// Sorts the nodes that `threads` move to by class, and returns the rules that accept.
    fn advance(
        &mut self,
        threads: &[Thread],
        targets: &mut [Vec<NodeId>],
    ) -> Result<Vec<Accept>, Fault> {
        let mut accepts: Vec<Accept> = Vec::new();
        for &Thread { node, when } in threads {
            let node = &self.nfa.nodes[node.0 as usize];
            let rule = node.rule;
            let Step::Read(set, next) = node.step else {
                match accepts.last_mut() {
                    Some(last) if last.rule == rule => last.when = last.when.or(when),
                    _ => accepts.push(Accept { rule, when }),
                }
                continue;
            };
            let classes = &self.alphabet.members[set.0];
            let always = when == Contexts::ALL;
            self.budget.spend(classes.len() * if always { 1 } else { 4 })?;
            for &class in classes {
                if always || self.survives(when, rule, class)? {
                    targets[class.0].push(next);
                }
            }
        }
        let guarded = accepts.iter().filter(|accept| accept.when != Contexts::ALL).count();
        self.budget.spend(4 * guarded * targets.len())?;
        accepts.retain(|accept| {
            let possible =
                |next| self.alphabet.holds(accept.when, accept.rule, next) != Holds::Never;
            self.alphabet.followers().any(possible)
        });
        Ok(accepts)
    }

    fn survives(&mut self, when: Contexts, rule: RuleId, class: ClassId) -> Result<bool, Fault> {
        let holds = self.alphabet.holds(when, rule, Some(class));
        if holds == Holds::Sometimes {
            self.undecided = Some(rule);
            return Err(Fault::UnicodeAssertionInBytes);
        }
        Ok(holds == Holds::Always)
    }

    fn add_row(&mut self, targets: &[Vec<NodeId>], next: &mut Vec<StateId>) -> Result<(), Fault> {
        self.budget.spend(targets.len())?;
        // Most classes of a row lead to one or two states, so remembering two saves most closures.
        let mut recent: [(&[NodeId], Neighbour, StateId); 2] =
            [(&[], Neighbour::HighByte, DEAD); 2];
        for (nodes, &before) in targets.iter().zip(&self.alphabet.neighbours) {
            if nodes.is_empty() {
                next.push(DEAD);
                continue;
            }
            if recent[0].0 != nodes || recent[0].1 != before {
                recent = [recent[1], recent[0]];
                if recent[0].0 != nodes || recent[0].1 != before {
                    recent[0] = (nodes, before, self.state(nodes, Position::After(before))?);
                }
            }
            next.push(recent[0].2);
        }
        Ok(())
    }

    fn state(&mut self, nodes: &[NodeId], position: Position) -> Result<StateId, Fault> {
        let threads = Threads(self.closure(nodes, position)?.into());
        if let Some(&id) = self.ids.get(&threads) {
            return Ok(id);
        }
        let id = StateId(self.states.len() as u32);
        self.budget.allow_states(self.states.len())?;
        self.states.push(threads.0.clone());
        self.ids.insert(threads, id);
        Ok(id)
    }

    /// The reading and accepting threads that `nodes`, grouped by rule, lead to without input.
    fn closure(&mut self, nodes: &[NodeId], position: Position) -> Result<Vec<Thread>, Fault> {
        self.closures += 1;
        let nfa = self.nfa;
        let rule_of = |node: &NodeId| nfa.nodes[node.0 as usize].rule.0;
        let mut threads = Vec::new();
        let mut stack = Vec::new();
        let mut steps = 8;
        for group in nodes.chunk_by(|a, b| rule_of(a) == rule_of(b)) {
            let ordered = nfa.ordered[rule_of(&group[0])];
            let group_start = threads.len();
            let mut cut = Contexts::NONE;
            stack.extend(group.iter().rev().map(|&node| Thread { node, when: Contexts::ALL }));
            while let Some(Thread { node, when }) = stack.pop() {
                steps += 3;
                let (closure, seen) = &mut self.visited[node.0 as usize];
                if *closure != self.closures {
                    (*closure, *seen) = (self.closures, Contexts::NONE);
                }
                let when = Contexts(when.0 & !seen.0 & !cut.0);
                if when.0 == 0 {
                    continue;
                }
                seen.0 |= when.0;
                match &nfa.nodes[node.0 as usize].step {
                    Step::Fork(branches) => {
                        stack.extend(branches.iter().rev().map(|&node| Thread { node, when }));
                    }
                    &Step::Assert(assertion, node) => {
                        stack.push(Thread { node, when: when.and(position.narrow(assertion)) });
                    }
                    &Step::Mark(_, node) => stack.push(Thread { node, when }),
                    Step::Accept if ordered => {
                        cut = cut.or(when);
                        threads.push(Thread { node, when });
                    }
                    Step::Accept | Step::Read(..) => threads.push(Thread { node, when }),
                }
            }
            if !ordered {
                // Nodes are numbered from a pattern's end, so this order is nearly there already.
                threads[group_start..].sort_by_key(|thread| u32::MAX - thread.node.0);
            }
        }
        self.budget.spend(steps)?;
        Ok(threads)
    }

    /// The rule whose threads vary most among the newest states.
    fn culprit(&self) -> RuleId {
        let rule_of = |thread: &Thread| self.nfa.nodes[thread.node.0 as usize].rule;
        let mut variety = vec![0; self.nfa.entries.len()];
        let mut seen = HashSet::new();
        let mut room = 200_000_usize;
        for threads in self.states.iter().rev().take(2000) {
            for group in threads.chunk_by(|a, b| rule_of(a) == rule_of(b)) {
                variety[rule_of(&group[0]).0] += usize::from(seen.insert(Threads(group.into())));
            }
            let Some(left) = room.checked_sub(threads.len()) else { break };
            room = left;
        }
        let most_varied = (0..variety.len()).max_by_key(|&rule| variety[rule]);
        self.undecided.unwrap_or(RuleId(most_varied.unwrap_or(0)))
    }
}

impl Position {
    fn narrow(self, assertion: Contexts) -> Contexts {
        match self {
            Self::After(Neighbour::Known(before)) => assertion.given_before(before),
            Self::After(Neighbour::HighByte) => assertion.given_high_byte(),
            Self::Between(before, after) => assertion.given_before(before).given_next(after),
        }
    }
}
