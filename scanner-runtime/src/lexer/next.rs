//! The one scanning loop: find a match, run its action, and go round if it is skipped.

use crate::engine::{Automaton, Engine, Event};
use crate::table::RuleId;

/// What the loop runs on: a lexer, a stream or the lexer of `scanner-logos`.
pub trait Actions {
    type Automaton: Automaton;
    type Token;
    type Error;
    /// The rules below this do nothing but name a token, and perhaps lend it their text.
    const PLAIN_RULES: u16;

    /// The engine, and the bytes that it scans.
    fn engine(&mut self) -> (&mut Engine, &[u8]);

    fn plain_token(&self, rule: RuleId) -> Self::Token;

    /// Deals with any other rule's match, or with an event that is no match.
    fn act(&mut self, event: Event) -> Step<Self::Token, Self::Error>;
}

/// What comes of an event.
#[derive(Debug)]
pub enum Step<T, E> {
    Token(T),
    Error(E),
    Skip,
    End,
}

/// The next item.
// The item is put together here and not by `act`. One that a call writes stays in memory, where a
// token's narrow store followed by the caller's wide copy stalls the processor.
#[cfg_attr(not(debug_assertions), inline(always))]
#[cfg_attr(debug_assertions, inline)]
pub fn next<A: Actions>(actions: &mut A) -> Option<Result<A::Token, A::Error>> {
    loop {
        let (engine, bytes) = actions.engine();
        let event = engine.find::<A::Automaton>(bytes);
        if event.0 < A::PLAIN_RULES {
            return Some(Ok(actions.plain_token(RuleId(event.0))));
        }
        if event.0 != Event::SKIPPED.0 {
            match actions.act(event) {
                Step::Token(token) => return Some(Ok(token)),
                Step::Error(error) => return Some(Err(error)),
                Step::Skip => {}
                Step::End => return None,
            }
        }
    }
}
