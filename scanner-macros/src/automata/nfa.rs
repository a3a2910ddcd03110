//! Thompson's construction. Each piece is built in front of the node that follows it, so only
//! loops need patching.

use super::context::Contexts;
use super::hashing::Map;
use super::limits::{Budget, BuildError, Fault};
use super::pattern::{can_be_empty, is_lazy};
use super::utf8::Trie;
use super::{Rule, RuleId, Unit};
use regex_syntax::hir::{Class, Hir, HirKind, Look, LookSet, Repetition};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u32);

/// An index into [`Nfa::sets`].
#[derive(Clone, Copy, Debug)]
pub struct SetId(pub usize);

/// Sorted inclusive ranges of characters or bytes.
pub type Ranges = Vec<(u32, u32)>;

/// An edge of the capture group with this number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mark {
    Open(u32),
    Close(u32),
}

pub enum Step {
    Read(SetId, NodeId),
    /// Branches, the preferred one first.
    Fork(Vec<NodeId>),
    Assert(Contexts, NodeId),
    /// Only in an NFA made by [`Nfa::with_marks`].
    Mark(Mark, NodeId),
    Accept,
}

pub struct Node {
    pub step: Step,
    pub rule: RuleId,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Laziness {
    Honour,
    Ignore,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Captures {
    Mark,
    Ignore,
}

pub struct Nfa {
    pub unit: Unit,
    pub nodes: Vec<Node>,
    pub sets: Vec<Ranges>,
    /// Each rule's first node.
    pub entries: Vec<NodeId>,
    /// For each rule, whether a match cuts off the branches it is preferred to.
    pub ordered: Vec<bool>,
    pub looks: LookSet,
}

impl Nfa {
    pub fn new(
        rules: &[Rule],
        unit: Unit,
        laziness: Laziness,
        budget: &mut Budget,
    ) -> Result<Self, BuildError> {
        Self::build(rules, unit, laziness, Captures::Ignore, Contexts::of_look, budget)
    }

    pub fn with_marks(rules: &[Rule], unit: Unit, budget: &mut Budget) -> Result<Self, BuildError> {
        Self::build(rules, unit, Laziness::Ignore, Captures::Mark, Contexts::of_look, budget)
    }

    /// `anchor` tells where each assertion holds.
    pub fn build(
        rules: &[Rule],
        unit: Unit,
        laziness: Laziness,
        captures: Captures,
        anchor: fn(Look) -> Contexts,
        budget: &mut Budget,
    ) -> Result<Self, BuildError> {
        let mut builder = Builder {
            nfa: Self {
                unit,
                nodes: Vec::new(),
                sets: Vec::new(),
                entries: Vec::new(),
                ordered: Vec::new(),
                looks: LookSet::empty(),
            },
            set_ids: Map::default(),
            tries: Map::default(),
            rule: RuleId(0),
            captures,
            anchor,
            budget,
        };
        for (id, rule) in rules.iter().enumerate() {
            builder.rule = RuleId(id);
            let entry =
                builder.rule(rule).map_err(|fault| fault.blame(builder.nfa.largest_rule()))?;
            let lazy = is_lazy(&rule.pattern) || rule.followed_by.as_ref().is_some_and(is_lazy);
            builder.nfa.entries.push(entry);
            builder.nfa.ordered.push(lazy && laziness == Laziness::Honour);
        }
        Ok(builder.nfa)
    }

    pub fn largest_rule(&self) -> RuleId {
        let rules = self.nodes.chunk_by(|a, b| a.rule == b.rule);
        rules.max_by_key(|nodes| nodes.len()).map_or(RuleId(0), |nodes| nodes[0].rule)
    }
}

pub fn class_ranges(class: &Class) -> Ranges {
    match class {
        Class::Unicode(class) => class.iter().map(|r| (r.start().into(), r.end().into())).collect(),
        Class::Bytes(class) => class.iter().map(|r| (r.start().into(), r.end().into())).collect(),
    }
}

/// Whether the class holds characters of more than one byte.
pub fn is_wide(class: &Class) -> bool {
    matches!(class, Class::Unicode(class) if !class.is_ascii())
}

struct Builder<'a> {
    nfa: Nfa,
    set_ids: Map<Ranges, SetId>,
    tries: Map<Ranges, Trie>,
    rule: RuleId,
    captures: Captures,
    anchor: fn(Look) -> Contexts,
    budget: &'a mut Budget,
}

type Built = Result<NodeId, Fault>;

impl Builder<'_> {
    fn rule(&mut self, rule: &Rule) -> Built {
        let mut next = self.add(Step::Accept)?;
        if let Some(context) = &rule.followed_by {
            next = self.hir(context, next)?;
        }
        if rule.not_followed_by.is_some() {
            next = self.add(Step::Assert(Contexts::NOT_EXCLUDED, next))?;
        }
        self.hir(&rule.pattern, next)
    }

