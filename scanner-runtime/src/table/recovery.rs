//! What becomes of text that no rule matches.

use super::RuleId;
use crate::base::frame::Mark;
use crate::base::scan_state::ScanId;

#[derive(Debug)]
pub struct Recovery {
    pub errors: BadCharacters,
    pub mark: Mark,
    /// For each scan state, the rule that takes such text in place of an error.
    pub fallbacks: &'static [Option<RuleId>],
}

/// How characters that begin no token are reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BadCharacters {
    Joined,
    Split,
}

impl Recovery {
    pub const USUAL: Self =
        Self { errors: BadCharacters::Joined, mark: Mark::Skipped, fallbacks: &[] };

    #[inline]
    pub(crate) fn fallback(&self, scan: ScanId) -> Option<RuleId> {
        *self.fallbacks.get(usize::from(scan.0))?
    }
}
