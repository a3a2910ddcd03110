//! Plans the direct form: which DFA states become code, and how that code nests.
//!
//! A [`Node`] is a DFA state together with what happens if the token stops there. With the rules `1`
//! and `1.5`, the node after `1.` goes back a byte and gives the first rule, so the code keeps no
//! record of its last match. What cannot be known in that way is left to the table, which takes the
//! token again from its start.

mod nesting;
mod unfold;

use super::alphabet::Alphabet;
use super::dfa::Dfa;
use super::{Delivery, Rule, RuleId, ScanId, Shortcuts};
use unfold::Scope;

/// A scan state of this many nodes is written out whole, keywords and all.
const FEW_NODES: usize = 64;
/// These bound the build time, for one scan state and for all. The nodes nearest the start are kept.
const MOST_NODES: usize = 96;
const MOST_NODES_IN_ALL: usize = 256;

/// What a plan is made from.
pub struct Minimal {
    dfa: Dfa,
    alphabet: Alphabet,
    deliveries: Vec<Delivery>,
}

/// The code of one scan state. Node 0 begins a token, and only a loop leads to an earlier node.
pub struct Graph {
    /// Any run of these bytes before a token is skipped.
    pub gap: Vec<Interval>,
    pub nodes: Vec<Node>,
}

#[derive(Clone)]
pub struct Node {
    /// The bytes on which the node stays put.
    pub run: Vec<Interval>,
    pub bytes: Vec<Arm>,
    /// For the characters outside ASCII, if they do not all go the same way.
    pub characters: Vec<Arm>,
    /// What happens on anything else, and at the end.
    pub stop: Stop,
    pub is_loop: bool,
    /// Whether several arms lead on to it, so that its code is in none of them.
    pub is_shared: bool,
    /// The shared nodes whose code follows this one's, in order.
    pub sequels: Vec<usize>,
}

/// The first and last of some bytes or characters.
pub type Interval = (u32, u32);

#[derive(Clone)]
pub struct Arm {
    pub on: Vec<Interval>,
    pub next: Next,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Next {
    Node(usize),
    Stop(Stop),
    /// One of the shortcuts' words, whose keywords are found by their hash.
    Word(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Stop {
    /// The rule matched so many bytes ago.
    Match {
        rule: RuleId,
        back: usize,
    },
    /// No token begins with this character.
    Unexpected,
    /// No rule has matched.
    Unfinished,
    Table,
}

impl Minimal {
    pub(super) fn dfa(&self) -> &Dfa {
        &self.dfa
    }

    pub(super) fn new(dfa: Dfa, alphabet: Alphabet, rules: &[Rule]) -> Self {
        Self { dfa, alphabet, deliveries: rules.iter().map(|rule| rule.delivery).collect() }
    }

    /// The graphs of the first scan states, which are all of them unless there are very many.
    pub fn plan(&self, shortcuts: &Shortcuts) -> Vec<Graph> {
        let (mut graphs, mut left) = (Vec::new(), MOST_NODES_IN_ALL);
        for scan in (0..self.dfa.starts.len()).map(ScanId) {
            if left == 0 {
                break;
            }
            let whole = unfold::nodes(self, scan, Scope::Everything, FEW_NODES.min(left));
            let hot = Scope::Hot((scan.0 == 0).then_some(shortcuts));
            let nodes = whole.or_else(|| unfold::nodes(self, scan, hot, MOST_NODES.min(left)));
            let Some(mut nodes) = nodes else { break };
            let graph = Graph { gap: self.take_gap(&mut nodes), nodes: nesting::nest(nodes) };
            left = left.saturating_sub(graph.nodes.len());
            graphs.push(graph);
        }
        graphs
    }

    /// Removes the first arm that leads only to skipping more of its own bytes, and gives those.
    fn take_gap(&self, nodes: &mut [Node]) -> Vec<Interval> {
        let drops = |stop| matches!(stop, Stop::Match { rule, .. } if self.is_dropped(rule));
        let is_gap = |arm: &Arm| match arm.next {
            Next::Node(id) => {
                let node = &nodes[id];
                drops(node.stop) && node.run == arm.on && node.arms().next().is_none()
            }
            Next::Stop(stop) => drops(stop),
            Next::Word(_) => false,
        };
        let index = nodes[0].bytes.iter().position(is_gap);
        index.map(|index| nodes[0].bytes.remove(index).on).unwrap_or_default()
    }

    pub fn is_dropped(&self, rule: RuleId) -> bool {
        self.deliveries[rule.0] == Delivery::Discard
    }
}

impl Graph {
    pub fn needs_table(&self) -> bool {
        let leaves = |arm: &Arm| matches!(arm.next, Next::Stop(Stop::Table) | Next::Word(_));
        self.nodes.iter().any(|node| node.stop == Stop::Table || node.arms().any(leaves))
    }
}

impl Node {
    pub fn arms(&self) -> impl Iterator<Item = &Arm> {
        self.bytes.iter().chain(&self.characters)
    }

    fn arms_mut(&mut self) -> impl Iterator<Item = &mut Arm> {
        self.bytes.iter_mut().chain(&mut self.characters)
    }

    /// The node that each arm leads to, if it leads to one.
    fn successors(&self) -> impl Iterator<Item = usize> {
        self.arms().filter_map(|arm| match arm.next {
            Next::Node(next) => Some(next),
            _ => None,
        })
    }
}
