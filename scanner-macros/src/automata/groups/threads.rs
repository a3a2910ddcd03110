//! The subset construction for tags: a simulation of the NFA with every choice made in advance.
//!
//! A state is a list of threads in order of preference, and of two that meet the first survives,
//! as in the `regex` crate. Each thread keeps its tags in a *bank* of slots, which neighbours with
//! the same history share. A transition says which banks to copy and which tags to set.
//!
//! A thread crosses its marks only once the next character is known, so one that is about to die
//! writes nothing. In `(.*) (.*)` there is work only at a space: the thread that takes it for the
//! separator gets a copy of the first bank, and sets the tag there.
//!
//! Where threads meet an anchor, the state is a *probe*: the runtime looks at the neighbours, and
//! goes on in a state that has the same threads and knows the answer.

use super::super::alphabet::Alphabet;
use super::super::context::{Contexts, PAIRS};
use super::super::limits::{Budget, Fault};
use super::super::nfa::{Mark, Nfa, NodeId, Step};
use super::layout::Tag;
use std::collections::HashMap;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StateId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ActionId(pub usize);

pub const NO_ACTION: ActionId = ActionId(0);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bank(pub usize);

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Action {
    /// To and from, in an order that overwrites no bank before it is read.
    pub copies: Vec<(Bank, Bank)>,
    /// The tags that then take the current position.
    pub sets: Vec<(Bank, Tag)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Transition {
    pub action: ActionId,
    pub next: StateId,
}

pub enum State {
    /// `None` is for what cannot come next in a token that matches. `end` leaves the tags in bank 0.
    Read { by_class: Vec<Option<Transition>>, end: Option<ActionId> },
    /// The state for each pair of kinds of neighbour.
    Probe(Vec<StateId>),
}

/// Starts in state 0.
pub struct Automaton {
    pub states: Vec<State>,
    pub actions: Vec<Action>,
    pub bank_count: usize,
}

pub fn determinize(
    nfa: &Nfa,
    alphabet: &Alphabet,
    tags: &HashMap<Mark, Tag>,
    budget: &mut Budget,
) -> Result<Automaton, Fault> {
    let mut builder = Builder {
        nfa,
        alphabet,
        tags,
        budget,
        automaton: Automaton { states: vec![], actions: vec![Action::default()], bank_count: 1 },
        keys: Vec::new(),
        state_ids: HashMap::new(),
        action_ids: HashMap::from([(Action::default(), NO_ACTION)]),
        visits: vec![0; nfa.nodes.len()],
        round: 0,
    };
    builder.state(Key { threads: Rc::new([(nfa.entries[0], Bank(0))]), context: None })?;
    while let Some(key) = builder.keys.get(builder.automaton.states.len()).cloned() {
        let state = match builder.closure(&key)? {
            Some(closure) => builder.read(&closure)?,
            None => builder.probe(&key)?,
        };
        builder.automaton.states.push(state);
    }
    Ok(builder.automaton)
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    threads: Rc<[(NodeId, Bank)]>,
    /// The pair of kinds that a probe found.
    context: Option<usize>,
}

/// Where a thread's tags come from: a bank, and the last link of the tags that it has just crossed.
#[derive(Clone, Copy, PartialEq)]
struct History {
    bank: Bank,
    crossed: Option<usize>,
}

/// All that a state's threads reach without input.
#[derive(Default)]
struct Closure {
    /// For each class, the threads that read it, as indices into `readers`.
    by_class: Vec<Vec<usize>>,
    /// The node that each reading thread moves to.
    readers: Vec<(NodeId, History)>,
    accepted: Option<History>,
    /// Chains of tags, each link with the index of the one before it.
    links: Vec<(Tag, Option<usize>)>,
}

struct Builder<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    tags: &'a HashMap<Mark, Tag>,
    budget: &'a mut Budget,
    automaton: Automaton,
    keys: Vec<Key>,
    state_ids: HashMap<Key, StateId>,
    action_ids: HashMap<Action, ActionId>,
    /// For each node, the last round that reached it.
    visits: Vec<usize>,
    round: usize,
}

