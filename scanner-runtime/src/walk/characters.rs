//! The token walk's second try, for a token with letters of other scripts or one that backs up.

use super::failures::STRIDE;
use crate::base::scan_state::ScanId;
use crate::table::cells::{Cells, StateWord};
use crate::table::{Action, RuleId, Table};

/// The longest match at `start` and its end, unless it takes the matcher to decide.
#[inline(never)]
pub fn walk<C: StateWord>(
    table: &Table,
    bytes: &[u8],
    start: usize,
    scan: ScanId,
    is_partial: bool,
) -> Option<(RuleId, usize)> {
    let (cells, parts) = (Cells::<C>::new(table), table.parts());
    let read = |at: usize| match (*bytes.get(at)?, parts.stand_ins) {
        (lead @ 0xC0.., Some(stand_ins)) => {
            let length = 2 + usize::from(lead >= 0xE0) + usize::from(lead >= 0xF0);
            Some((stand_ins.get(table, &bytes[at..]), at + length))
        }
        (byte, _) => Some((byte, at + 1)),
    };
    let (byte, mut at) = read(start)?;
    let (mut state, mut best) = (cells.next(cells.state(scan.0 as usize), byte), None);
    if state.get() >= parts.stuck_from as usize {
        return None;
    }
    loop {
        let mut step = None;
        while let Some((byte, end)) = read(at) {
            let next = cells.next(state, byte);
            if next.get() != state.get() || state.get() >= parts.first_from as usize {
                step = Some((next, end));
                break;
            }
            at = end;
        }
        match table.short_action(state.get() as u16) {
            Action::NONE => {}
            action => best = Some((action.rule()?, at)),
        }
        match step {
            // A character with no stand-in has led to a restart state.
            Some((next, _)) if next.get() < parts.returns.len() => return None,
            Some((next, end)) if next.get() < parts.first_from as usize => {
                (state, at) = (next, end)
            }
            None if is_partial => return None,
            // A long way back is worth remembering, which only the matcher does.
            _ => return best.filter(|&(_, end)| at - end < STRIDE && end <= bytes.len()),
        }
    }
}
