//! Recovers the minimal DFA from the fused table.

use super::label::{Ranges, sample};
use super::rules::Inspection;
use alloc::collections::{BTreeMap, VecDeque};
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use scanner_driver::table::ScanId;
use scanner_driver::table::{Column, DfaState, KIND_PAIRS, RuleId, Unit, number, pair};

/// A state in which the scanner has read past a match and may have to go back to it.
///
/// ```
/// use scanner_runtime::Scanner;
///
/// #[derive(Scanner, Debug, PartialEq)]
/// enum Token {
///     #[token(".")]
///     Dot,
///     #[token("...")]
///     Ellipsis,
/// }
///
/// assert_eq!(Token::inspect().backing_up()[0].example, "..");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BackUp {
    /// The state's number in the diagrams and tables.
    pub state: usize,
    /// A shortest input that reaches the state by way of a match. In a `bytes` scanner, bytes
    /// outside printable ASCII are escaped.
    pub example: String,
}

impl Inspection {
    /// The number of classes: groups of characters, or bytes, that no state tells apart.
    #[inline]
    pub fn class_count(&self) -> usize {
        Automaton::new(*self).classes.len()
    }

    /// The states that can force backing up. A token that backs up is scanned twice.
    #[inline]
    pub fn backing_up(&self) -> Vec<BackUp> {
        let automaton = Automaton::new(*self);
        let spell = |class: usize| match (automaton.unit, sample(&automaton.classes[class])) {
            (Unit::Byte, byte) => (byte as u8).escape_ascii().to_string(),
            (Unit::Char, code) => String::from_iter(char::from_u32(code)),
        };
        // A search over pairs of a state and whether a match lies behind it.
        let mut seen = vec![[false; 2]; automaton.nodes.len()];
        let starts = automaton.starts.iter().map(|&(_, state)| (state, false, String::new()));
        let mut queue: VecDeque<_> = starts.collect();
        let mut found = Vec::new();
        while let Some((state, has_matched, example)) = queue.pop_front() {
            let node = &automaton.nodes[state];
            let has_matched_now = has_matched || !node.accepts.is_empty();
            for (class, next) in node.moves() {
                if !core::mem::replace(&mut seen[next][usize::from(has_matched_now)], true) {
                    queue.push_back((next, has_matched_now, example.clone() + &spell(class)));
                }
            }
            if has_matched && !node.always_accepts {
                found.push(BackUp { state, example });
            }
        }
        found.sort_by_key(|back_up| back_up.state);
        found
    }
}

pub struct Automaton {
    pub unit: Unit,
    pub classes: Vec<Ranges>,
    /// Node 0 is the dead state.
    pub nodes: Vec<Node>,
    /// Where scanning starts, and under what conditions.
    pub starts: Vec<(String, usize)>,
}

#[derive(Clone, Default)]
pub struct Node {
    pub transitions: Vec<Transition>,
    /// The names of the rules that may match here, with `?` if that depends on the context.
    pub accepts: Vec<String>,
    pub always_accepts: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Transition {
    /// The token goes on in this state.
    Move(usize),
    /// The token ends, and the next begins in this state; 0 if that is not certain.
    Restart(usize),
}

impl Node {
    /// The classes that continue the token, each with its next state.
    #[inline]
    pub fn moves(&self) -> impl Iterator<Item = (usize, usize)> {
        self.transitions.iter().enumerate().filter_map(|(class, &cell)| match cell {
            Transition::Move(next) => Some((class, next)),
            Transition::Restart(_) => None,
        })
    }
}

impl Automaton {
    #[inline]
    pub fn new(inspection: Inspection) -> Self {
        let Inspection { table, description } = inspection;
        let origin =
            |state: DfaState| number(description.origins, state.0 as usize).unwrap_or(0) as usize;
        let (columns, classes): (Vec<_>, _) = classes(inspection).into_iter().unzip();
        let starts = start_states(inspection);
        let names: BTreeMap<_, _> =
            inspection.rules().map(|rule| (rule.record.id.0, rule.name())).collect();
        let name = |rule: RuleId| names[&rule.0];

        let mut nodes = vec![Node::default(); description.minimal_state_count + 1];
        for state in (0..table.parts().state_count).map(DfaState) {
            if origin(state) == 0 || !nodes[origin(state)].transitions.is_empty() {
                continue;
            }
            let is_start = starts.iter().any(|&(_, start)| start == state);
            let cell = |&column: &Column| match table.next(state, column) {
                next if table.is_stuck(next) => Transition::Restart(0),
                next if table.is_first(next) && !is_start => Transition::Restart(origin(next)),
                next => Transition::Move(origin(next)),
            };
            let action = table.action(state);
            let guards = table.guards(action);
            let is_certain = |contexts: u128| contexts.count_ones() as usize == 2 * KIND_PAIRS;
            let guarded = guards.iter().map(|guard| {
                format!(
                    "{}{}",
                    name(guard.rule),
                    if is_certain(guard.neighbours) { "" } else { "?" }
                )
            });
            nodes[origin(state)] = Node {
                transitions: columns.iter().map(cell).collect(),
                accepts: action
                    .rule()
                    .map(|rule| name(rule).into())
                    .into_iter()
                    .chain(guarded)
                    .collect(),
                always_accepts: action.rule().is_some()
                    || guards.iter().any(|g| is_certain(g.neighbours)),
            };
        }
        let starts = starts.into_iter().map(|(label, state)| (label, origin(state)));
        let starts = starts.filter(|&(_, state)| state != 0).collect();
        Self { unit: table.parts().unit, classes, nodes, starts }
    }
}

/// Each column with its members, in order of the lowest member.
#[inline]
fn classes(Inspection { table, .. }: Inspection) -> Vec<(Column, Ranges)> {
    let (last_byte, last) = match table.parts().unit {
        Unit::Char => (0x7F, u32::from(char::MAX)),
        Unit::Byte => (0xFF, 0xFF),
    };
    let narrow = (0..=last_byte).map(|byte| (u32::from(byte), table.byte_column(byte)));
    let wide = table.parts().wide.as_chunks().0.iter().map(pair);
    let mut runs: Vec<_> =
        narrow.chain(wide.map(|(first, _)| (first, table.wide_column(first)))).collect();
    runs.dedup_by_key(|&mut (_, column)| column);

    let mut members = BTreeMap::<Column, Ranges>::new();
    for (index, &(first, column)) in runs.iter().enumerate() {
        let end = runs.get(index + 1).map_or(last, |&(next, _)| next - 1);
        members.entry(column).or_default().push((first, end));
    }
    let mut classes: Vec<_> = members.into_iter().collect();
    classes.sort_by_key(|(_, ranges)| ranges[0]);
    classes
}

#[inline]
fn start_states(Inspection { table, description }: Inspection) -> Vec<(String, DfaState)> {
    const BEFORE: [&str; 6] =
        ["the start", r"\n", r"\r", "an ASCII word", "a non-ASCII word", "other text"];
    let mut labelled = Vec::new();
    for (scan, name) in description.scan_states.iter().enumerate() {
        let mut contexts = BTreeMap::<DfaState, Vec<&str>>::new();
        for pair in 0..KIND_PAIRS {
            contexts
                .entry(table.start(ScanId(scan as u16), pair))
                .or_default()
                .push(BEFORE[pair / 6]);
        }
        for (state, mut before) in contexts {
            before.dedup();
            let label = match before.len() == BEFORE.len() {
                true => name.to_string(),
                false => format!("{name} after {}", before.join(", ")),
            };
            labelled.push((label, state));
        }
    }
    labelled
}
