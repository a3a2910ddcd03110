//! The last part of the token walk: through the table, a run at a time where a state loops.

use super::Helper;
use super::failures::STRIDE;
use super::input::Ending;
use super::runs::{LONG_RUN, skip_run, window};
use super::token::Declined;
use crate::matched::Match;
use crate::table::{Action, BadCharacters, Cells, DfaState, ScanId, StateCell, Table, Width};

/// Finishes the token that starts at this offset within `bytes`, in this scan state. `None` if it
/// takes the matcher to decide.
#[inline(always)]
pub fn step<H: Helper>(
    table: &Table,
    bytes: &[u8],
    ending: Ending,
    token: (usize, ScanId),
    begun: Declined,
) -> Option<(Match, usize)> {
    match table.width() {
        Width::U8 => step_in::<_, H>(&Cells::<u8>::new(table), bytes, ending, token, begun),
        Width::U16 => step_in::<_, H>(&Cells::<u16>::new(table), bytes, ending, token, begun),
        Width::U32 => None,
    }
}

#[inline(always)]
fn step_in<C: StateCell, H: Helper>(
    cells: &Cells<C>,
    bytes: &[u8],
    ending: Ending,
    (start, scan): (usize, ScanId),
    Declined { mut at, state }: Declined,
) -> Option<(Match, usize)> {
    let (table, parts) = (cells.table, cells.table.parts());
    let mut state = state as usize;
    if at == start {
        let byte;
        (byte, at) = read::<H>(table, bytes, start);
        state = cells.next(scan.0 as usize, byte);
    } else if at - start >= LONG_RUN {
        at += H::pass_long_run(table, DfaState(state as u32), &bytes[at..]);
    }
    // The last state that was left and may have matched, and where.
    let mut best = (Action::NONE, start);
    loop {
        if at >= bytes.len() {
            if at > bytes.len() || ending.is_partial() {
                return None;
            }
            break;
        }
        let (byte, after) = read::<H>(table, bytes, at);
        let next = cells.next(state, byte);
        if next >= parts.first_from as usize {
            break;
        }
        let is_wide = parts.needs_stand_ins && byte >= 0xC0;
        if next == state {
            at = if is_wide { after } else { skip_run::<C, H>(cells, state, bytes, after) };
            continue;
        }
        // A character that has no stand-in leads to a restart state.
        if is_wide && next < parts.scan_count as usize {
            return None;
        }
        let action = table.short_action(state as u16);
        if action.0 != Action::NONE.0 {
            best = (action, at);
        }
        (state, at) = (next, after);
    }
    if table.is_skip(state) {
        return Some((Match::SKIPPED, at));
    }
    let action = table.short_action(state as u16);
    match (action.rule(), best.0.rule()) {
        (Some(rule), _) => Some((Match::of_rule(rule), at)),
        // A long way back is worth remembering, which only the matcher does. A long run may also have
        // passed a later match.
        (None, Some(rule)) if action.0 == Action::NONE.0 && at - best.1 < STRIDE.min(LONG_RUN) => {
            Some((Match::of_rule(rule), best.1))
        }
        _ if state >= parts.stuck_from as usize && is_lone_error(cells, bytes, start, scan) => {
            Some((Match::UNEXPECTED, at))
        }
        _ => None,
    }
}

/// Whether the byte at `start`, which leads to a stuck state, is an error by itself.
#[inline(always)]
fn is_lone_error<C: StateCell>(cells: &Cells<C>, bytes: &[u8], start: usize, scan: ScanId) -> bool {
    let (parts, recovery) = (cells.table.parts(), cells.table.recovery());
    let Some(&[..0x80, next]) = window(bytes, start) else { return false };
    let is_joined = recovery.errors as u8 == BadCharacters::Joined as u8
        && cells.next(scan.0 as usize, next) >= parts.stuck_from as usize;
    parts.starts.is_empty() && recovery.fallbacks.is_empty() && !is_joined
}

/// The byte at `at`, or the stand-in for the character there, and where that ends.
#[inline(always)]
fn read<H: Helper>(table: &Table, bytes: &[u8], at: usize) -> (u8, usize) {
    match bytes[at] {
        lead @ 0xC0.. if table.parts().needs_stand_ins => {
            let length = if lead < 0xE0 { 2 } else { 3 + usize::from(lead >= 0xF0) };
            (H::stand_in(table, &bytes[at..]), at + length)
        }
        byte => (byte, at + 1),
    }
}
