//! Finds the capture groups of a token, by the plan that the macro made for its rule.

mod search;

pub use search::Search;

use super::field::or_invalid;
use crate::lexer::scanner::{Lexer, Outcome, Scanner};
use crate::lexer::source::Sealed;
use core::ops::Range;

/// What the slot of a tag holds until the search passes it.
const UNSET: usize = usize::MAX;

/// Where a group lies, unless it took no part in the match.
pub type Group = Option<Range<usize>>;

/// A slot, and a distance from the position in it.
type Edge = (usize, isize);

/// How to find `GROUPS` groups. Slot 0 is never read, slots 1 and 2 hold the token's ends, the cuts
/// fill the next ones, and the search the rest.
#[derive(Debug)]
pub struct Plan<const GROUPS: usize, const SLOTS: usize> {
    pub groups: [Extent; GROUPS],
    /// Each is the first place of a byte, from an edge on.
    pub cuts: &'static [(Edge, u8)],
    /// The part of the token that is left for the search.
    pub middle: [Edge; 2],
    pub search: Option<&'static Search>,
}

#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub edges: [Edge; 2],
    /// Whether the group takes part only if the middle is not empty.
    pub needs_middle: bool,
}

/// The token that `build` makes of the groups' texts. `ascii` is a quicker plan for ASCII tokens.
#[inline(always)]
pub fn from_groups<'s, T: Scanner<'s>, const GROUPS: usize, const SLOTS: usize>(
    lexer: &mut Lexer<'s, T>,
    match_start: usize,
    any: &Plan<GROUPS, SLOTS>,
    ascii: Option<&Plan<GROUPS, SLOTS>>,
    build: impl FnOnce([Option<&'s T::Source>; GROUPS]) -> Option<T>,
) -> Outcome<T, T::Error> {
    let (source, engine) = (lexer.source, &lexer.engine);
    let (bytes, token) = (source.raw_bytes(), match_start..engine.position.end);
    let neighbours =
        |at| engine.input(bytes).neighbours_in_token(T::__table(), match_start, at).ok();
    let groups = match ascii {
        Some(ascii) if bytes[token.clone()].is_ascii() => ascii.find(bytes, token, &neighbours),
        _ => any.find(bytes, token, &neighbours),
    };
    let Some(groups) = groups else {
        lexer.engine.request_input();
        return Outcome::Skip;
    };
    let mut texts = [None; GROUPS];
    for (text, group) in texts.iter_mut().zip(groups) {
        *text = group.map(|group| &source[group]);
    }
    or_invalid(build(texts), lexer)
}

impl<const GROUPS: usize, const SLOTS: usize> Plan<GROUPS, SLOTS> {
    /// Inlined, so that the edges of a constant plan become plain arithmetic.
    #[inline(always)]
    pub fn find(
        &self,
        bytes: &[u8],
        token: Range<usize>,
        neighbours: &dyn Fn(usize) -> Option<usize>,
    ) -> Option<[Group; GROUPS]> {
        let mut slots = [UNSET; SLOTS];
        (slots[1], slots[2]) = (token.start, token.end);
        let position =
            |slots: &[usize; SLOTS], (slot, offset): Edge| slots[slot].wrapping_add_signed(offset);
        let range =
            |slots: &_, [start, end]: [Edge; 2]| position(slots, start)..position(slots, end);
        for (&(from, byte), slot) in self.cuts.iter().zip(3..) {
            slots[slot] = search::seek(bytes, position(&slots, from)..token.end, byte);
        }
        let middle = range(&slots, self.middle);
        if let Some(search) = self.search {
            search.run(bytes, middle.clone(), &mut slots, neighbours)?;
        }
        let mut groups = [const { None }; GROUPS];
        for (group, &Extent { edges, needs_middle }) in groups.iter_mut().zip(&self.groups) {
            let takes_part =
                if needs_middle { !middle.is_empty() } else { slots[edges[0].0] != UNSET };
            *group = takes_part.then(|| range(&slots, edges));
        }
        Some(groups)
    }
}
