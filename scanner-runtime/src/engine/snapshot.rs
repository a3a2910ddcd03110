//! The engine's place between two items, to return to after looking ahead.

use super::position::{Engine, Phase};
use crate::base::error::Fault;
use crate::base::stack::States;
use core::ops::Range;

/// Unlike a `Checkpoint` it is for this engine alone, so it needs no checks and keeps a pending fault.
#[derive(Clone)]
pub struct Snapshot {
    pub range: Range<usize>,
    pub states: States,
    pub phase: Phase,
    fault: Option<Fault>,
}

impl Engine {
    #[inline]
    pub(crate) fn snapshot(&self) -> Snapshot {
        Snapshot {
            range: self.range(),
            states: self.states(),
            phase: self.phase,
            fault: self.fault,
        }
    }

    #[inline]
    pub(crate) fn restore(&mut self, snapshot: &Snapshot) {
        self.set_states(&snapshot.states);
        self.jump(snapshot.range.clone(), snapshot.phase);
        if let Some(fault) = snapshot.fault {
            self.fail(fault);
        }
    }
}
