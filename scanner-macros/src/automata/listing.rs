//! The NFA as numbers, in the format of the runtime's `inspect/description.rs`. The minimal DFA
//! knows only which rule wins, so explaining a match and making a sample need this.

use super::context::{Contexts, PAIRS};
use super::limits::Budget;
use super::nfa::{Laziness, Nfa, Step, class_ranges, is_wide};
use super::pattern::can_be_empty;
use super::{Rule, Unit};

pub struct Listing {
    pub nodes: Vec<u8>,
    pub lists: Lists,
    pub rules: Vec<Listed>,
}

/// Where a rule is in the NFA.
#[derive(Clone, Copy, Default)]
pub struct Listed {
    pub entry: u32,
    /// The rule's nodes below this one are those of its `followed_by`.
    pub context_end: u32,
    pub needs_context: bool,
    pub is_lazy: bool,
}

/// Lists of `u32`, each after its length.
#[derive(Clone, Default)]
pub struct Lists(pub Vec<u8>);

#[derive(Clone, Copy)]
enum Tag {
    Accept,
    Read,
    Fork,
    Anchor,
    UnlessByte,
    UnlessCharacter,
}

const TAG_BITS: u32 = 3;

impl Listing {
    pub fn new(nfa: &Nfa, rules: &[Rule]) -> Self {
        let (mut nodes, mut lists) = (Vec::new(), Lists::default());
        let sets = Vec::from_iter(nfa.sets.iter().map(|set| lists.add_ranges(set)));
        let mut listed = Vec::with_capacity(rules.len());
        for (id, node) in nfa.nodes.iter().enumerate() {
            let rule = &rules[node.rule.0];
            let (tag, list, next) = match (&node.step, &rule.not_followed_by) {
                // It is the first node of each rule.
                (Step::Accept, _) => {
                    let context = rule.followed_by.as_ref();
                    listed.push(Listed {
                        entry: nfa.entries[node.rule.0].0,
                        context_end: context_size(rule, nfa.unit).map_or(0, |n| (id + n) as u32),
                        needs_context: context.is_some_and(|context| !can_be_empty(context)),
                        is_lazy: nfa.ordered[node.rule.0],
                    });
                    (Tag::Accept, 0, 0)
                }
                (Step::Read(set, next), _) => (Tag::Read, sets[set.0], next.0),
                (Step::Fork(branches), _) => {
                    (Tag::Fork, lists.add(&Vec::from_iter(branches.iter().map(|it| it.0))), 0)
                }
                (Step::Mark(_, next), _) => (Tag::Fork, lists.add(&[next.0]), 0),
                (Step::Assert(Contexts::NOT_EXCLUDED, next), Some(class)) => {
                    let tag = if is_wide(class) { Tag::UnlessCharacter } else { Tag::UnlessByte };
                    (tag, lists.add_ranges(&class_ranges(class)), next.0)
                }
                (Step::Assert(contexts, next), _) => {
                    let pairs = contexts.0 & ((1 << PAIRS) - 1);
                    (Tag::Anchor, lists.add(&[pairs as u32, (pairs >> 32) as u32]), next.0)
                }
            };
            let number = u64::from(next << TAG_BITS | tag as u32) | u64::from(list) << 32;
            nodes.extend_from_slice(&number.to_le_bytes());
        }
        Self { nodes, lists, rules: listed }
    }
}

/// The nodes of a rule's trailing context, with the one that accepts.
fn context_size(rule: &Rule, unit: Unit) -> Option<usize> {
    let alone = [Rule::alone(rule.followed_by.clone()?)];
    // These nodes have been built once within the grammar's own budget.
    let nfa = Nfa::new(&alone, unit, Laziness::Ignore, &mut Budget::new(usize::MAX));
    Some(nfa.ok()?.nodes.len())
}

impl Lists {
    /// Returns the index of the list's length.
    pub fn add(&mut self, numbers: &[u32]) -> u32 {
        let index = self.0.len() / 4;
        self.0.extend_from_slice(&(numbers.len() as u32).to_le_bytes());
        for number in numbers {
            self.0.extend_from_slice(&number.to_le_bytes());
        }
        index as u32
    }

    fn add_ranges(&mut self, ranges: &[(u32, u32)]) -> u32 {
        let mut numbers = Vec::with_capacity(2 * ranges.len());
        for &(low, high) in ranges {
            numbers.push(low);
            numbers.push(high);
        }
        self.add(&numbers)
    }
}
