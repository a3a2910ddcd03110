//! Places the edges of groups by arithmetic, wherever the pattern allows it.
//!
//! In `<([a-z]+)=([0-9]+)>` the first group starts one byte into the token and the second ends one
//! byte short of it. The first group's end is a tag, and the second starts one byte after that. So
//! one position is searched for, and only in the text between the brackets.

use super::super::nfa::Mark;
use super::{GroupId, Tokens};
use regex_syntax::hir::{Capture, Hir, HirKind};
use std::collections::HashMap;

/// The runtime's slots: one that is written and never read, the token's ends, and then the tags.
pub const SCRATCH_SLOT: usize = 0;
const START_SLOT: usize = 1;
const END_SLOT: usize = 2;
pub const FIRST_TAG_SLOT: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tag(pub usize);

/// The position `offset` bytes after the one in `slot`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub slot: usize,
    pub offset: isize,
}

pub struct Layout {
    pub edges: Vec<[Edge; 2]>,
    /// The pattern without the `head` and `tail` bytes at its ends, which hold no tag.
    pub searched: Hir,
    pub head: usize,
    pub tail: usize,
    /// The marks of `searched` that set a tag.
    pub tags: HashMap<Mark, Tag>,
    pub tag_count: usize,
}

/// One of the things that every match passes once, in order.
enum Part<'a> {
    Mark(Mark),
    Piece { hir: &'a Hir, length: Option<usize>, holds_group: bool },
}

impl Layout {
    pub fn new(pattern: &Hir, wanted: &[GroupId], tokens: Tokens) -> Self {
        let mut parts = vec![Part::Mark(Mark::Open(0))];
        flatten(pattern, wanted, tokens, &mut parts);
        parts.push(Part::Mark(Mark::Close(0)));

        let mut placed = HashMap::new();
        place_from(END_SLOT, -1, parts.iter().rev(), &mut placed);
        place_from(START_SLOT, 1, parts.iter(), &mut placed);

        let first = parts.iter().position(Part::needs_search).unwrap_or(parts.len());
        let end = parts.iter().rposition(Part::needs_search).map_or(first, |last| last + 1);
        let mut tags = HashMap::new();
        let mut new_tag = |mark| {
            let tag = Tag(tags.len());
            tags.insert(mark, tag);
            Edge { slot: FIRST_TAG_SLOT + tag.0, offset: 0 }
        };
        let mut searched = Vec::new();
        for (at, part) in parts.iter().enumerate().take(end).skip(first) {
            match part {
                Part::Piece { hir, .. } => searched.push((*hir).clone()),
                Part::Mark(mark) if placed.contains_key(mark) => {}
                Part::Mark(_) => {
                    // An empty group, numbered apart from the pattern's own, stands for the tag.
                    let index = u32::MAX - at as u32;
                    let sub = Box::new(Hir::empty());
                    searched.push(Hir::capture(Capture { index, name: None, sub }));
                    place_from(new_tag(Mark::Open(index)).slot, 1, parts[at..].iter(), &mut placed);
                }
            }
        }
        let mut edge = |mark| *placed.entry(mark).or_insert_with(|| new_tag(mark));
        let edges = wanted.iter().map(|group| [Mark::Open(group.0), Mark::Close(group.0)]);
        let edges = edges.map(|marks| marks.map(&mut edge)).collect();
        let length = |parts: &[Part]| parts.iter().filter_map(Part::length).sum();
        Self {
            edges,
            searched: Hir::concat(searched),
            head: length(&parts[..first]),
            tail: length(&parts[end..]),
            tag_count: tags.len(),
            tags,
        }
    }
}

impl Part<'_> {
    fn length(&self) -> Option<usize> {
        match *self {
            Self::Mark(_) => Some(0),
            Self::Piece { length, .. } => length,
        }
    }

    fn needs_search(&self) -> bool {
        matches!(self, Self::Piece { length: None, .. } | Self::Piece { holds_group: true, .. })
    }
}

/// Whether every match of `pattern` passes through `group`.
pub fn always_takes_part(pattern: &Hir, group: GroupId) -> bool {
    match pattern.kind() {
        _ if group == GroupId(0) => true,
        HirKind::Capture(capture) if capture.index == group.0 => true,
        HirKind::Repetition(repetition) if repetition.min == 0 => false,
        HirKind::Alternation(branches) => branches.iter().all(|sub| always_takes_part(sub, group)),
        kind => kind.subs().iter().any(|sub| always_takes_part(sub, group)),
    }
}

fn flatten<'a>(hir: &'a Hir, wanted: &[GroupId], tokens: Tokens, parts: &mut Vec<Part<'a>>) {
    match hir.kind() {
        HirKind::Concat(subs) => subs.iter().for_each(|sub| flatten(sub, wanted, tokens, parts)),
        HirKind::Capture(Capture { index, sub, .. }) => {
            let is_wanted = wanted.contains(&GroupId(*index));
            parts.extend(is_wanted.then_some(Part::Mark(Mark::Open(*index))));
            flatten(sub, wanted, tokens, parts);
            parts.extend(is_wanted.then_some(Part::Mark(Mark::Close(*index))));
        }
        _ => {
            let (length, holds_group) = (fixed_length(hir, tokens), holds_any(hir, wanted));
            parts.push(Part::Piece { hir, length, holds_group });
        }
    }
}

/// Places the marks among `parts` that lie a fixed distance from `slot`, going in `direction`.
fn place_from<'a>(
    slot: usize,
    direction: isize,
    parts: impl Iterator<Item = &'a Part<'a>>,
    placed: &mut HashMap<Mark, Edge>,
) {
    let mut offset = 0;
    for part in parts {
        let Some(length) = part.length() else { break };
        offset += direction * length as isize;
        if let Part::Mark(mark) = *part {
            placed.insert(mark, Edge { slot, offset });
        }
    }
}

fn holds_any(hir: &Hir, groups: &[GroupId]) -> bool {
    matches!(hir.kind(), HirKind::Capture(capture) if groups.contains(&GroupId(capture.index)))
        || hir.kind().subs().iter().any(|sub| holds_any(sub, groups))
}

/// The length in bytes of every match. A huge one counts as unknown, so that sums cannot overflow.
fn fixed_length(hir: &Hir, tokens: Tokens) -> Option<usize> {
    let mut lengths = hir.kind().subs().iter().map(|sub| fixed_length(sub, tokens));
    let length = match hir.kind() {
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Class(_) if tokens == Tokens::Ascii => 1,
        HirKind::Class(class) => class.minimum_len().filter(|&n| Some(n) == class.maximum_len())?,
        HirKind::Repetition(repetition) if repetition.max != Some(repetition.min) => return None,
        HirKind::Repetition(repetition) => lengths.next()??.checked_mul(repetition.min as usize)?,
        HirKind::Alternation(_) => lengths.reduce(|a, b| a.filter(|_| a == b))??,
        _ => lengths.sum::<Option<usize>>()?,
    };
    (length <= usize::from(u16::MAX)).then_some(length)
}
