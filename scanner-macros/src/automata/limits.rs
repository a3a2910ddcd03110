//! What stops a grammar from exhausting the compiler's time or memory.

use super::RuleId;

/// The default for the `size_limit` option, in DFA states.
pub const DEFAULT_SIZE_LIMIT: usize = 50_000;
/// An action is 15 bits in the table.
pub const MAX_RULES: usize = 0x7FFF;
/// A scan state is 16 bits in the lexer.
pub const MAX_SCAN_STATES: usize = 0xFFFF;

/// A lexer keeps its dialect in a byte while it is morphed to an enum that has none.
pub const MAX_DIALECTS: usize = 256;

const NODES_PER_STATE: usize = 4;
const STEPS_PER_STATE: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    NfaNodes {
        limit: usize,
    },
    DfaStates {
        limit: usize,
    },
    Steps {
        limit: usize,
    },
    /// More distinct anchored endings, classes or cells than the table's format can number.
    TableFormat,
    /// The search for capture groups would keep too many positions at once.
    GroupSlots,
    /// One byte does not tell whether a Unicode assertion in the middle of a match holds.
    UnicodeAssertionInBytes,
}

impl Fault {
    pub fn blame(self, rule: RuleId) -> BuildError {
        BuildError { fault: self, rule }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BuildError {
    pub fault: Fault,
    pub rule: RuleId,
}

/// Counts steps rather than seconds, so that a grammar builds on every machine or on none.
#[derive(Clone)]
pub struct Budget {
    size_limit: usize,
    steps_left: usize,
}

impl Budget {
    pub fn new(size_limit: usize) -> Self {
        Self { size_limit, steps_left: size_limit.saturating_mul(STEPS_PER_STATE) }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Fault> {
        if steps > self.steps_left {
            return Err(Fault::Steps { limit: self.size_limit.saturating_mul(STEPS_PER_STATE) });
        }
        self.steps_left -= steps;
        Ok(())
    }

    pub fn allow_nodes(&self, count: usize) -> Result<(), Fault> {
        let limit = self.size_limit.saturating_mul(NODES_PER_STATE);
        if count > limit { Err(Fault::NfaNodes { limit }) } else { Ok(()) }
    }

    pub fn allow_states(&self, count: usize) -> Result<(), Fault> {
        let limit = self.size_limit;
        if count > limit { Err(Fault::DfaStates { limit }) } else { Ok(()) }
    }
}
