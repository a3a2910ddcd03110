//! One call of a stream's `next_token`: the scanning loop, with more input wherever it runs out.

#![cfg_attr(not(feature = "forbid_unsafe"), allow(unsafe_code))]

use super::attempt::{Conclusion, attempt};
use super::buffer::{Lender, Loans};
use super::place::Place;
use super::window::{Refill, Window};
use crate::base::error::Error;
use crate::base::frame::Ending;
use crate::base::source::Sealed;
use crate::engine::{Engine, Event};
use crate::lexer::next::{Actions, Step, next};
use crate::lexer::scanner::{Lexer, Scanner, Streamable};
use crate::raw::trusted;
use crate::table::RuleId;

pub type Item<'b, T> = Result<<T as Streamable>::Token<'b>, ItemError<'b, T>>;
type Placed<'b, T> = (Item<'b, T>, Place<'b, T>);
type ItemError<'b, T> = <<T as Streamable>::Token<'b> as Scanner<'b>>::Error;

/// Where more input comes from.
pub trait Supply {
    type Error;

    /// Adds input to `window` or marks its end, unless there is none for now.
    fn supply<S: crate::Source + ?Sized>(
        &mut self,
        window: &mut Window<S>,
        is_overdrawn: bool,
    ) -> Result<bool, Self::Error>;
}

/// All that a stream has, but for its reader.
pub struct Scan<T: Streamable> {
    pub window: Window<T::Input>,
    pub loans: Loans,
    /// Away only while an action runs.
    pub extras: Option<T::Context>,
}

impl<T: Streamable> Scan<T> {
    #[inline(always)]
    pub fn next<'b, R: Supply>(
        &'b mut self,
        supply: &mut R,
    ) -> Result<Option<Placed<'b, T>>, R::Error> {
        let Self { window, loans, extras } = self;
        let found = next(&mut Call::<T, R> { window, extras, lender: Lender::new(loans), supply });
        let (span, text) = (window.span(), window.buffer.visible());
        let item = match found {
            Some(Ok(Token::Plain(rule))) => Ok(Scanner::__plain(rule, text, window.engine.range())),
            Some(Ok(Token::Made(token))) => Ok(token),
            Some(Err(Failure::Item(error))) => Err(error),
            Some(Err(Failure::Supply(error))) => return Err(error),
            None => return Ok(None),
        };
        Ok(Some((item, Place::new(&mut window.engine, text, span, extras.as_ref()))))
    }
}

struct Call<'c, 'b, T: Streamable, R> {
    window: &'c mut Window<T::Input>,
    extras: &'c mut Option<T::Context>,
    lender: Lender<'b>,
    supply: &'c mut R,
}

enum Token<T> {
    /// It is made after the loop, when the buffer can be borrowed for good.
    Plain(RuleId),
    Made(T),
}

enum Failure<I, S> {
    Item(I),
    Supply(S),
}

impl<'b, T: Streamable, R: Supply> Actions for Call<'_, 'b, T, R> {
    type Automaton = Lexer<'b, T::Token<'b>>;
    type Token = Token<T::Token<'b>>;
    type Error = Failure<ItemError<'b, T>, R::Error>;
    const PLAIN_RULES: u16 = <T::Token<'b>>::PLAIN_RULES;

    #[inline(always)]
    fn engine(&mut self) -> (&mut Engine, &[u8]) {
        (&mut self.window.engine, self.window.buffer.visible().raw_bytes())
    }

    #[inline(always)]
    fn plain_token(&self, rule: RuleId) -> Self::Token {
        Token::Plain(rule)
    }

    #[inline(never)]
    fn act(&mut self, event: Event) -> Step<Self::Token, Self::Error> {
        let mut least_growth = 0;
        if event == Event::NOTHING {
            self.window.engine.withdraw_request();
        } else {
            let error = match self.with_lexer(|lexer| lexer.act(event)) {
                (Step::Token(token), Conclusion::Stands) => return Step::Token(Token::Made(token)),
                (Step::Error(error), Conclusion::Stands) => {
                    return Step::Error(Failure::Item(error));
                }
                (Step::Skip, Conclusion::Stands) => return Step::Skip,
                (_, Conclusion::Failed(fault)) => Some(fault.at(self.window.span())),
                (Step::End, _) | (_, Conclusion::Undone) => None,
            };
            if let Some(error) = error {
                return self.report(error);
            } else if !self.lender.allows_prompt_retries() {
                least_growth = self.window.pending() / 2;
            }
        }
        self.refill(least_growth)
    }
}

impl<'b, T: Streamable, R: Supply> Call<'_, 'b, T, R> {
    /// The caller must return what `action` gives as the call's item, or drop it at once.
    #[inline(always)]
    fn with_lexer<A>(
        &mut self,
        action: impl FnOnce(&mut Lexer<'b, T::Token<'b>>) -> A,
    ) -> (A, Conclusion) {
        let token = self.window.span().start;
        // SAFETY: the text outlives the attempt only in the action's result, since the token type is
        // generic over `'b` and the extras cannot name it. That result is either dropped before the
        // buffer changes or ends the call, and the stream stays borrowed for `'b`.
        let source = trusted!(unsafe { self.lender.lend(&self.window.buffer, token) });
        attempt(self.window, self.extras, source, action)
    }

    /// Shows the lexer more: at least `least_growth` bytes, if there are so many to come.
    fn refill(
        &mut self,
        least_growth: usize,
    ) -> Step<Token<T::Token<'b>>, <Self as Actions>::Error> {
        let wanted = self.window.pending() + least_growth;
        loop {
            match self.window.refill() {
                Refill::Retry
                    if self.window.pending() < wanted
                        && self.window.frame.ending == Ending::Unknown => {}
                Refill::Retry => return Step::Skip,
                Refill::Error(error) => return self.report(error),
                Refill::End => return Step::End,
                Refill::NeedsInput => {
                    match self.supply.supply(self.window, self.lender.is_overdrawn()) {
                        Ok(true) => {}
                        Ok(false) => return Step::End,
                        Err(error) => return Step::Error(Failure::Supply(error)),
                    }
                }
            }
        }
    }

    /// Converts an error of the stream's own. Its text has no tokens, so an error callback that
    /// moves the lexer does not move the stream.
    #[cold]
    fn report(&mut self, error: Error) -> Step<Token<T::Token<'b>>, <Self as Actions>::Error> {
        if !<T::Token<'b>>::MAKES_ERRORS {
            return Step::Error(Failure::Item(error.into()));
        }
        let (range, phase) = (self.window.engine.range(), self.window.engine.phase());
        let (error, _) = self.with_lexer(|lexer| Scanner::__error(error, lexer));
        self.window.engine.jump(range, phase);
        Step::Error(Failure::Item(error))
    }
}
