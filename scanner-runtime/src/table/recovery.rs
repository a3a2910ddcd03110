//! What becomes of text that no rule matches.

use super::numbers::RuleId;
use crate::base::frame::ByteOrderMark;
use crate::base::scan_state::ScanId;

#[derive(Debug)]
pub struct Recovery {
    pub errors: BadCharacters,
    pub mark: ByteOrderMark,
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
        Self { errors: BadCharacters::Joined, mark: ByteOrderMark::Skipped, fallbacks: &[] };

    #[inline]
    pub(crate) fn fallback(&self, scan: ScanId) -> Option<RuleId> {
        *self.fallbacks.get(usize::from(scan.0))?
    }
}
