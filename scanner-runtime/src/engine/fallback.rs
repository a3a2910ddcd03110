//! Extends a fallback's match to the next place where a rule matches.
//!
//! Each character on the way starts a search that fails. Those are remembered like the searches
//! that back up, so the time stays linear.

use super::position::Engine;
use crate::table::{DfaState, RuleId, Table};
use crate::walk::matcher::{Progress, Verdict};

impl Engine {
    /// Returns `false` if a stream needs more input first.
    pub(crate) fn complete_fallback(&mut self, table: &Table, bytes: &[u8]) -> bool {
        let Some(rule) = table.recovery.fallback(self.scan) else { return true };
        // The progress is filed under the place where the token starts.
        let (start, mut at) = (self.start, core::mem::replace(&mut self.end, self.start));
        let mut search = match self.progress() {
            Some(Progress::FallingBack { length, search, .. }) if start + length == at => search,
            _ => None,
        };
        loop {
            if search.is_none() {
                at = self.pass_hopeless_bytes(table, bytes, at);
            }
            match self.search_at(table, bytes, at, rule, search.take()) {
                Ok(Some(next)) => at = next,
                Ok(None) => {
                    self.end = at;
                    return true;
                }
                Err(search) => {
                    self.suspend(Some(Progress::FallingBack { rule, length: at - start, search }));
                    return false;
                }
            }
        }
    }

    /// Where the next search starts, unless the fallback ends at `at`. The error is how far the
    /// search got with the input in hand.
    fn search_at(
        &mut self,
        table: &Table,
        bytes: &[u8],
        at: usize,
        fallback: RuleId,
        search: Option<(DfaState, usize)>,
    ) -> Result<Option<usize>, Option<(DfaState, usize)>> {
        if at >= bytes.len() {
            return if self.frame().is_partial() { Err(None) } else { Ok(None) };
        }
        let progress =
            search.map(|(state, length)| Progress::Matching { state, length, best: None });
        match self.run_matcher(table, bytes, at, progress) {
            Ok(Verdict::Match(rule, end)) if rule == fallback => Ok(Some(end)),
            Ok(_) | Err(Some(Progress::Matching { best: Some(_), .. })) => Ok(None),
            Err(Some(Progress::Matching { state, length, .. })) => Err(Some((state, length))),
            Err(_) => Err(None),
        }
    }

    /// Passes the ASCII that begins no token, which is most of a typical run.
    fn pass_hopeless_bytes(&mut self, table: &Table, bytes: &[u8], at: usize) -> usize {
        if !table.parts().starts.is_empty() {
            return at;
        }
        let restart = DfaState::restart(self.scan);
        let is_hopeless = |byte: &&u8| {
            byte.is_ascii() && table.is_stuck(table.next(restart, table.byte_column(**byte)))
        };
        let count = bytes[at..].iter().take_while(is_hopeless).count();
        crate::base::steps::add(count);
        at + count
    }
}
