//! Runs one rule by itself, through its part of the NFA, with all its ways of matching in step.

use super::description::{Details, Node, NodeId, Set};
use super::rules::{Inspection, Rule};
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;
use scanner_driver::character::decode;
use scanner_driver::table::Unit;
use scanner_driver::walk::input::Input;

/// A rule with its details at hand.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub rule: Rule,
    pub details: Details,
}

/// One way of matching.
#[derive(Clone, Copy)]
pub struct Thread {
    pub node: NodeId,
    /// Where it entered the trailing context, or `usize::MAX` until then.
    token_end: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    AsWritten,
    /// As if every anchor and `not_followed_by` held.
    Unconditional,
    /// With no repeat lazy, which is how a match is parted from its trailing context.
    Splitting,
}

/// A condition that did not hold, and where.
#[derive(Clone, Copy)]
pub enum Obstacle {
    Anchor(usize),
    NotFollowedBy(usize),
}

/// What came of trying a rule at one place.
#[derive(Default)]
pub struct Trial {
    /// The end of the longest match, with its trailing context.
    pub end: Option<usize>,
    /// The same without the context.
    pub token_end: usize,
    /// Where the rule stopped reading, and what it could have read there.
    pub stop: usize,
    pub needed: Vec<Set>,
    pub last_obstacle: Option<Obstacle>,
}

pub struct Simulator {
    inspection: Inspection,
    /// For each node, the last step that reached it.
    visited: Vec<u64>,
    steps: u64,
    stack: Vec<Thread>,
    readers: Vec<(Set, Thread)>,
}

impl Candidate {
    #[inline]
    pub fn of(rule: Rule) -> Self {
        Self { rule, details: rule.inspection.description.details(rule.record) }
    }

    #[inline]
    pub fn first_thread(&self) -> Thread {
        Thread { node: self.rule.record.entry, token_end: usize::MAX }
    }
}

impl Simulator {
    #[inline]
    pub fn new(inspection: Inspection) -> Self {
        let visited = vec![0; inspection.description.nodes.len() / 8];
        Self { inspection, visited, steps: 0, stack: Vec::new(), readers: Vec::new() }
    }

    /// The character or byte at `at`, and where it ends.
    #[inline]
    pub fn read(&self, bytes: &[u8], at: usize) -> Option<(u32, usize)> {
        match self.inspection.table.parts().unit {
            Unit::Byte => Some(((*bytes.get(at)?).into(), at + 1)),
            Unit::Char => decode(&bytes[at..]).map(|it| (it.into(), at + it.len_utf8())),
        }
    }

    /// Tries a rule from the start of `within`, and reads nothing that starts beyond it.
    #[inline]
    pub fn run(
        &mut self,
        rule: &Candidate,
        input: Input,
        within: Range<usize>,
        mode: Mode,
    ) -> Trial {
        let mut threads = vec![rule.first_thread()];
        let mut trial = Trial { stop: within.start, ..Trial::default() };
        loop {
            let next = self.read(input.bytes, trial.stop).filter(|_| trial.stop < within.end);
            self.close(rule, &threads, (input, within.start), mode, &mut trial);
            threads.clear();
            threads.extend(next.iter().flat_map(|&(unit, _)| self.after(unit)));
            match next {
                Some((_, end)) if !threads.is_empty() => trial.stop = end,
                _ => return Trial { needed: self.sets().collect(), ..trial },
            }
        }
    }

    /// Follows `threads` to the nodes that read at `trial.stop`, in a token that begins at `start`.
    #[inline]
    pub fn close(
        &mut self,
        Candidate { details, .. }: &Candidate,
        threads: &[Thread],
        (input, start): (Input, usize),
        mode: Mode,
        trial: &mut Trial,
    ) {
        let (Inspection { table, description }, at) = (self.inspection, trial.stop);
        let is_ordered = details.is_lazy && mode != Mode::Splitting;
        self.steps += 1;
        self.readers.clear();
        self.stack.extend(threads.iter().rev());
        if !is_ordered {
            // The first thread to reach a node keeps it, and the longest token is the one wanted.
            self.stack.sort_by_key(|thread| thread.token_end);
        }
        while let Some(Thread { node, token_end }) = self.stack.pop() {
            if core::mem::replace(&mut self.visited[node.0 as usize], self.steps) == self.steps {
                continue;
            }
            let token_end = if node < details.context_end { token_end.min(at) } else { token_end };
            let thread = |node| Thread { node, token_end };
            let excludes = |set: Set, unit: Option<u32>| {
                unit.is_some_and(|unit| set.contains(unit)).then_some(Obstacle::NotFollowedBy(at))
            };
            let (obstacle, next) = match description.node(node) {
                Node::Accept => {
                    (trial.end, trial.token_end) = (Some(at), token_end.min(at));
                    self.stack.retain(|_| !is_ordered);
                    continue;
                }
                Node::Read(set, next) => {
                    self.readers.push((set, thread(next)));
                    continue;
                }
                Node::Fork(branches) => {
                    self.stack.extend(branches.iter().rev().map(NodeId::of).map(thread));
                    continue;
                }
                Node::Anchor(pairs, next) => {
                    let pair = input.neighbours_in_token(table, start, at);
                    let holds = pair.is_ok_and(|pair| pairs >> pair & 1 == 1);
                    ((!holds).then_some(Obstacle::Anchor(at)), next)
                }
                Node::UnlessByte(set, next) => {
                    (excludes(set, input.bytes.get(at).map(|&byte| byte.into())), next)
                }
                Node::UnlessCharacter(set, next) => {
                    (excludes(set, decode(&input.bytes[at..]).map(u32::from)), next)
                }
            };
            match obstacle.filter(|_| mode != Mode::Unconditional) {
                None => self.stack.push(thread(next)),
                obstacle => trial.last_obstacle = obstacle,
            }
        }
    }

    /// What the threads of the last [`close`](Self::close) can read.
    #[inline]
    pub fn sets(&self) -> impl Iterator<Item = Set> {
        self.readers.iter().map(|&(set, _)| set)
    }

    /// Those threads, once they have read `unit`.
    #[inline]
    pub fn after(&self, unit: u32) -> impl Iterator<Item = Thread> {
        self.readers.iter().filter(move |(set, _)| set.contains(unit)).map(|&(_, thread)| thread)
    }
}
