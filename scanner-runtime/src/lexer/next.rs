//! The one scanning loop: find a match, run its action, and go round if it is skipped.

use crate::engine::{Engine, Grammar};
use scanner_driver::table::RuleId;
use scanner_driver::{Match, unlikely};

/// What the loop runs on: a lexer, a stream, the writer of `Tokens` or the lexer of `scanner-logos`.
pub trait Actions {
    type Grammar: Grammar;
    type Token;
    type Error;
    /// The rules below this do nothing but name a token, and perhaps lend it their text.
    const PLAIN_RULES: u16;
    /// Whether the end of the input gives no item and needs no action.
    const ENDS_WITH_NOTHING: bool;
    /// Whether the whole loop is inlined, and not only the way to a plain token.
    const INLINES_LOOP: bool = <Self::Grammar as Grammar>::HAS_ACTIONS;

    /// The engine, and the bytes that it scans.
    fn engine(&mut self) -> (&mut Engine, &[u8]);

    /// The next match, and where it starts without any text that `more` rules have held.
    #[inline(always)]
    fn find(&mut self) -> (Match, usize) {
        let (engine, bytes) = self.engine();
        engine.find::<Self::Grammar>(bytes)
    }

    fn plain_token(&mut self, rule: RuleId) -> Self::Token;

    /// Deals with anything else that is found.
    fn act(&mut self, found: Match, match_start: usize) -> Step<Self::Token, Self::Error>;

    /// Moves an error into its item, in whatever way keeps items quick to copy.
    #[inline(always)]
    fn move_error(error: Self::Error) -> Self::Error {
        error
    }
}

/// What comes of a match.
// With a tag of its own, and not one hidden in the error, it is told apart by one comparison.
#[derive(Debug)]
#[repr(u8)]
pub enum Step<T, E> {
    Token(T),
    Error(E),
    Skip,
    End,
}

type Item<A> = Result<<A as Actions>::Token, <A as Actions>::Error>;

/// The next item. A plain token takes so little code that it is inlined wherever a parser asks.
#[cfg_attr(not(debug_assertions), inline(always))]
#[cfg_attr(debug_assertions, inline)]
pub fn next<A: Actions>(actions: &mut A) -> Option<Item<A>> {
    let (found, match_start) = actions.find();
    if found.0 < A::PLAIN_RULES as u32 {
        return Some(Ok(actions.plain_token(RuleId(found.0 as u16))));
    }
    if const { !A::INLINES_LOOP } {
        unlikely();
    }
    if found.0 == Match::END.0 && A::ENDS_WITH_NOTHING {
        return None;
    }
    if const { A::INLINES_LOOP } {
        return next_from(actions, found, match_start);
    }
    match next_out_of_line(actions, found, match_start) {
        Step::Token(token) => Some(Ok(token)),
        Step::Error(error) => Some(Err(A::move_error(error))),
        Step::Skip | Step::End => None,
    }
}

/// Acts on what has been `found`, and on each match after it until one is not skipped.
#[inline]
pub(crate) fn next_from<A: Actions>(
    actions: &mut A,
    mut found: Match,
    mut match_start: usize,
) -> Option<Item<A>> {
    loop {
        if found.0 < A::PLAIN_RULES as u32 {
            return Some(Ok(actions.plain_token(RuleId(found.0 as u16))));
        }
        // The first test is implied by the second, but it lets a rule through with one comparison.
        if found.rule().is_none() && found.is_undecided() {
            let (engine, bytes) = actions.engine();
            (found, match_start) =
                (engine.decide::<A::Grammar>(found, bytes), engine.position.start);
            continue;
        }
        match actions.act(found, match_start) {
            Step::Token(token) => return Some(Ok(token)),
            Step::Error(error) => return Some(Err(A::move_error(error))),
            Step::Skip => (found, match_start) = actions.find(),
            Step::End => return None,
        }
    }
}

/// With no actions to inline, this keeps `next` small enough for a parser's own `next` to be inlined.
// Returns `Step`, not the item: an item written by a call is spilled, and reloading it stalls store
// forwarding.
#[inline(never)]
fn next_out_of_line<A: Actions>(
    actions: &mut A,
    found: Match,
    match_start: usize,
) -> Step<A::Token, A::Error> {
    match next_from(actions, found, match_start) {
        Some(Ok(token)) => Step::Token(token),
        Some(Err(error)) => Step::Error(error),
        None => Step::End,
    }
}
