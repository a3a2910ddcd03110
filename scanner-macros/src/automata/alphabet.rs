//! Classes: the groups of characters, or bytes, that no rule tells apart.

use super::context::{Contexts, Kind};
use super::limits::{Budget, Fault};
use super::nfa::{Nfa, Ranges, class_ranges, is_wide};
use super::{Rule, RuleId, Unit};
use regex_syntax::hir::{Class, HirKind};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ClassId(pub usize);

/// What is known of the character that a class stands for, or is a byte of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Neighbour {
    Known(Kind),
    /// A byte of what may or may not be a Unicode word character.
    HighByte,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Holds {
    Never,
    /// Depends on more of a multi-byte character than one byte shows.
    Sometimes,
    Always,
}

pub struct Alphabet {
    pub unit: Unit,
    /// Where each interval of units starts, ascending from 0, and the class of each.
    pub starts: Vec<u32>,
    pub classes: Vec<ClassId>,
    /// For each of the NFA's sets, the classes it is made of.
    pub members: Vec<Vec<ClassId>>,
    /// For each class, the unit that reads best in an example.
    pub samples: Vec<u32>,
    pub neighbours: Vec<Neighbour>,
    /// The Unicode word characters, if any rule asks about them.
    pub word: Ranges,
    excluded: Vec<Option<Excluded>>,
}

/// A rule's `not_followed_by` class.
struct Excluded {
    ranges: Ranges,
    /// Whether it holds multi-byte characters that the automaton sees a byte at a time.
    spans_bytes: bool,
}

const ASCII_WORD: [(u32, u32); 4] = [(0x30, 0x39), (0x41, 0x5A), (0x5F, 0x5F), (0x61, 0x7A)];

impl Alphabet {
    pub fn new(nfa: &Nfa, rules: &[Rule], budget: &mut Budget) -> Result<Self, Fault> {
        let unit = nfa.unit;
        let word = if nfa.looks.contains_word_unicode() { unicode_word() } else { Ranges::new() };
        let excluded: Vec<_> = (rules.iter())
            .map(|rule| rule.not_followed_by.as_ref().map(|class| Excluded::new(class, unit)))
            .collect();

        let mut sets: Vec<&[(u32, u32)]> = nfa.sets.iter().map(Vec::as_slice).collect();
        sets.extend(excluded.iter().flatten().map(|class| class.ranges.as_slice()));
        if !nfa.looks.is_empty() {
            sets.extend([&[(0x0A, 0x0A)][..], &[(0x0D, 0x0D)], &ASCII_WORD]);
        }
        sets.push(if unit == Unit::Char { &word } else { &[(0x80, 0xFF)] });

        let starts = interval_starts(&sets, unit);
        let classes = partition(&starts, &sets, budget)?;
        let samples = samples(&starts, &classes, unit);
        let members = nfa.sets.iter().map(|set| classes_of(&starts, &classes, set)).collect();
        let neighbours = (samples.iter())
            .map(|&sample| match sample {
                _ if nfa.looks.is_empty() => Neighbour::Known(Kind::Other),
                0x0A => Neighbour::Known(Kind::LineFeed),
                0x0D => Neighbour::Known(Kind::CarriageReturn),
                _ if contains(&ASCII_WORD, sample) => Neighbour::Known(Kind::AsciiWord),
                0x80.. if unit == Unit::Byte && !word.is_empty() => Neighbour::HighByte,
                _ if contains(&word, sample) => Neighbour::Known(Kind::UnicodeWord),
                _ => Neighbour::Known(Kind::Other),
            })
            .collect();
        Ok(Self { unit, starts, classes, members, samples, neighbours, word, excluded })
    }

    pub fn len(&self) -> usize {
        self.samples.len()
    }

    /// Whether the class holds printable ASCII, or is known by a tab or a line end.
    pub fn is_ascii(&self, class: ClassId) -> bool {
        matches!(self.samples[class.0], 0x09 | 0x0A | 0x0D | 0x20..=0x7E)
    }

    /// The class's sample, as it would stand in the input.
    pub fn spell(&self, class: ClassId) -> Vec<u8> {
        match (self.unit, self.samples[class.0]) {
            (Unit::Byte, byte) => vec![byte as u8],
            (Unit::Char, code) => String::from_iter(char::from_u32(code)).into_bytes(),
        }
    }

    /// The classes that have a member in `low..=high`.
    pub fn classes_between(&self, low: u32, high: u32) -> Vec<ClassId> {
        classes_of(&self.starts, &self.classes, &[(low, high)])
    }

    /// Everything that can come next: the end of the input, then each class.
    pub fn followers(&self) -> impl Iterator<Item = Option<ClassId>> {
        std::iter::once(None).chain((0..self.len()).map(|class| Some(ClassId(class))))
    }

