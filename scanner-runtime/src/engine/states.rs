//! Changes of scan state.

use super::{Engine, Phase};
use crate::base::error::Fault;
use crate::base::scan_state::ScanId;
use crate::base::stack::{Below, MAX_STATE_DEPTH, Top};
use crate::base::unlikely;
use crate::table::Table;

#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub enum Change {
    Stay,
    Begin(ScanId),
    Push(ScanId),
    Pop,
}

/// The scan state and its stack, to go back to. Taking one copies two words at any depth.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct States {
    scan: ScanId,
    top: Top,
    below: Below,
}

impl Engine {
    #[inline(always)]
    pub fn scan(&self) -> ScanId {
        self.scan
    }

    /// Makes the change of a rule, which the table has foreseen unless it is a `pop`.
    #[inline(always)]
    pub fn follow_rule(&mut self, table: &Table, change: Change) {
        let foreseen = match change {
            Change::Stay => return,
            Change::Begin(state) | Change::Push(state) => Some(state),
            Change::Pop => table.expected_return(self.scan),
        };
        self.change(table, change, foreseen);
    }

    /// The same, out of line, for when the quick way has declined.
    #[cold]
    pub fn follow_rule_slowly(&mut self, table: &Table, change: Change) {
        self.follow_rule(table, change);
    }

    /// The same, if that cannot fail and leaves the stack within its top word. Tells whether it did.
    #[inline(always)]
    pub fn follow_rule_quickly(&mut self, table: &Table, change: Change) -> bool {
        let (bits, from) = (table.scan_bits(), self.scan);
        if !self.is_lone() {
            unlikely();
            return false;
        }
        let has_room = !self.top.is_full(bits)
            && (cfg!(feature = "alloc") || self.top.len(bits) < MAX_STATE_DEPTH);
        match change {
            Change::Begin(state) => self.scan = state,
            Change::Push(state) if has_room => {
                self.top.push(bits, from);
                self.scan = state;
            }
            Change::Pop if self.top != Top::EMPTY => {
                self.scan = self.top.pop(bits);
                if self.gear.is_popping() && Some(self.scan) != table.expected_return(from) {
                    self.interrupt();
                }
            }
            _ => return false,
        }
        true
    }

    /// Makes a change that a callback or a parser asks for.
    #[inline]
    pub fn request(&mut self, table: &Table, change: Change) {
        self.change(table, change, Some(self.scan));
    }

    #[inline]
    pub fn states(&self) -> States {
        let below = self.shared.as_ref().map(|shared| shared.below.clone()).unwrap_or_default();
        States { scan: self.scan, top: self.top, below }
    }

    #[inline]
    pub fn set_states(&mut self, states: &States) {
        (self.scan, self.top) = (states.scan, states.top);
        if self.words_below() + states.below.len() > 0 {
            self.shared_mut().below = states.below.clone();
        }
        self.interrupt();
    }

    /// `foreseen` is the state that any queued tokens were scanned in.
    #[inline(always)]
    fn change(&mut self, table: &Table, change: Change, foreseen: Option<ScanId>) {
        if self.phase == Phase::Starved {
            return;
        }
        let bits = table.scan_bits();
        self.scan = match change {
            Change::Stay => return,
            Change::Begin(state) => state,
            Change::Push(state) => {
                let depth = self.words_below() * (31 / bits) as usize + self.top.len(bits);
                if depth >= MAX_STATE_DEPTH {
                    return self.fail(Fault::StateOverflow);
                }
                if self.top.is_full(bits) {
                    self.lower_top();
                }
                self.top.push(bits, self.scan);
                state
            }
            Change::Pop if self.top == Top::EMPTY => return self.fail(Fault::StrayPop),
            Change::Pop => {
                let state = self.top.pop(bits);
                if self.top == Top::EMPTY && self.words_below() > 0 {
                    self.raise_top();
                }
                state
            }
        };
        if Some(self.scan) != foreseen {
            self.interrupt();
        }
    }

    #[inline]
    fn words_below(&self) -> usize {
        self.shared.as_ref().map_or(0, |shared| shared.below.len())
    }

    #[cold]
    fn lower_top(&mut self) {
        let word = core::mem::replace(&mut self.top, Top::EMPTY);
        self.shared_mut().below.push(word);
    }

    #[cold]
    fn raise_top(&mut self) {
        self.top = self.shared_mut().below.pop().unwrap_or(Top::EMPTY);
    }
}
