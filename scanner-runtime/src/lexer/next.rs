//! The one scanning loop: find a match, run its action, and go round if it is skipped.

use crate::base::hint::unlikely;
use crate::engine::{Automaton, Engine, Event};
use crate::table::RuleId;

/// What the loop runs on: a lexer, a stream or the lexer of `scanner-logos`.
pub trait Actions {
    type Automaton: Automaton;
    type Token;
    type Error;
    /// The rules below this do nothing but name a token, and perhaps lend it their text.
    const PLAIN_RULES: u16;
    /// Whether the end of the input gives no item and needs no action.
    const ENDS_WITH_NOTHING: bool;
    /// Whether the whole loop is inlined, and not only the way to a plain token.
    const INLINES_LOOP: bool = <Self::Automaton as Automaton>::HAS_ACTIONS;

    /// The engine, and the bytes that it scans.
    fn engine(&mut self) -> (&mut Engine, &[u8]);

    fn plain_token(&mut self, rule: RuleId) -> Self::Token;

    /// Deals with any other rule's match, or with an event that is no match.
    fn act(&mut self, event: Event) -> Step<Self::Token, Self::Error>;

    /// Moves an error into its item, in whatever way keeps items quick to copy.
    #[inline(always)]
    fn move_error(error: Self::Error) -> Self::Error {
        error
    }
}

/// What comes of an event.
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
    let event = find(actions);
    if const { A::INLINES_LOOP } && event.0 >= A::PLAIN_RULES as u32 {
        return next_from(actions, event);
    }
    if event.0 < A::PLAIN_RULES as u32 {
        return Some(Ok(actions.plain_token(RuleId(event.0 as u16))));
    }
    unlikely();
    if event.0 == Event::EOF.0 && A::ENDS_WITH_NOTHING {
        return None;
    }
    match next_out_of_line(actions, event) {
        Step::Token(token) => Some(Ok(token)),
        Step::Error(error) => Some(Err(A::move_error(error))),
        Step::Skip | Step::End => None,
    }
}

/// Acts on `event`, and on those after it until one is not skipped.
#[inline]
pub(crate) fn next_from<A: Actions>(actions: &mut A, mut event: Event) -> Option<Item<A>> {
    loop {
        if event.0 < A::PLAIN_RULES as u32 {
            return Some(Ok(actions.plain_token(RuleId(event.0 as u16))));
        } else if event.asks_to_go_on() {
            actions.engine().0.go_on_after(event);
        } else {
            match actions.act(event) {
                Step::Token(token) => return Some(Ok(token)),
                Step::Error(error) => return Some(Err(A::move_error(error))),
                Step::Skip => {}
                Step::End => return None,
            }
        }
        event = find(actions);
    }
}

/// With no actions to inline, this keeps `next` small enough for a parser's own `next` to be inlined.
// It gives no item, since one that a call writes stays in memory. There a plain token's narrow
// store, followed by the caller's wide copy, would stall the processor.
#[inline(never)]
fn next_out_of_line<A: Actions>(actions: &mut A, event: Event) -> Step<A::Token, A::Error> {
    match next_from(actions, event) {
        Some(Ok(token)) => Step::Token(token),
        Some(Err(error)) => Step::Error(error),
        None => Step::End,
    }
}

#[inline(always)]
pub(crate) fn find<A: Actions>(actions: &mut A) -> Event {
    if let Some(event) = actions.engine().0.take_queued::<A::Automaton>() {
        return event;
    }
    // Not really unlikely. The hint keeps the pop on the straight path, where a taken jump would add a fifth.
    unlikely();
    let (engine, bytes) = actions.engine();
    engine.walk_to_next::<A::Automaton>(bytes)
}