impl Builder<'_> {
    /// `None` if it depends on a context that `key` does not know.
    fn closure(&mut self, key: &Key) -> Result<Option<Closure>, Fault> {
        self.round += 1;
        self.budget.spend(4 * self.alphabet.len())?;
        let by_class = vec![Vec::new(); self.alphabet.len()];
        let mut closure = Closure { by_class, ..Closure::default() };
        let start = |&(node, bank)| (node, History { bank, crossed: None });
        let mut stack: Vec<_> = key.threads.iter().rev().map(start).collect();
        while let Some((node, mut history)) = stack.pop() {
            self.budget.spend(3)?;
            if !self.is_first_visit(node) {
                continue;
            }
            match self.nfa.nodes[node.0 as usize].step {
                Step::Fork(ref branches) => {
                    stack.extend(branches.iter().rev().map(|&branch| (branch, history)));
                }
                Step::Assert(contexts, next) => match key.context {
                    None => return Ok(None),
                    Some(pair) => stack.extend(holds(contexts, pair).then_some((next, history))),
                },
                Step::Mark(mark, next) => {
                    if let Some(&tag) = self.tags.get(&mark) {
                        closure.links.push((tag, history.crossed));
                        history.crossed = Some(closure.links.len() - 1);
                    }
                    stack.push((next, history));
                }
                Step::Read(set, next) => {
                    let classes = &self.alphabet.members[set.0];
                    self.budget.spend(4 * classes.len())?;
                    for class in classes {
                        closure.by_class[class.0].push(closure.readers.len());
                    }
                    closure.readers.push((next, history));
                }
                Step::Accept => closure.accepted = Some(history),
            }
        }
        Ok(Some(closure))
    }

    fn probe(&mut self, key: &Key) -> Result<State, Fault> {
        self.budget.spend(PAIRS * (10 + key.threads.len()))?;
        let looks: Vec<_> = self.nfa.looks.iter().map(Contexts::of_look).collect();
        let alike = |a, b| looks.iter().all(|&look| holds(look, a) == holds(look, b));
        let mut states = Vec::new();
        for pair in 0..PAIRS {
            states.push(match (0..pair).find(|&earlier| alike(earlier, pair)) {
                Some(earlier) => states[earlier],
                None => self.state(Key { threads: key.threads.clone(), context: Some(pair) })?,
            });
        }
        Ok(State::Probe(states))
    }

    fn read(&mut self, closure: &Closure) -> Result<State, Fault> {
        let mut known = HashMap::from([(&[][..], None)]);
        let mut by_class = Vec::new();
        for readers in &closure.by_class {
            if !known.contains_key(&readers[..]) {
                known.insert(readers, Some(self.transition(readers, closure)?));
            }
            by_class.push(known[&readers[..]]);
        }
        let end = closure.accepted.map(|history| self.action(&[history], closure)).transpose()?;
        Ok(State::Read { by_class, end })
    }

    fn transition(&mut self, readers: &[usize], closure: &Closure) -> Result<Transition, Fault> {
        self.round += 1;
        self.budget.spend(30 + 8 * readers.len())?;
        let (mut threads, mut banks) = (Vec::new(), Vec::new());
        for &(node, history) in readers.iter().map(|&reader| &closure.readers[reader]) {
            if self.is_first_visit(node) {
                if banks.last() != Some(&history) {
                    banks.push(history);
                }
                threads.push((node, Bank(banks.len() - 1)));
            }
        }
        let next = self.state(Key { threads: threads.into(), context: None })?;
        Ok(Transition { action: self.action(&banks, closure)?, next })
    }

    /// The action that gives each bank its history.
    fn action(&mut self, banks: &[History], closure: &Closure) -> Result<ActionId, Fault> {
        self.automaton.bank_count = self.automaton.bank_count.max(banks.len());
        // Threads keep their order, so the banks that move down and those that move up never cross.
        let moves = banks.iter().enumerate().map(|(to, history)| (Bank(to), history.bank));
        let down = moves.clone().filter(|(to, from)| to < from);
        let copies = down.chain(moves.rev().filter(|(to, from)| to > from)).collect();
        let mut sets = Vec::new();
        for (bank, history) in banks.iter().enumerate() {
            let mut link = history.crossed;
            while let Some((tag, earlier)) = link.map(|link| closure.links[link]) {
                self.budget.spend(8)?;
                sets.push((Bank(bank), tag));
                link = earlier;
            }
        }
        let actions = &mut self.automaton.actions;
        Ok(*self.action_ids.entry(Action { copies, sets }).or_insert_with_key(|action| {
            actions.push(action.clone());
            ActionId(actions.len() - 1)
        }))
    }

    fn state(&mut self, key: Key) -> Result<StateId, Fault> {
        let keys = &mut self.keys;
        let id = *self.state_ids.entry(key).or_insert_with_key(|key| {
            keys.push(key.clone());
            StateId(keys.len() - 1)
        });
        self.budget.allow_states(self.keys.len())?;
        Ok(id)
    }

    fn is_first_visit(&mut self, node: NodeId) -> bool {
        std::mem::replace(&mut self.visits[node.0 as usize], self.round) != self.round
    }
}

fn holds(contexts: Contexts, pair: usize) -> bool {
    contexts.0 >> pair & 1 == 1
}
