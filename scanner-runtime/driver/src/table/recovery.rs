//! What becomes of text that no rule matches.

use super::numbers::{RuleId, ScanId};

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

/// What a byte-order mark at the start of the input is taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteOrderMark {
    Skipped,
    Kept,
}

impl Recovery {
    pub const USUAL: Self =
        Self { errors: BadCharacters::Joined, mark: ByteOrderMark::Skipped, fallbacks: &[] };

    #[inline]
    pub fn fallback(&self, scan: ScanId) -> Option<RuleId> {
        *self.fallbacks.get(usize::from(scan.0))?
    }
}