    fn hir(&mut self, hir: &Hir, next: NodeId) -> Built {
        self.budget.spend(1)?;
        match hir.kind() {
            HirKind::Empty => Ok(next),
            HirKind::Literal(literal) => {
                let units: Vec<u32> = match self.nfa.unit {
                    Unit::Char => {
                        String::from_utf8_lossy(&literal.0).chars().map(u32::from).collect()
                    }
                    Unit::Byte => literal.0.iter().map(|&byte| byte.into()).collect(),
                };
                units.iter().try_rfold(next, |next, &unit| self.read(vec![(unit, unit)], next))
            }
            HirKind::Class(class @ Class::Unicode(_)) if self.nfa.unit == Unit::Byte => {
                self.spell_out(class_ranges(class), next)
            }
            HirKind::Class(class) => self.read(class_ranges(class), next),
            HirKind::Look(look) => {
                self.nfa.looks.set_insert(*look);
                self.budget.spend(10)?;
                self.add(Step::Assert((self.anchor)(*look), next))
            }
            HirKind::Repetition(repetition) => self.repeat(repetition, next),
            HirKind::Capture(capture) if self.captures == Captures::Mark => {
                let close = self.add(Step::Mark(Mark::Close(capture.index), next))?;
                let body = self.hir(&capture.sub, close)?;
                self.add(Step::Mark(Mark::Open(capture.index), body))
            }
            HirKind::Capture(capture) => self.hir(&capture.sub, next),
            HirKind::Concat(parts) => {
                parts.iter().try_rfold(next, |next, part| self.hir(part, next))
            }
            HirKind::Alternation(branches) => {
                let entries = branches.iter().map(|branch| self.hir(branch, next));
                let fork = Step::Fork(entries.collect::<Result<_, _>>()?);
                self.add(fork)
            }
        }
    }

    fn repeat(&mut self, repetition: &Repetition, exit: NodeId) -> Built {
        let Repetition { min, max, greedy, ref sub } = *repetition;
        let choice = |again| Step::Fork(if greedy { vec![again, exit] } else { vec![exit, again] });
        let mut next = exit;
        let mut required = min;
        if let Some(max) = max {
            for _ in min..max {
                let body = self.hir(sub, next)?;
                next = self.add(choice(body))?;
            }
        } else {
            let fork = self.add(Step::Fork(Vec::new()))?;
            let body = self.hir(sub, fork)?;
            self.nfa.nodes[fork.0 as usize].step = choice(body);
            next = match min {
                // `(x+)?` ranks the branches of an empty-matching `x*` as the regex crate does.
                0 if can_be_empty(sub) => self.add(choice(body))?,
                0 => fork,
                _ => body,
            };
            required = min.saturating_sub(1);
        }
        (0..required).try_fold(next, |next, _| self.hir(sub, next))
    }

    /// A class of characters, as the bytes of their UTF-8 forms.
    fn spell_out(&mut self, ranges: Ranges, next: NodeId) -> Built {
        self.budget.spend(ranges.len())?;
        let trie = self.tries.entry(ranges).or_insert_with_key(|ranges| Trie::new(ranges)).clone();
        let mut built = vec![next];
        for edges in trie.nodes {
            let reads = edges.into_iter().map(|(bytes, child)| self.read(bytes, built[child]));
            let fork = Step::Fork(reads.collect::<Result<_, _>>()?);
            built.push(self.add(fork)?);
        }
        Ok(built[trie.root])
    }

    fn read(&mut self, ranges: Ranges, next: NodeId) -> Built {
        self.budget.spend(ranges.len())?;
        let sets = &mut self.nfa.sets;
        let set = *self.set_ids.entry(ranges).or_insert_with_key(|ranges| {
            sets.push(ranges.clone());
            SetId(sets.len() - 1)
        });
        self.add(Step::Read(set, next))
    }

    fn add(&mut self, step: Step) -> Built {
        let id = self.nfa.nodes.len();
        self.budget.allow_nodes(id + 1)?;
        self.nfa.nodes.push(Node { step, rule: self.rule });
        Ok(NodeId(id as u32))
    }
}
