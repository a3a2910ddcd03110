//! Places the edges of groups without an automaton, wherever the pattern allows it.
//!
//! In `<([a-z]+)=(.*) (.*)>` the first group starts one byte into the token, and the last ends one
//! byte short of it. The first cannot hold a `=`, so a *cut* at the next `=` ends it, and the second
//! starts one byte later. Only the *middle* that is left, `(.*) (.*)`, has to be searched, and that
//! for one tag: the end of the second group, which is one byte before the third.

use super::super::nfa::{Mark, class_ranges, is_wide};
use super::super::pattern::can_be_empty;
use super::{GroupId, Tokens};
use regex_syntax::hir::{Capture, Hir, HirKind, Repetition};
use std::collections::HashMap;

/// The runtime's slots: one that is written and never read, the token's ends, the cuts, the tags.
pub const SCRATCH_SLOT: usize = 0;
const START: Edge = Edge { slot: 1, offset: 0 };
const END: Edge = Edge { slot: 2, offset: 0 };
const FIRST_CUT_SLOT: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tag(pub usize);

/// The position `offset` bytes after the one in `slot`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub slot: usize,
    pub offset: isize,
}

#[derive(Clone, Copy)]
pub struct Extent {
    pub edges: [Edge; 2],
    /// Whether the group takes part only if the middle is not empty.
    pub needs_middle: bool,
}

pub struct Layout {
    pub groups: Vec<Extent>,
    /// Each fills a slot with the first place of a byte, from an edge on.
    pub cuts: Vec<(Edge, u8)>,
    pub middle: [Edge; 2],
    /// What the middle matches, and those of its marks that set a tag.
    pub searched: Hir,
    pub tags: HashMap<Mark, Tag>,
}

/// One of the things that every match passes once, in order.
enum Part<'a> {
    Mark(Mark),
    Piece { hir: &'a Hir, length: Option<usize>, holds_group: bool },
}

type Places = HashMap<Mark, Edge>;

impl Layout {
    pub fn new(pattern: &Hir, wanted: &[GroupId], tokens: Tokens) -> Self {
        let mut parts = Vec::new();
        flatten(pattern, wanted, tokens, &mut parts);
        let mut placed = Places::from([(Mark::Open(0), START), (Mark::Close(0), END)]);
        let mut layout = Self {
            groups: Vec::new(),
            cuts: Vec::new(),
            middle: [START, END],
            searched: Hir::empty(),
            tags: HashMap::new(),
        };
        let middle = layout.narrow(&parts, &mut placed);
        let optional = layout.place_in_option(middle, wanted, tokens).unwrap_or_default();
        if optional.is_empty() {
            layout.add_tags(middle, &mut placed);
        }
        for group in wanted {
            let marks = [Mark::Open(group.0), Mark::Close(group.0)];
            let needs_middle = optional.contains_key(&marks[0]);
            let edges = marks.map(|mark| match optional.get(&mark) {
                Some(&edge) => edge,
                None => *placed.entry(mark).or_insert_with(|| layout.new_tag(mark)),
            });
            layout.groups.push(Extent { edges, needs_middle });
        }
        layout
    }

    pub fn first_tag_slot(&self) -> usize {
        FIRST_CUT_SLOT + self.cuts.len()
    }

    /// Places what lies at each end of `parts`, and returns the middle.
    fn narrow<'p>(&mut self, parts: &'p [Part<'p>], placed: &mut Places) -> &'p [Part<'p>] {
        let tail = parts.iter().rev().take_while(|part| part.pass(&mut self.middle[1], -1, placed));
        let end = parts.len() - tail.count();
        let needed = parts[..end].iter().rposition(Part::holds_edge).map_or(0, |last| last + 1);
        for (at, part) in parts[..needed].iter().enumerate() {
            if !part.pass(&mut self.middle[0], 1, placed) {
                let Some(byte) = part.delimiter(&parts[at + 1..]) else { return &parts[at..end] };
                let cut = Edge { slot: self.first_tag_slot(), offset: 0 };
                self.cuts.push((std::mem::replace(&mut self.middle[0], cut), byte));
            }
        }
        &parts[needed..end]
    }

    /// The marks of a middle such as `(?:\.(\d+))?`, if they all lie a fixed way from its ends.
    fn place_in_option(
        &self,
        middle: &[Part],
        wanted: &[GroupId],
        tokens: Tokens,
    ) -> Option<Places> {
        let [Part::Piece { hir, .. }] = middle else { return None };
        let HirKind::Repetition(Repetition { min: 0, max: Some(1), sub, .. }) = hir.kind() else {
            return None;
        };
        let (mut parts, mut placed, [mut from, mut to]) = (Vec::new(), Places::new(), self.middle);
        flatten(sub, wanted, tokens, &mut parts);
        let first = parts.iter().take_while(|part| part.pass(&mut from, 1, &mut placed)).count();
        let mut rest =
            parts[first..].iter().rev().skip_while(|part| part.pass(&mut to, -1, &mut placed));
        (!can_be_empty(sub) && !rest.any(Part::holds_edge)).then_some(placed)
    }

    fn add_tags(&mut self, middle: &[Part], placed: &mut Places) {
        let (mut searched, mut here) = (Vec::new(), None);
        for part in middle {
            match (part, &here) {
                (Part::Piece { hir, .. }, _) => searched.push((*hir).clone()),
                (Part::Mark(_), Some(_)) => {}
                (Part::Mark(_), None) => {
                    // An empty group, numbered apart from the pattern's own, stands for the tag.
                    let (index, sub) = (u32::MAX - searched.len() as u32, Box::new(Hir::empty()));
                    searched.push(Hir::capture(Capture { index, name: None, sub }));
                    here = Some(self.new_tag(Mark::Open(index)));
                }
            }
            here = here.and_then(|mut edge| part.pass(&mut edge, 1, placed).then_some(edge));
        }
        self.searched = Hir::concat(searched);
    }

    fn new_tag(&mut self, mark: Mark) -> Edge {
        let tag = Tag(self.tags.len());
        self.tags.insert(mark, tag);
        Edge { slot: self.first_tag_slot() + tag.0, offset: 0 }
    }
}

impl Part<'_> {
    /// Moves `edge` over this part, going in `direction`, unless that takes a search.
    fn pass(&self, edge: &mut Edge, direction: isize, placed: &mut Places) -> bool {
        match *self {
            Self::Mark(mark) => _ = placed.insert(mark, *edge),
            Self::Piece { length: Some(length), holds_group: false, .. } => {
                edge.offset += direction * length as isize;
            }
            Self::Piece { .. } => return false,
        }
        true
    }

    fn holds_edge(&self) -> bool {
        !matches!(self, Self::Piece { holds_group: false, .. })
    }

    /// The byte that always follows this piece and is never in it.
    fn delimiter(&self, following: &[Self]) -> Option<u8> {
        let next = following.iter().find(|part| !matches!(part, Self::Mark(_)))?;
        let (Self::Piece { hir, holds_group: false, .. }, Self::Piece { hir: next, .. }) =
            (self, next)
        else {
            return None;
        };
        let HirKind::Literal(literal) = next.kind() else { return None };
        literal.0.first().copied().filter(|&byte| !may_hold(hir, byte))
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

fn may_hold(hir: &Hir, byte: u8) -> bool {
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.contains(&byte),
        HirKind::Class(class) if is_wide(class) && !byte.is_ascii() => true,
        HirKind::Class(class) => {
            class_ranges(class).iter().any(|&(low, high)| (low..=high).contains(&byte.into()))
        }
        kind => kind.subs().iter().any(|sub| may_hold(sub, byte)),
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
