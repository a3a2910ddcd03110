//! Changes of scan state.

use super::position::{Engine, Phase};
use crate::base::error::Fault;
use crate::base::scan_state::ScanId;
use crate::base::stack::{MAX_STATE_DEPTH, States, Top};
use crate::table::Table;

#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub enum Change {
    Stay,
    Begin(ScanId),
    Push(ScanId),
    Pop,
}

impl Engine {
    #[inline(always)]
    pub(crate) fn scan(&self) -> ScanId {
        self.scan
    }

    #[inline]
    pub(crate) fn state_depth(&self, table: &Table) -> usize {
        let bits = table.scan_bits();
        self.words_below() * (31 / bits) as usize + self.top.len(bits)
    }

    #[inline]
    pub(crate) fn outer_state(&self, table: &Table) -> Option<ScanId> {
        let mut top = self.top;
        (top != Top::EMPTY).then(|| top.pop(table.scan_bits()))
    }

    /// Has the end of the input wait for an error about what is still open.
    #[inline]
    pub(crate) fn report_unclosed(&mut self) {
        self.fail(Fault::UnclosedState);
        self.phase = Phase::Closing;
    }

    /// Makes `change`, or has a fault say why not.
    #[inline(always)]
    pub(crate) fn change_state(&mut self, table: &Table, change: Change) {
        if !self.change_state_in_place(table, change) {
            self.change_state_with_checks(table, change);
        }
    }

    /// Makes `change` if that cannot fail and leaves the stack within its top word. Tells whether it did.
    #[inline(always)]
    pub(crate) fn change_state_in_place(&mut self, table: &Table, change: Change) -> bool {
        let bits = table.scan_bits();
        let has_room = !self.top.is_full(bits)
            && (cfg!(feature = "alloc") || self.top.len(bits) < MAX_STATE_DEPTH);
        match change {
            Change::Stay => {}
            Change::Begin(state) => self.scan = state,
            _ if self.shared.as_ref().is_some_and(|shared| shared.below.len() > 0) => return false,
            Change::Push(state) if has_room => {
                self.top.push(bits, self.scan);
                self.scan = state;
            }
            Change::Pop if self.top != Top::EMPTY => self.scan = self.top.pop(bits),
            _ => return false,
        }
        true
    }

    #[cold]
    pub(crate) fn change_state_with_checks(&mut self, table: &Table, change: Change) {
        let bits = table.scan_bits();
        match change {
            Change::Stay => {}
            Change::Begin(state) => self.scan = state,
            Change::Push(state) => {
                if self.state_depth(table) >= MAX_STATE_DEPTH {
                    return self.fail(Fault::StateOverflow);
                }
                if self.top.is_full(bits) {
                    let word = core::mem::replace(&mut self.top, Top::EMPTY);
                    self.shared_mut().below.push(word);
                }
                self.top.push(bits, self.scan);
                self.scan = state;
            }
            Change::Pop if self.top == Top::EMPTY => self.fail(Fault::StrayPop),
            Change::Pop => {
                self.scan = self.top.pop(bits);
                if self.top == Top::EMPTY && self.words_below() > 0 {
                    self.top = self.shared_mut().below.pop().unwrap_or(Top::EMPTY);
                }
            }
        }
    }

    #[inline]
    pub(crate) fn states(&self) -> States {
        let below = self.shared.as_ref().map(|shared| shared.below.clone()).unwrap_or_default();
        States { scan: self.scan, top: self.top, below }
    }

    #[inline]
    pub(crate) fn set_states(&mut self, states: &States) {
        (self.scan, self.top) = (states.scan, states.top);
        if self.words_below() + states.below.len() > 0 {
            self.shared_mut().below = states.below.clone();
        }
    }

    #[inline]
    fn words_below(&self) -> usize {
        self.shared.as_ref().map_or(0, |shared| shared.below.len())
    }
}
