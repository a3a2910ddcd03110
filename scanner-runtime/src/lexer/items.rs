//! From the engine's matches to a lexer's items.

use super::error::{Error, ErrorKind, Problem};
use super::next::{Actions, Step, next};
use super::scanner::{EofRule, Lexer, Outcome, Scanner};
use super::source::Sealed;
use crate::engine::dependencies::Dependency;
use crate::engine::{Engine, Grammar};
use core::iter::FusedIterator;
use scanner_driver::table::RuleId;
use scanner_driver::{Fault, Match, Phase, Position};

impl<'s, T: Scanner<'s>> Iterator for Lexer<'s, T> {
    type Item = Result<T, T::Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        next(self)
    }
}

impl<'s, T: Scanner<'s>> FusedIterator for Lexer<'s, T> {}

impl<'s, T: Scanner<'s>> Actions for Lexer<'s, T> {
    type Grammar = T::__Grammar;
    type Token = T;
    type Error = T::Error;
    const PLAIN_RULES: u16 = T::PLAIN_RULES;
    const ENDS_WITH_NOTHING: bool = Self::ENDS_PLAINLY && !T::HAS_EOF;

    #[inline(always)]
    fn engine(&mut self) -> (&mut Engine, &[u8]) {
        (&mut self.engine, self.source.raw_bytes())
    }

    #[inline(always)]
    fn plain_token(&mut self, rule: RuleId) -> T {
        T::__plain(rule, self.source, self.engine.position.span())
    }

    #[inline(always)]
    fn move_error(error: T::Error) -> T::Error {
        T::__move_error(error)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn act(&mut self, found: Match, match_start: usize) -> Step<T, T::Error> {
        if let Some(rule) = found.rule() {
            // Without `more` the two are the same, and saying so frees a register.
            let start =
                if T::__Grammar::HAS_MORE { match_start } else { self.engine.position.start };
            let outcome = T::__apply(rule, self, start);
            self.step_for(outcome)
        } else if found.0 == Match::SKIPPED.0 {
            Step::Skip
        } else if found.0 == Match::END.0 && Self::ENDS_PLAINLY {
            T::__eof().map_or(Step::End, Step::Token)
        } else if let Some(outcome) = self.outcome_if_worded(found, match_start) {
            self.step_for(outcome)
        } else {
            Self::moved(self.step_without_rule(found))
        }
    }
}

impl<'s, T: Scanner<'s>> Lexer<'s, T> {
    /// Whether an input that ends with nothing pushed gives just the `#[eof]` variant, if any.
    const ENDS_PLAINLY: bool = !T::ACTS_AT_END && !T::__Grammar::HAS_MORE;

    #[inline(always)]
    fn step_for(&mut self, outcome: Outcome<T, T::Error>) -> Step<T, T::Error> {
        match outcome {
            Outcome::Emit(token) => Step::Token(token),
            Outcome::Skip => Step::Skip,
            Outcome::Error(error) => Step::Error(error),
            Outcome::Raised(error) => Step::Error(T::__move_error(self.convert(error))),
        }
    }

    /// A copy of what a call has written. Without the copy every step would share that memory, and a
    /// token from an action would be stored and loaded again.
    #[inline(always)]
    fn moved(step: Step<T, T::Error>) -> Step<T, T::Error> {
        match step {
            Step::Token(token) => Step::Token(token),
            Step::Error(error) => Step::Error(T::__move_error(error)),
            Step::Skip => Step::Skip,
            Step::End => Step::End,
        }
    }

    #[cold]
    #[inline(never)]
    fn step_without_rule(&mut self, found: Match) -> Step<T, T::Error> {
        match self.outcome_without_rule(found) {
            Some(outcome) => self.step_for(outcome),
            None => Step::End,
        }
    }

    /// What comes of a fault or of the end of the input. `None` if there is nothing more.
    pub(crate) fn outcome_without_rule(&mut self, found: Match) -> Option<Outcome<T, T::Error>> {
        let position = &mut self.engine.position;
        let (scan, end, has_held) = (position.scan, position.end, position.start < position.end);
        let is_unfinished = T::__Grammar::HAS_MORE
            && found == Match::END
            && has_held
            && T::__eof_rule(scan) == EofRule::None;
        let is_unclosed = is_unfinished || found.fault() == Some(Fault::UnclosedState);
        let refusal = T::__refusal(scan).filter(|_| is_unclosed || found == Match::END);
        let problem = match (refusal, found.fault()) {
            _ if is_unclosed && T::__eof_rule(scan) == EofRule::Pops => {
                return Some(self.close_state_at_end());
            }
            (Some(message), _) => Problem(ErrorKind::Rejected, message),
            (_, Some(fault)) => Problem::of(fault),
            _ if is_unfinished => Problem::of(Fault::UnclosedState),
            _ if found != Match::END && found != Match::END_AFTER_FAULT => return None,
            _ if T::ACTS_AT_END => return Some(T::__end(scan, self, end)),
            _ => return T::__eof().map(Outcome::Emit),
        };
        if found == Match::END {
            position.phase = Phase::Closing;
        }
        Some(T::__with_refusal_value(Outcome::Raised(self.over_item(problem)), self, scan))
    }

    /// Runs an `#[eof]` rule with `pop`. The end then comes again, in the outer state.
    fn close_state_at_end(&mut self) -> Outcome<T, T::Error> {
        let Position { scan, end, .. } = self.engine.position;
        let (source, depth) = (self.source, self.state_depth());
        let stalls = self.running.stalls(&self.engine);
        self.engine.position.phase = Phase::Scanning;
        let outcome = T::__end(scan, self, end);
        // A callback that pushes as much as the rule pops would never let the input end.
        if self.state_depth() >= depth && core::ptr::eq(source, self.source) {
            self.running.count_stall(&mut self.engine, stalls, end..end);
            if self.engine.position.fault.take_if(|fault| *fault == Fault::Stalled).is_some() {
                return Outcome::Raised(self.over_item(Problem::of(Fault::Stalled)));
            }
        }
        outcome
    }

    /// An error with the span of the item.
    #[inline(always)]
    pub(crate) fn over_item(&self, problem: Problem) -> Error {
        problem.at(self.engine.in_whole(self.engine.position.span()))
    }

    /// A raised error over its item, which a callback may have moved since. That of a bad escape
    /// keeps its own span.
    #[inline(always)]
    pub(crate) fn placed(&self, error: Error) -> Error {
        let is_of_escape = T::UNESCAPES
            && error.kind() == ErrorKind::InvalidValue
            && error.message() != Problem::INVALID_VALUE.1;
        let (own, over_item) = (error.span_u64(), self.over_item(error.problem()));
        let item = over_item.span_u64();
        if is_of_escape && item.start <= own.start && own.end <= item.end {
            error
        } else {
            over_item
        }
    }

    /// Makes the user's error.
    #[cold]
    fn convert(&mut self, error: Error) -> T::Error {
        self.engine.record(Dependency::Place);
        T::__error(self.placed(error), self)
    }
}
