//! One call of a stream's `next_token`: the scanning loop, with more input wherever it runs out.

#![cfg_attr(not(feature = "forbid_unsafe"), allow(unsafe_code))]

use super::attempt::{Attempt, Conclusion};
use super::buffer::{Lender, Loans};
use super::place::Place;
use super::window::{Refill, Window};
use crate::engine::Engine;
use crate::lexer::error::Error;
use crate::lexer::next::{Actions, Step, next};
use crate::lexer::scanner::{Scanner, Streamable};
use crate::lexer::source::Sealed;
use core::mem::ManuallyDrop;
use scanner_driver::table::RuleId;
use scanner_driver::walk::input::Ending;
use scanner_driver::{Match, trusted};

pub type Item<'b, T> = Result<<T as Streamable>::Token<'b>, ItemError<'b, T>>;
type Placed<'b, T> = (Item<'b, T>, Place<'b, T>);
type ItemError<'b, T> = <<T as Streamable>::Token<'b> as Scanner<'b>>::Error;
type ItemStep<'b, T> = Step<<T as Streamable>::Token<'b>, ItemError<'b, T>>;

/// Where more input comes from.
pub trait Supply {
    type Error;

    /// Adds input to `window` or marks its end, and tells whether it did. It must fail if the lender
    /// `is_overdrawn`.
    fn supply<T: Streamable>(
        &mut self,
        window: &mut Window<T>,
        is_overdrawn: bool,
    ) -> Result<bool, Self::Error>;
}

#[inline(always)]
pub fn next_item<'b, T: Streamable, R: Supply>(
    window: &'b mut Window<T>,
    loans: &'b mut Loans,
    supply: &mut R,
) -> Result<Option<Placed<'b, T>>, R::Error> {
    // It is set only if there is no item, so an item need not wait for a check of it.
    let (lender, mut failure) = (&mut Lender::new(loans), ManuallyDrop::new(None));
    match next(&mut Call { window, lender, supply, failure: &mut failure }) {
        Some(item) => Ok(Some((item, Place::new(window)))),
        None => failure.take().map_or(Ok(None), Err),
    }
}

struct Call<'c, 'b, T: Streamable, R: Supply> {
    window: &'c mut Window<T>,
    lender: &'c mut Lender<'b>,
    supply: &'c mut R,
    /// Why the loop has ended, if the supply failed.
    failure: &'c mut Option<R::Error>,
}

impl<'b, T: Streamable, R: Supply> Actions for Call<'_, 'b, T, R> {
    type Grammar = <T::Token<'b> as Scanner<'b>>::__Grammar;
    type Token = T::Token<'b>;
    type Error = ItemError<'b, T>;
    const PLAIN_RULES: u16 = <T::Token<'b>>::PLAIN_RULES;
    const ENDS_WITH_NOTHING: bool = false;
    // Its actions are out of line already.
    const INLINES_LOOP: bool = true;

    #[inline(always)]
    fn engine(&mut self) -> (&mut Engine, &[u8]) {
        (self.window.lexer.parts_mut().0, self.window.buffer.visible().raw_bytes())
    }

    #[inline(always)]
    fn plain_token(&mut self, rule: RuleId) -> Self::Token {
        // A token with no room for text needs no loan, which takes time with `forbid_unsafe`.
        let has_text = const { size_of::<Self::Token>() >= size_of::<&T::Input>() };
        let source = if has_text { self.lend() } else { T::Input::from_raw(&[], |_| "") };
        Scanner::__plain(rule, source, self.window.engine().position.span())
    }

    #[inline(always)]
    fn act(&mut self, found: Match, match_start: usize) -> ItemStep<'b, T> {
        if found.0 == Match::SKIPPED.0 {
            return Step::Skip;
        }
        // The call gets a copy, which is made only here. With this address it would be made for each token.
        let Self { window, lender, supply, failure } = self;
        Call::<T, R> { window, lender, supply, failure }.attempt(found, match_start)
    }
}

impl<'b, T: Streamable, R: Supply> Call<'_, 'b, T, R> {
    #[inline(never)]
    fn attempt(mut self, found: Match, match_start: usize) -> ItemStep<'b, T> {
        if found.0 == Match::NEEDS_INPUT.0 || found.0 == Match::NOTHING.0 {
            self.window.engine_mut().needs_input = false;
            return self.refill(0);
        }
        let (source, matched) = (self.lend(), (match_start, found.fault()));
        let (step, conclusion) =
            Attempt::make(self.window, source, matched, |lexer| lexer.act(found, match_start));
        let conclusion = match (step, conclusion) {
            (step, Conclusion::Stands)
                if !matches!(step, Step::End) && self.window.is_within_limit() =>
            {
                return step;
            }
            (_, conclusion) => conclusion,
        };
        match conclusion {
            Conclusion::Stands if !self.window.is_within_limit() => {
                let error = self.window.halt_at_limit(self.window.engine().position.start);
                self.report(error)
            }
            Conclusion::Failed(problem) => self.report(problem.at(self.window.span())),
            _ if self.lender.allows_prompt_retries() => self.refill(0),
            _ => self.refill(self.window.pending() / 2),
        }
    }

    /// The visible input. What is made from it must become the call's item, or be dropped at once.
    #[inline(always)]
    fn lend(&mut self) -> &'b T::Input {
        let token = self.window.span().start;
        // SAFETY: only a token or an error can keep the text, since their types are generic over `'b`
        // and the extras cannot name it. Each is either dropped before the buffer changes or ends the
        // call, after which the stream stays borrowed for `'b`.
        trusted!(unsafe { self.lender.lend(&self.window.buffer, token) })
    }

    /// Shows the lexer more: at least `least_growth` bytes, if there are so many to come.
    #[cold]
    fn refill(&mut self, least_growth: usize) -> ItemStep<'b, T> {
        let wanted = self.window.least_for_retry().max(self.window.pending() + least_growth);
        let is_short =
            |window: &Window<T>| window.pending() < wanted && window.ending == Ending::Unknown;
        loop {
            match self.window.refill() {
                Refill::Retry if is_short(self.window) => {}
                Refill::Retry => return Step::Skip,
                Refill::Error(error) => return self.report(error),
                Refill::End => return Step::End,
                Refill::NeedsInput => {
                    match self.supply.supply(self.window, self.lender.is_overdrawn()) {
                        Ok(true) => {}
                        result => {
                            *self.failure = result.err();
                            return Step::End;
                        }
                    }
                }
            }
        }
    }

    /// Converts an error of the stream's own. Its text has no tokens, so an error callback that
    /// moves the lexer does not move the stream.
    #[cold]
    fn report(&mut self, error: Error) -> ItemStep<'b, T> {
        if !<T::Token<'b>>::MAKES_ERRORS {
            return Step::Error(error.into());
        }
        let (before, source) = (self.window.engine().position.clone(), self.lend());
        let convert = |lexer: &mut _| <T::Token<'b>>::__error(error, lexer);
        let (error, _) = Attempt::make(self.window, source, (before.start, None), convert);
        self.window.engine_mut().restore(before);
        Step::Error(error)
    }
}
