//! How the table numbers scan states and dialects.

use super::ScanId;

/// The table has each scan state once for each dialect, as `state * dialects + dialect`. So the
/// dialects' initial states come first, where the token walk has shortcuts.
///
/// A rule's `begin` or `push` names its target in the first dialect.
#[derive(Clone, Copy, Debug)]
pub struct ScanLayout {
    pub states: usize,
    /// At least 1.
    pub dialects: usize,
}

impl ScanLayout {
    pub fn count(self) -> usize {
        self.states * self.dialects
    }

    pub fn id(self, state: usize, dialect: usize) -> ScanId {
        ScanId(state * self.dialects + dialect)
    }

    pub fn state_of(self, scan: ScanId) -> usize {
        scan.0 / self.dialects
    }

    pub fn dialect_of(self, scan: ScanId) -> usize {
        scan.0 % self.dialects
    }

    /// The state of `target` in the dialect of `from`.
    pub fn entered(self, target: ScanId, from: ScanId) -> ScanId {
        self.id(self.state_of(target), self.dialect_of(from))
    }
}

/// So many scan states, and no dialects.
impl From<usize> for ScanLayout {
    fn from(states: usize) -> Self {
        Self { states, dialects: 1 }
    }
}
