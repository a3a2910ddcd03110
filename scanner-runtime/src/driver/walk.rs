//! The token driver's quick path: walk until a first state, and look only at the state before.

use super::cell::{Cell, Cells};
use crate::input::Input;
use crate::state::ScanId;
use crate::table::{RuleId, State, Table, Width};

/// The first token that is not dropped. Without a rule it is unresolved, or the input has ended.
pub struct Walk {
    pub start: usize,
    pub end: usize,
    pub rule: Option<RuleId>,
}

#[inline]
pub fn walk(table: &Table, input: Input, start: usize, scan: ScanId) -> Walk {
    match table.width() {
        Width::U8 => walk_cells::<u8>(table, input, start, scan),
        Width::U16 => walk_cells::<u16>(table, input, start, scan),
        Width::U32 => walk_cells::<u32>(table, input, start, scan),
    }
}

#[inline]
fn walk_cells<C: Cell>(table: &Table, input: Input, mut start: usize, scan: ScanId) -> Walk {
    let (cells, bytes) = (Cells::<C>::new(table), input.bytes);
    let first_from = table.parts().first_from;
    if start >= bytes.len() {
        return Walk { start, end: start, rule: None };
    }
    let mut state = cells.next(cells.state(scan.restart().0), bytes[start]);
    let mut end = start + 1;
    while end < bytes.len() {
        let next = cells.next(state, bytes[end]);
        if next.get() >= first_from {
            if !table.is_skipped(State(state.get())) {
                return Walk { start, end, rule: table.action(State(state.get())).rule() };
            }
            start = end;
        }
        state = next;
        end += 1;
    }
    let last = State(state.get());
    match input.frame.is_partial() {
        true => Walk { start, end, rule: None },
        false if table.is_skipped(last) => Walk { start: end, end, rule: None },
        false => Walk { start, end, rule: table.action(last).rule() },
    }
}
