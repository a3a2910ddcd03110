//! From a position to the next match, fault or end.
//!
//! [`next`] is all that it takes. A caller that wants the most speed calls its two halves itself:
//! [`next_by_walk`], and if that declines, [`next_by_matcher`].

use crate::automaton::Automaton;
use crate::matched::Match;
use crate::position::Position;
use crate::quick::next_by_walk;
use crate::table::Table;
use crate::walk::input::Input;
use crate::walk::matcher::{Matcher, Memory};

/// Moves `position` to the next match, fault or end, past any skipped text.
pub fn next<A: Automaton>(input: Input, position: &mut Position, memory: &mut Memory) -> Match {
    let (table, held) = (A::table(), position.take_held());
    let mut found = Match::SKIPPED;
    while found == Match::SKIPPED {
        found = position.take_waiting().unwrap_or(Match::DECLINED);
        if found == Match::DECLINED && !memory.needs_matcher(table, position.end) {
            (found, position.end) = next_by_walk::<A, ()>(input, position, position.end);
        }
        if found == Match::DECLINED {
            found = next_by_matcher(table, input, position, memory);
        }
    }
    held.into_iter().for_each(|held| position.join(held, found));
    found
}

/// The same as [`next`] for every case, but slowly, and with no regard for held text.
// Without `alloc` it is inlined, so that a program with one table has only the cases of that.
#[cfg_attr(not(feature = "alloc"), inline(always))]
pub fn next_by_matcher(
    table: &Table,
    input: Input,
    position: &mut Position,
    memory: &mut Memory,
) -> Match {
    if let Some(waiting) = position.take_waiting() {
        return waiting;
    }
    let mut matcher = Matcher::new(table, input, position.scan, memory);
    while position.end < input.bytes.len() {
        position.start = position.end;
        let Ok((found, end)) = matcher.run(position.start) else { return Match::NEEDS_INPUT };
        position.end = end;
        if found != Match::SKIPPED {
            return found;
        }
    }
    position.meet_end(input)
}
