//! Parts a token from its trailing context when both vary in length.
//!
//! `zx*` followed by `xy*` matches `zxxy` as a whole; the token is the longest prefix that the
//! first pattern matches while the second matches the rest, here `zx`. One pass finds it. Wherever
//! the token could end, a walk of the context's automaton sets out, and of walks that meet in a
//! state only the one that set out last is kept.

use super::input::{Input, NeedsInput};
use crate::table::{Column, DfaState, ScanId, Table};
use core::ops::Range;

/// Where the token ends within `matched`.
///
/// Each of `slots` has a zero for every state of `context`, and comes to hold where the walk in
/// that state set out.
pub fn token_end(
    token: &Table,
    context: &Table,
    input: Input,
    matched: Range<usize>,
    slots: [&mut [usize]; 2],
) -> Result<usize, NeedsInput> {
    let accepts = |table, state, at| input.accepted(table, state, at).map(|rule| rule.is_some());
    let [mut walks, mut moved] = slots;
    let mut at = matched.start;
    let mut state = Some(input.start(token, ScanId(0), at)?);
    let mut entry = None;
    while let Some(((column, end), (context_column, _))) =
        input.read(token, at).zip(input.read(context, at)).filter(|_| at < matched.end)
    {
        step(context, context_column, walks, moved);
        if let Some(first) = entry.map(|entry| context.next(entry, context_column))
            && let Some(slot) = moved.get_mut(first.0 as usize).filter(|_| !context.is_stuck(first))
        {
            *slot = at;
        }
        (walks, moved) = (moved, walks);

        let is_dead = if at == matched.start { Table::is_stuck } else { Table::is_first };
        state = state.map(|state| token.next(state, column)).filter(|&next| !is_dead(token, next));
        at = end;
        entry = match state {
            Some(state) if accepts(token, state, at)? => Some(input.trailing_start(context, at)?),
            _ => None,
        };
    }
    let mut longest = None;
    let under_way = (0..).map(DfaState).zip(walks.iter().copied()).filter(|&(_, from)| from > 0);
    for (state, from) in under_way.chain(entry.map(|entry| (entry, at))) {
        if accepts(context, state, at)? {
            longest = longest.max(Some(from));
        }
    }
    Ok(longest.unwrap_or(matched.end))
}

fn step(context: &Table, column: Column, walks: &[usize], moved: &mut [usize]) {
    moved.fill(0);
    for (state, &from) in (0..).zip(walks).filter(|&(_, &from)| from > 0) {
        let next = context.next(DfaState(state), column);
        if let Some(slot) = moved.get_mut(next.0 as usize).filter(|_| !context.is_first(next)) {
            *slot = from.max(*slot);
        }
    }
}
