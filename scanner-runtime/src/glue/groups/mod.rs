//! Finds the capture groups of a token, by the plan that the macro made for its rule.

mod search;

pub use search::Search;

use super::field::or_invalid;
use crate::base::source::Sealed;
use crate::lexer::scanner::Outcome;
use crate::{Lexer, Scanner};
use core::ops::Range;

/// What the slot of a tag holds until the search passes it.
const UNSET: usize = usize::MAX;

/// Where a group lies, unless it took no part in the match.
pub type Group = Option<Range<usize>>;

/// How to find `GROUPS` groups. Slot 0 is never read, slots 1 and 2 hold the token's ends, and the
/// search fills the rest.
#[derive(Debug)]
pub struct Plan<const GROUPS: usize, const SLOTS: usize> {
    /// Each group's start and end, as a slot and a distance from the position in it.
    pub edges: [[(usize, isize); 2]; GROUPS],
    pub search: Option<&'static Search>,
}

/// The token that `build` makes of the groups' texts. `ascii` is a quicker plan for ASCII tokens.
#[inline(always)]
pub fn from_groups<'s, T: Scanner<'s>, const GROUPS: usize, const SLOTS: usize>(
    lexer: &mut Lexer<'s, T>,
    any: &Plan<GROUPS, SLOTS>,
    ascii: Option<&Plan<GROUPS, SLOTS>>,
    build: impl FnOnce([Option<&'s T::Source>; GROUPS]) -> Option<T>,
) -> Outcome<T, T::Error> {
    let (source, engine) = (lexer.source, &lexer.engine);
    let (bytes, token) = (source.raw_bytes(), engine.range());
    let neighbours =
        |at| engine.input(bytes).neighbours_in_token(T::__table(), engine.start(), at).ok();
    let groups = match ascii {
        Some(ascii) if bytes[token.clone()].is_ascii() => ascii.find(bytes, token, &neighbours),
        _ => any.find(bytes, token, &neighbours),
    };
    let Some(groups) = groups else {
        lexer.engine.starve();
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
        if let Some(search) = self.search {
            search.run(bytes, token, &mut slots, neighbours)?;
        }
        let position = |(slot, offset): (usize, isize)| slots[slot].wrapping_add_signed(offset);
        let mut groups = [const { None }; GROUPS];
        for (group, &[start, end]) in groups.iter_mut().zip(&self.edges) {
            *group = (slots[start.0] != UNSET).then(|| position(start)..position(end));
        }
        Some(groups)
    }
}
