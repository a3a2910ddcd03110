//! A pattern as the program that the runtime's `walk/program.rs` runs when a callback asks for a group.
//!
//! It takes one pass to write and cannot fail, since most callbacks never ask. A step is 8 bytes: an
//! operation in 4 bits, and two operands of 30. A class is a run of such words, one for each range.

use super::super::context::{Contexts, PAIRS};
use super::Group;
use regex_syntax::hir::{Class, Hir, HirKind, Repetition};
use std::collections::HashMap;

#[derive(Clone, Copy)]
enum Operation {
    /// Reads a byte from the first operand to the second.
    Byte,
    /// Reads a byte in the class between the operands.
    ByteClass,
    /// Reads the first byte of a character in the class. Three steps follow for the other bytes.
    CharClass,
    /// Goes to both operands, and prefers the first.
    Split,
    /// The start (0) or the end (1) of a group.
    Mark,
    /// Goes on between those pairs of kinds whose bits are set.
    Look,
    Match,
}

pub struct Program {
    pub groups: Vec<Group>,
    /// For each group, its distances from the ends of the match, if those are fixed.
    pub margins: Vec<Option<(u32, u32)>>,
    pub steps: Vec<u64>,
    pub classes: Vec<u64>,
    class_starts: HashMap<Vec<u64>, usize>,
}

impl Program {
    /// `context` is the trailing context, whose groups cannot be taken.
    pub fn new(pattern: &Hir, context: Option<&Hir>, groups: Vec<Group>) -> Self {
        let margins = groups.iter().map(|group| margins(pattern, context, group)).collect();
        let (steps, classes, class_starts) = Default::default();
        let mut program = Self { groups: Vec::new(), margins, steps, classes, class_starts };
        if program.margins.contains(&None) {
            program.write(pattern, &groups);
            context.into_iter().for_each(|context| program.write(context, &[]));
            program.push(Operation::Match, 0, 0);
        }
        Self { groups, ..program }
    }

    fn write(&mut self, pattern: &Hir, groups: &[Group]) {
        match pattern.kind() {
            HirKind::Empty => {}
            HirKind::Literal(literal) => {
                for &byte in &literal.0 {
                    self.push(Operation::Byte, byte.into(), byte.into());
                }
            }
            HirKind::Class(class) => self.write_class(class),
            HirKind::Look(look) => {
                let pairs = Contexts::of_look(*look).0 as u64 & ((1 << PAIRS) - 1);
                self.steps.push(pairs << 4 | Operation::Look as u64);
            }
            HirKind::Capture(capture) => {
                let group = groups.binary_search_by_key(&capture.index, |group| group.id.0).ok();
                group.map(|group| self.push(Operation::Mark, group, 0));
                self.write(&capture.sub, groups);
                group.map(|group| self.push(Operation::Mark, group, 1));
            }
            HirKind::Concat(parts) => parts.iter().for_each(|part| self.write(part, groups)),
            HirKind::Alternation(branches) => {
                let mut exits = Vec::new();
                for branch in &branches[..branches.len() - 1] {
                    let fork = self.reserve();
                    self.write(branch, groups);
                    exits.push(self.reserve());
                    self.fork(fork, fork + 1, true);
                }
                self.write(&branches[branches.len() - 1], groups);
                exits.into_iter().for_each(|exit| self.fork(exit, self.steps.len(), true));
            }
            HirKind::Repetition(repetition) => self.write_repetition(repetition, groups),
        }
    }

    fn write_repetition(&mut self, repetition: &Repetition, groups: &[Group]) {
        let &Repetition { min, max, greedy, ref sub } = repetition;
        let (mut forks, mut last) = (Vec::new(), 0);
        for count in 0..max.unwrap_or(min.max(1)) {
            forks.extend((count >= min).then(|| self.reserve()));
            last = self.steps.len();
            self.write(sub, groups);
        }
        if max.is_none() {
            let again = self.reserve();
            self.fork(again, last, greedy);
        }
        forks.into_iter().for_each(|fork| self.fork(fork, fork + 1, greedy));
    }

    fn write_class(&mut self, class: &Class) {
        let range = |start: u32, end: u32| word(Operation::Byte, start as usize, end as usize);
        let ranges: Vec<_> = match class {
            Class::Bytes(class) => {
                class.iter().map(|it| range(it.start().into(), it.end().into())).collect()
            }
            Class::Unicode(class) => {
                class.iter().map(|it| range(it.start().into(), it.end().into())).collect()
            }
        };
        let count = ranges.len();
        let start = *self.class_starts.entry(ranges).or_insert_with_key(|ranges| {
            self.classes.extend(ranges);
            self.classes.len() - count
        });
        if !matches!(class, Class::Unicode(class) if !class.is_ascii()) {
            self.push(Operation::ByteClass, start, start + count);
        } else {
            self.push(Operation::CharClass, start, start + count);
            self.steps.extend([word(Operation::Byte, 0x80, 0xBF); 3]);
        }
    }

    fn push(&mut self, operation: Operation, first: usize, second: usize) -> usize {
        self.steps.push(word(operation, first, second));
        self.steps.len() - 1
    }

    fn reserve(&mut self) -> usize {
        self.push(Operation::Split, 0, 0)
    }

    /// Has the reserved step `at` go to `target`, and to the step that is written next.
    fn fork(&mut self, at: usize, target: usize, prefers_target: bool) {
        let next = self.steps.len();
        let (first, second) = if prefers_target { (target, next) } else { (next, target) };
        self.steps[at] = word(Operation::Split, first, second);
    }
}

fn word(operation: Operation, first: usize, second: usize) -> u64 {
    operation as u64 | (first as u64) << 4 | (second as u64) << 34
}

fn margins(pattern: &Hir, context: Option<&Hir>, group: &Group) -> Option<(u32, u32)> {
    let parts = match pattern.kind() {
        HirKind::Concat(parts) => parts,
        _ => std::slice::from_ref(pattern),
    };
    let is_group =
        |part: &Hir| matches!(part.kind(), HirKind::Capture(it) if it.index == group.id.0);
    let index = parts.iter().position(is_group)?;
    let length = |part: &Hir| {
        let (least, most) = (part.properties().minimum_len()?, part.properties().maximum_len()?);
        (least == most).then_some(least as u32)
    };
    let before = parts[..index].iter().map(length).sum::<Option<u32>>()?;
    Some((before, parts[index + 1..].iter().chain(context).map(length).sum::<Option<u32>>()?))
}
