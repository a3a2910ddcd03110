//! The message of an unfinished token, for the argument `unfinished`.
//!
//! The walks do not say in which DFA state a token failed. Going over the error's text again finds
//! that, and costs nothing until there is an error.

use super::error::{ErrorKind, Problem};
use super::scanner::{Lexer, Outcome, Scanner};
use super::source::Sealed;
use scanner_driver::Match;
use scanner_driver::table::DfaState;

impl<'s, T: Scanner<'s>> Lexer<'s, T> {
    /// The error, if what was `found` is an unfinished token that the grammar has a message for.
    #[inline(always)]
    pub(crate) fn outcome_if_worded(
        &self,
        found: Match,
        match_start: usize,
    ) -> Option<Outcome<T, T::Error>> {
        if !T::WORDS_UNFINISHED || found != Match::UNFINISHED {
            return None;
        }
        let problem = self.unfinished_problem(match_start)?;
        Some(Outcome::Raised(self.over_item(problem)))
    }

    #[cold]
    #[inline(never)]
    fn unfinished_problem(&self, match_start: usize) -> Option<Problem> {
        let message = T::__unfinished(self.last_live_state(match_start)?)?;
        Some(Problem(ErrorKind::NoMatch, message))
    }

    fn last_live_state(&self, start: usize) -> Option<DfaState> {
        let (table, position) = (T::__table(), &self.engine.position);
        let input = self.engine.input(self.source.raw_bytes());
        let (column, mut at) = input.read(table, start)?;
        let mut state = table.next(input.start(table, position.scan, start).ok()?, column);
        while at < position.end {
            let (column, end) = input.read(table, at)?;
            let next = table.next(state, column);
            // The rest of the error is characters that begin no token.
            if table.is_first(next) {
                break;
            }
            (state, at) = (next, end);
        }
        Some(state)
    }
}
