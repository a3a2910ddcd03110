//! From DFA states to nodes, breadth first.

use super::super::alphabet::ClassId;
use super::super::context::Contexts;
use super::super::dfa::{Accept, DEAD, StateId};
use super::super::hashing::Map;
use super::super::{ScanId, Shortcuts, Unit};
use super::{Arm, Interval, Minimal, Next, Node, Stop};

/// Code backs up by this many bytes at most. The runtime's `walk/direct.rs` counts on it.
const LONGEST_WAY_BACK: usize = 4;
/// A node that tells more ranges of characters apart has a Unicode class, which is left to the table.
const MOST_CHARACTER_RANGES: usize = 12;

#[derive(Clone, Copy)]
pub enum Scope<'a> {
    Everything,
    /// Leaves out the keywords that the shortcuts have, and classes spelt out in UTF-8.
    Hot(Option<&'a Shortcuts>),
}

/// The first `most` nodes, with the table in place of any others. `Everything` is all or none.
pub fn nodes(minimal: &Minimal, scan: ScanId, scope: Scope, most: usize) -> Option<Vec<Node>> {
    let alphabet = &minimal.alphabet;
    let first_wide = if alphabet.unit == Unit::Char { 0x80 } else { 0x100 };
    let ends = alphabet.starts[1..].iter().map(|start| start - 1).chain([char::MAX.into()]);
    let wide = (alphabet.starts.iter().zip(ends).zip(&alphabet.classes))
        .filter(|((_, last), _)| alphabet.unit == Unit::Char && *last >= first_wide)
        .map(|((&first, last), &class)| ((first.max(first_wide), last), class));
    let mut builder = Builder {
        minimal,
        scope,
        narrow: (0..first_wide).map(|byte| alphabet.classes_between(byte, byte)[0]).collect(),
        wide: wide.collect(),
        keys: vec![(DEAD, Stop::Unexpected)],
        ids: Map::default(),
        most,
        is_cut: false,
    };
    let mut nodes = vec![builder.start(scan)];
    loop {
        if builder.is_cut && matches!(scope, Scope::Everything) {
            return None;
        }
        let Some(&(state, stop)) = builder.keys.get(nodes.len()) else { return Some(nodes) };
        let row = Vec::from_iter(minimal.dfa.row(state).iter().map(|&next| Step::to(next)));
        nodes.push(builder.node(&row, Some(state), stop));
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Dead,
    To(StateId),
    Word(usize),
    Table,
}

impl Step {
    fn to(state: StateId) -> Self {
        if state == DEAD { Self::Dead } else { Self::To(state) }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Width {
    OneByte,
    Character,
}

struct Builder<'a> {
    minimal: &'a Minimal,
    scope: Scope<'a>,
    /// The class of each byte that is read by itself.
    narrow: Vec<ClassId>,
    /// The classes of the other characters.
    wide: Vec<(Interval, ClassId)>,
    keys: Vec<(StateId, Stop)>,
    ids: Map<(StateId, Stop), usize>,
    most: usize,
    is_cut: bool,
}

impl Builder<'_> {
    /// A first character whose way depends on an anchor is left to the table.
    fn start(&mut self, scan: ScanId) -> Node {
        let dfa = &self.minimal.dfa;
        let mut starts = dfa.starts[scan.0].to_vec();
        starts.dedup();
        let step = |(class, &next): (usize, &StateId)| {
            let is_agreed = starts.iter().all(|&start| dfa.row(start)[class] == next);
            if is_agreed { Step::to(next) } else { Step::Table }
        };
        let row = Vec::from_iter(dfa.row(starts[0]).iter().enumerate().map(step));
        self.node(&row, None, Stop::Unexpected)
    }

    /// `state` is `None` at a token's start.
    fn node(&mut self, row: &[Step], state: Option<StateId>, stop: Stop) -> Node {
        let mut steps = Vec::from_iter(self.narrow.iter().map(|class| row[class.0]));
        let mut characters = self.characters(row);
        match characters[..] {
            [] if self.narrow.len() > 0x80 => {}
            [] => steps.resize(0x100, Step::Dead),
            [((0x80, 0x10_FFFF), step)] => steps.resize(0x100, step),
            _ if characters.len() > MOST_CHARACTER_RANGES => steps.resize(0x100, Step::Table),
            _ => {}
        }
        characters.retain(|_| steps.len() == 0x80);
        if let Scope::Hot(shortcuts) = self.scope {
            leave_out_cold_steps(&mut steps, shortcuts.filter(|_| state.is_none()));
        }

        let (mut run, mut bytes, mut arms) = (Vec::new(), Vec::new(), Vec::new());
        let (narrow, wide) = steps.split_at(self.narrow.len());
        let mut end = 0;
        for (steps, width) in [(narrow, Width::OneByte), (wide, Width::Character)] {
            for alike in steps.chunk_by(Step::eq) {
                let interval = (end, end + alike.len() as u32 - 1);
                end = interval.1 + 1;
                if state.is_some_and(|state| alike[0] == Step::To(state)) {
                    extend(&mut run, interval);
                } else if let Some(next) = self.next(alike[0], stop, width) {
                    add(&mut bytes, interval, next);
                }
            }
        }
        for (interval, step) in characters {
            if let Some(next) = self.next(step, stop, Width::Character) {
                add(&mut arms, interval, next);
            }
        }
        let (is_loop, is_shared, sequels) = Default::default();
        Node { run, bytes, characters: arms, stop, is_loop, is_shared, sequels }
    }

    /// The ranges of characters outside ASCII on which a token goes on.
    fn characters(&self, row: &[Step]) -> Vec<(Interval, Step)> {
        let mut ranges: Vec<(Interval, Step)> = Vec::new();
        for &((first, last), class) in &self.wide {
            match ranges.last_mut() {
                // No text has surrogates, so they may as well go the way of what is before them.
                Some(((_, end), _)) if first >= 0xD800 && last <= 0xDFFF => *end = last,
                Some(((_, end), step)) if *step == row[class.0] => *end = last,
                _ => ranges.push(((first, last), row[class.0])),
            }
        }
        ranges.retain(|&(_, step)| step != Step::Dead);
        ranges
    }

    /// Where `step` leads from a node that has `stop`.
    fn next(&mut self, step: Step, stop: Stop, width: Width) -> Option<Next> {
        let state = match step {
            Step::Dead => return None,
            Step::Word(index) => return Some(Next::Word(index)),
            Step::Table => return Some(Next::Stop(Stop::Table)),
            Step::To(state) => state,
        };
        let dfa = &self.minimal.dfa;
        let row = dfa.row(state);
        let stop = match (&dfa.accepts[state.0 as usize][..], stop) {
            (&[Accept { rule, when: Contexts::ALL }], _) => Stop::Match { rule, back: 0 },
            ([], Stop::Unexpected | Stop::Unfinished) => Stop::Unfinished,
            ([], Stop::Match { rule, back })
                if width == Width::OneByte && back < LONGEST_WAY_BACK && !row.contains(&state) =>
            {
                Stop::Match { rule, back: back + 1 }
            }
            _ => Stop::Table,
        };
        Some(if let Some(&id) = self.ids.get(&(state, stop)) {
            Next::Node(id)
        } else if row.iter().all(|&next| next == DEAD) {
            Next::Stop(stop)
        } else if self.keys.len() >= self.most {
            self.is_cut = true;
            Next::Stop(Stop::Table)
        } else {
            self.ids.insert((state, stop), self.keys.len());
            self.keys.push((state, stop));
            Next::Node(self.keys.len() - 1)
        })
    }
}

/// `steps` are those of each byte, or of ASCII alone.
fn leave_out_cold_steps(steps: &mut [Step], shortcuts: Option<&Shortcuts>) {
    let (ascii, high) = steps.split_at_mut(0x80);
    if high.iter().any(|&step| step != high[0]) {
        high.iter_mut().filter(|step| **step != Step::Dead).for_each(|step| *step = Step::Table);
    }
    for (byte, step) in (0..).zip(ascii) {
        if let Some(index) = shortcuts.and_then(|shortcuts| shortcuts.word_with_keywords(byte)) {
            *step = Step::Word(index);
        }
    }
}

fn add(arms: &mut Vec<Arm>, interval: Interval, next: Next) {
    match arms.iter_mut().rfind(|arm| arm.next == next) {
        Some(arm) => extend(&mut arm.on, interval),
        None => arms.push(Arm { on: vec![interval], next }),
    }
}

fn extend(intervals: &mut Vec<Interval>, (first, last): Interval) {
    match intervals.last_mut() {
        Some((_, end)) if *end + 1 == first => *end = last,
        _ => intervals.push((first, last)),
    }
}
