//! Finds the match of the running callback again, so that a callback pays for its groups only if
//! it asks for them.

use super::position::{Engine, TokenStart};
use crate::base::scan_state::ScanId;
use crate::base::source::Span;
use crate::table::{RuleId, Table};
use crate::walk::failures::Failures;
use crate::walk::matcher::{Matcher, Verdict};

impl Engine {
    /// Records the scan state of the match, since its callback may change that.
    #[inline(always)]
    pub(crate) fn prepare_rematch(&mut self, table: &Table) {
        if table.parts().scan_count > 1 {
            self.token_start = TokenStart::with_state(self.start, self.scan, table);
        }
    }

    /// Swaps in the text that `more` rules have put before the match.
    pub(crate) fn replace_prefix(&mut self, prefix: Span) -> Span {
        core::mem::replace(&mut self.local_mut().prefix, prefix)
    }

    /// The rule and its text, with any trailing context.
    pub(crate) fn rematch(&self, table: &Table, bytes: &[u8]) -> Option<(RuleId, Span)> {
        let has_states = table.parts().scan_count > 1;
        let scan = if has_states { self.token_start.state(table)? } else { ScanId(0) };
        let start = self.start_of_token(table);
        let prefix = self.local.get().map(|local| local.prefix.clone());
        let at = prefix.filter(|prefix| prefix.start == start).map_or(start, |prefix| prefix.end);
        if self.token_start == TokenStart::OUTSIDE_CALLBACK || at >= bytes.len() {
            return None;
        }
        let none = Failures::default();
        let failures = self.shared.as_ref().map_or(&none, |shared| &shared.failures);
        match Matcher::new(table, self.input(bytes), at, scan, failures).run(None) {
            Ok(Verdict::Match(rule, end)) => Some((rule, at..end)),
            _ => None,
        }
    }
}
