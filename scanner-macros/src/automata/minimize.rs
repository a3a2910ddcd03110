//! Hopcroft's algorithm, over the live transitions only.
//!
//! States that can never accept are dropped first. The rest start out grouped by what they accept,
//! and a group is split whenever some class takes only part of it into another group.

use super::context::Contexts;
use super::dfa::{Accept, DEAD, Dfa, StateId};
use super::hashing::Map;
use std::ops::Range;

pub fn minimize(dfa: &Dfa) -> Dfa {
    let incoming = incoming_edges(dfa);
    let mut partition = Partition::new(groups_by_accept(dfa, &incoming), dfa.accepts.len());
    let mut pending: Vec<usize> = (0..partition.groups.len()).collect();
    let mut sources_by_class = vec![Vec::new(); dfa.class_count];
    while let Some(splitter) = pending.pop() {
        for &state in &partition.states[partition.groups[splitter].clone()] {
            for &(source, class) in &incoming[state] {
                sources_by_class[class as usize].push(source as usize);
            }
        }
        for sources in &mut sources_by_class {
            if !sources.is_empty() {
                partition.split(sources, &mut pending);
                sources.clear();
            }
        }
    }
    quotient(dfa, &partition)
}

/// The rules that can win in a state: none after the first that always matches.
fn contenders(accepts: &[Accept]) -> &[Accept] {
    let certain = accepts.iter().position(|accept| accept.when == Contexts::ALL);
    certain.map_or(accepts, |last| &accepts[..=last])
}

/// For each state, the state and class of every transition into it.
pub fn incoming_edges(dfa: &Dfa) -> Vec<Vec<(u32, u32)>> {
    let mut incoming = vec![Vec::new(); dfa.accepts.len()];
    for (source, row) in dfa.next.chunks(dfa.class_count).enumerate() {
        for (class, target) in row.iter().enumerate() {
            if target.0 != DEAD.0 {
                incoming[target.0 as usize].push((source as u32, class as u32));
            }
        }
    }
    incoming
}

fn groups_by_accept(dfa: &Dfa, incoming: &[Vec<(u32, u32)>]) -> Vec<Vec<usize>> {
    let mut live: Vec<bool> = dfa.accepts.iter().map(|accepts| !accepts.is_empty()).collect();
    let mut stack: Vec<usize> = (0..live.len()).filter(|&state| live[state]).collect();
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut numbers = Map::default();
    while let Some(state) = stack.pop() {
        let group = *numbers.entry(contenders(&dfa.accepts[state])).or_insert_with(|| {
            groups.push(Vec::new());
            groups.len() - 1
        });
        groups[group].push(state);
        for &(source, _) in &incoming[state] {
            if !std::mem::replace(&mut live[source as usize], true) {
                stack.push(source as usize);
            }
        }
    }
    groups
}

/// One state for each group, numbered breadth first.
fn quotient(dfa: &Dfa, partition: &Partition) -> Dfa {
    let mut numbers = vec![DEAD; partition.groups.len()];
    let mut chosen = vec![DEAD];
    let mut number = |state: StateId, chosen: &mut Vec<StateId>| {
        let Some(group) = partition.group_of[state.0 as usize] else { return DEAD };
        let number = &mut numbers[group];
        if number.0 == DEAD.0 {
            *number = StateId(chosen.len() as u32);
            chosen.push(state);
        }
        *number
    };
    let starts = dfa.starts.iter().map(|starts| starts.map(|state| number(state, &mut chosen)));
    let starts = starts.collect();
    let (mut next, mut accepts) = (Vec::new(), Vec::new());
    while let Some(&state) = chosen.get(accepts.len()) {
        accepts.push(contenders(&dfa.accepts[state.0 as usize]).to_vec());
        next.extend(dfa.row(state).iter().map(|&target| number(target, &mut chosen)));
    }
    Dfa { class_count: dfa.class_count, next, accepts, starts }
}

struct Partition {
    /// The live states; each group is a range of this.
    states: Vec<usize>,
    groups: Vec<Range<usize>>,
    /// For each group, how many states at its front are about to be split off.
    marked: Vec<usize>,
    group_of: Vec<Option<usize>>,
    place_of: Vec<usize>,
}

impl Partition {
    fn new(groups: Vec<Vec<usize>>, state_count: usize) -> Self {
        let mut partition = Self {
            states: Vec::new(),
            groups: Vec::new(),
            marked: vec![0; state_count],
            group_of: vec![None; state_count],
            place_of: vec![0; state_count],
        };
        for members in groups {
            let start = partition.states.len();
            for state in members {
                partition.place_of[state] = partition.states.len();
                partition.states.push(state);
            }
            partition.add_group(start..partition.states.len());
        }
        partition
    }

    fn add_group(&mut self, places: Range<usize>) {
        for &state in &self.states[places.clone()] {
            self.group_of[state] = Some(self.groups.len());
        }
        self.groups.push(places);
    }

    /// Parts `sources` from the rest of their groups. The smaller half is the new, pending group.
    fn split(&mut self, sources: &[usize], pending: &mut Vec<usize>) {
        let mut touched = Vec::new();
        for &state in sources {
            let Some(group) = self.group_of[state] else { continue };
            let marked = &mut self.marked[group];
            if *marked == 0 {
                touched.push(group);
            }
            let (from, to) = (self.place_of[state], self.groups[group].start + *marked);
            *marked += 1;
            let displaced = self.states[to];
            (self.states[from], self.states[to]) = (displaced, state);
            (self.place_of[displaced], self.place_of[state]) = (from, to);
        }
        for group in touched {
            let Range { start, end } = self.groups[group];
            let middle = start + std::mem::take(&mut self.marked[group]);
            if middle == end {
                continue;
            }
            let (smaller, larger) = if middle - start <= end - middle {
                (start..middle, middle..end)
            } else {
                (middle..end, start..middle)
            };
            self.groups[group] = larger;
            pending.push(self.groups.len());
            self.add_group(smaller);
        }
    }
}
