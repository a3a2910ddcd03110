//! Parts a token from its trailing context when both vary in length.
//!
//! `zx*` followed by `xy*` matches `zxxy` as a whole; the token is the longest prefix that the
//! first pattern matches while the second matches the rest, here `zx`. One pass finds it. Wherever
//! the token could end, a walk of the context's automaton sets out, and of walks that meet in a
//! state only the one that set out last is kept.

use crate::input::Input;
use crate::state::ScanId;
use crate::table::{State, Table};
use core::ops::Range;

/// Where the token ends within `matched`. `walks` is zeroed, with a slot for each context state.
pub fn token_end<const STATES: usize>(
    token: &Table,
    context: &Table,
    input: Input,
    matched: Range<usize>,
    [walks, moved]: &mut [[usize; STATES]; 2],
) -> usize {
    search(token, context, input, matched.clone(), walks, moved).unwrap_or(matched.end)
}

/// A slot holds where the walk in that state set out, or 0 for none.
fn search<'w>(
    token: &Table,
    context: &Table,
    input: Input,
    matched: Range<usize>,
    mut walks: &'w mut [usize],
    mut moved: &'w mut [usize],
) -> Option<usize> {
    let accepts = |table, state, at| matches!(input.accepted(table, state, at), Ok(Some(_)));
    let mut at = matched.start;
    let mut state = input.start(token, ScanId(0), at).ok();
    loop {
        let may_end = state.is_some_and(|state| accepts(token, state, at));
        let entry = if may_end { input.context_start(context, at).ok() } else { None };
        if at >= matched.end {
            let finished =
                (0..).zip(&*walks).filter(|&(state, _)| accepts(context, State(state), at));
            let empty_context = entry.filter(|&entry| accepts(context, entry, at)).map(|_| at);
            return empty_context.or(finished.map(|(_, &from)| from).max()).filter(|&end| end > 0);
        }

        let (column, end) = input.read(context, at)?;
        moved.fill(0);
        for (state, &from) in (0..).zip(&*walks).filter(|&(_, &from)| from > 0) {
            let next = context.next(State(state), column);
            if !context.is_first(next) {
                let slot = moved.get_mut(next.0 as usize)?;
                *slot = from.max(*slot);
            }
        }
        if let Some(next) = entry.map(|entry| context.next(entry, column))
            && !context.is_stuck(next)
        {
            *moved.get_mut(next.0 as usize)? = at;
        }
        (walks, moved) = (moved, walks);

        let (column, _) = input.read(token, at)?;
        let is_dead = if at == matched.start { Table::is_stuck } else { Table::is_first };
        state = state.map(|state| token.next(state, column)).filter(|&next| !is_dead(token, next));
        at = end;
    }
}
