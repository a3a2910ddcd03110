//! Joins the text of `more` rules to the item that follows them.
//!
//! The engine knows nothing of this. A lexer takes all the matches of one token within one action.
//! A stream keeps the held text between actions, so that it runs none again when more input comes.

use super::next::{Actions, Step, find, next_from};
use super::scanner::{Lexer, Outcome, Scanner};
use crate::base::error::Fault;
use crate::base::source::Span;
use crate::engine::{Engine, Event};
use crate::table::RuleId;
use core::convert::Infallible;

/// Runs a `more` rule, and those after it up to the end of the item.
#[inline(never)]
pub fn gather<'s, T: Scanner<'s>>(rule: RuleId, lexer: &mut Lexer<'s, T>) -> Outcome<T, T::Error> {
    gather_with(rule, lexer, T::__apply_from)
}

/// The same, with `apply` in the place of `__apply_from`.
#[inline(always)]
pub(super) fn gather_with<'s, T: Scanner<'s>>(
    rule: RuleId,
    lexer: &mut Lexer<'s, T>,
    apply: impl Apply<'s, T>,
) -> Outcome<T, T::Error> {
    let gathering = &mut Gathering { lexer, held: None, apply };
    let event = match gathering.act(Event::of(rule)) {
        Step::Token(outcome) => return outcome,
        _ => find(gathering),
    };
    next_from(gathering, event).map_or(Outcome::Skip, |Ok(outcome)| outcome)
}

pub(crate) trait Apply<'s, T: Scanner<'s>>:
    Fn(RuleId, &mut Lexer<'s, T>, usize) -> Outcome<T, T::Error>
{
}

impl<'s, T: Scanner<'s>, F> Apply<'s, T> for F where
    F: Fn(RuleId, &mut Lexer<'s, T>, usize) -> Outcome<T, T::Error>
{
}

/// Where the item starts, given what is `held`. Text that was skipped in between drops that.
#[inline(always)]
pub(crate) fn start_of_item(engine: &Engine, held: Option<Span>) -> usize {
    held.filter(|held| held.end == engine.start()).map_or(engine.start(), |held| held.start)
}

impl<'s, T: Scanner<'s>> Lexer<'s, T> {
    /// What comes of `event` after the `held` text, which is then what the next event must follow.
    #[inline]
    pub(crate) fn outcome_after(
        &mut self,
        event: Event,
        held: &mut Option<Span>,
        apply: impl Apply<'s, T>,
    ) -> Option<Outcome<T, T::Error>> {
        let start = start_of_item(&self.engine, held.take());
        let Some(rule) = event.rule() else {
            let is_unfinished = start < self.engine.start() && event == Event::EOF;
            self.engine.extend_back(start);
            if is_unfinished {
                self.engine.report_unclosed();
            }
            return self.outcome_without_match(if is_unfinished { Event::FAULT } else { event });
        };
        if rule.0 < T::PLAIN_RULES {
            self.engine.extend_back(start);
            return Some(Outcome::Emit(T::__plain(rule, self.source, self.engine.range())));
        }
        let (source, outcome) = (self.source, apply(rule, self, start));
        if !core::ptr::eq(source, self.source) {
            return Some(outcome);
        }
        self.engine.extend_back(start);
        Some(match outcome {
            Outcome::Skip if T::__is_more(rule) => {
                *held = Some(self.engine.range());
                Outcome::Skip
            }
            Outcome::Emit(_) if self.engine.range().len() > T::MAX_TOKEN_LEN => {
                Outcome::Raised(Fault::TooLong.at(self.engine.in_whole(self.engine.range())))
            }
            outcome => outcome,
        })
    }
}

struct Gathering<'l, 's, T: Scanner<'s>, A> {
    lexer: &'l mut Lexer<'s, T>,
    held: Option<Span>,
    apply: A,
}

impl<'s, T: Scanner<'s>, A: Apply<'s, T>> Actions for Gathering<'_, 's, T, A> {
    type Automaton = Lexer<'s, T>;
    type Token = Outcome<T, T::Error>;
    type Error = Infallible;
    const PLAIN_RULES: u16 = 0;
    const ENDS_WITH_NOTHING: bool = false;

    #[inline(always)]
    fn engine(&mut self) -> (&mut Engine, &[u8]) {
        self.lexer.engine()
    }

    fn plain_token(&mut self, rule: RuleId) -> Self::Token {
        Outcome::Emit(self.lexer.plain_token(rule))
    }

    #[inline]
    fn act(&mut self, event: Event) -> Step<Self::Token, Infallible> {
        match self.lexer.outcome_after(event, &mut self.held, &self.apply) {
            Some(_) if self.held.is_some() => Step::Skip,
            Some(outcome) => Step::Token(outcome),
            None => Step::End,
        }
    }
}