    /// Whether an assertion of `rule` holds in front of `next`.
    pub fn holds(&self, assertion: Contexts, rule: RuleId, next: Option<ClassId>) -> Holds {
        let kinds = match next.map(|class| self.neighbours[class.0]) {
            None => Contexts::followed_by(Kind::Edge),
            Some(Neighbour::Known(kind)) => Contexts::followed_by(kind),
            Some(Neighbour::HighByte) => {
                Contexts::followed_by(Kind::UnicodeWord).or(Contexts::followed_by(Kind::Other))
            }
        };
        let exclusion = match (&self.excluded[rule.0], next.map(|class| self.samples[class.0])) {
            (Some(class), Some(0x80..)) if class.spans_bytes => Contexts::ALL,
            (Some(class), Some(sample)) if contains(&class.ranges, sample) => Contexts::EXCLUDED,
            _ => Contexts::NOT_EXCLUDED,
        };
        let possible = kinds.and(exclusion);
        match assertion.and(possible) {
            Contexts::NONE => Holds::Never,
            held if held == possible => Holds::Always,
            _ => Holds::Sometimes,
        }
    }
}

impl Excluded {
    fn new(class: &Class, unit: Unit) -> Self {
        Self { ranges: class_ranges(class), spans_bytes: unit == Unit::Byte && is_wide(class) }
    }
}

fn unicode_word() -> Ranges {
    match regex_syntax::parse(r"\w").map(|hir| hir.into_kind()) {
        Ok(HirKind::Class(class)) => class_ranges(&class),
        _ => unreachable!("regex-syntax is built with its Unicode tables"),
    }
}

fn contains(ranges: &[(u32, u32)], unit: u32) -> bool {
    let index = ranges.partition_point(|&(_, high)| high < unit);
    ranges.get(index).is_some_and(|&(low, _)| low <= unit)
}

fn unit_count(unit: Unit) -> u32 {
    match unit {
        Unit::Char => 0x11_0000,
        Unit::Byte => 0x100,
    }
}

fn interval_starts(sets: &[&[(u32, u32)]], unit: Unit) -> Vec<u32> {
    let mut starts = vec![0];
    for &(low, high) in sets.iter().copied().flatten() {
        // Surrogates are not characters, so they must not get a class to themselves.
        starts.extend([low, if high == 0xD7FF { 0xE000 } else { high + 1 }]);
    }
    starts.retain(|&start| start < unit_count(unit));
    starts.sort();
    starts.dedup();
    starts
}

fn intervals(starts: &[u32], (low, high): (u32, u32)) -> Range<usize> {
    let first = starts.partition_point(|&start| start <= low) - 1;
    first..first + starts[first..].iter().take_while(|&&start| start <= high).count()
}

fn classes_of(starts: &[u32], classes: &[ClassId], set: &[(u32, u32)]) -> Vec<ClassId> {
    let mut members = Vec::new();
    for &range in set {
        members.extend_from_slice(&classes[intervals(starts, range)]);
    }
    members.sort();
    members.dedup();
    members
}

/// Splits the intervals by each set in turn, then numbers the groups in order of appearance.
fn partition(
    starts: &[u32],
    sets: &[&[(u32, u32)]],
    budget: &mut Budget,
) -> Result<Vec<ClassId>, Fault> {
    let mut groups = vec![0; starts.len()];
    // For each group, the latest group split off from it.
    let mut offshoots = vec![0];
    for set in sets {
        let first_new = offshoots.len();
        for &range in *set {
            let covered = intervals(starts, range);
            budget.spend(4 * covered.len())?;
            for group in &mut groups[covered] {
                if offshoots[*group] < first_new {
                    offshoots[*group] = offshoots.len();
                    offshoots.push(0);
                }
                *group = offshoots[*group];
            }
        }
    }
    let mut numbers = vec![None; offshoots.len()];
    let mut count = 0;
    let number = |group: &usize| {
        *numbers[*group].get_or_insert_with(|| {
            count += 1;
            ClassId(count - 1)
        })
    };
    Ok(groups.iter().map(number).collect())
}

fn samples(starts: &[u32], classes: &[ClassId], unit: Unit) -> Vec<u32> {
    let mut samples = vec![None; classes.iter().max().map_or(0, |class| class.0 + 1)];
    let readable = (b'a'..=b'z').chain(b'0'..=b'9').chain(b'A'..=b'Z').chain(b' '..=b'~');
    let preferred = readable.map(u32::from).chain([0x0A, 0xE9]);
    for sample in preferred.chain(starts.iter().copied()).filter(|&s| s < unit_count(unit)) {
        samples[classes[intervals(starts, (sample, sample)).start].0].get_or_insert(sample);
    }
    samples.into_iter().flatten().collect()
}
