//! What generated code calls between a match and its item.

use crate::base::error::{Error, ErrorKind, Fault};
use crate::base::source::Sealed;
use crate::engine::{Change, Engine, Phase, TokenStart};
use crate::lexer::more::gather;
use crate::lexer::scanner::{Lexer, Outcome, Scanner};
use crate::table::{RuleId, Table};
use crate::walk::trailing::token_end;

/// Runs a rule that has a callback, a change of state or a length limit.
#[inline(always)]
pub fn act<'s, T: Scanner<'s>>(
    lexer: &mut Lexer<'s, T>,
    limit: usize,
    change: Change,
    produce: impl FnOnce(&mut Lexer<'s, T>) -> Outcome<T, T::Error>,
) -> Outcome<T, T::Error> {
    let fits = |lexer: &Lexer<'s, T>| limit == usize::MAX || lexer.engine.range().len() <= limit;
    let outcome = match fits(lexer) {
        true => produce(InCallback::enter(lexer).lexer),
        false => Outcome::Skip,
    };
    if !fits(lexer) {
        lexer.engine.fail(Fault::TooLong);
    }
    lexer.engine.change_state(T::__table(), change);
    unless_interrupted(&mut lexer.engine, outcome)
}

/// A lexer whose callback is running. Whatever that takes with `next` becomes part of the token.
pub(super) struct InCallback<'l, 's, T: Scanner<'s>> {
    pub lexer: &'l mut Lexer<'s, T>,
    source: &'s T::Source,
    start: usize,
    /// That of the callback whose `next` led to this one.
    outer_start: TokenStart,
}

impl<'l, 's, T: Scanner<'s>> InCallback<'l, 's, T> {
    #[inline(always)]
    pub fn enter(lexer: &'l mut Lexer<'s, T>) -> Self {
        let (start, outer_start) = (lexer.engine.start(), lexer.engine.token_start);
        lexer.engine.token_start = TokenStart::at(start);
        Self { source: lexer.source, lexer, start, outer_start }
    }
}

/// This also runs if the callback panics, so that a caught panic leaves no stale start.
impl<'s, T: Scanner<'s>> Drop for InCallback<'_, 's, T> {
    #[inline(always)]
    fn drop(&mut self) {
        let engine = &mut self.lexer.engine;
        // A callback may have put a lexer over another text in this one's place, as for an include.
        // The offsets mean nothing there, so the item is what that lexer has as its last.
        if core::ptr::eq(self.lexer.source, self.source) {
            engine.extend_back(self.start);
            engine.token_start = self.outer_start;
        } else {
            engine.token_start = TokenStart::OUTSIDE_CALLBACK;
        }
    }
}

/// `outcome`, unless the action has caused a fault or must wait for input.
#[inline(always)]
fn unless_interrupted<T, E>(engine: &mut Engine, outcome: Outcome<T, E>) -> Outcome<T, E> {
    if !engine.has_fault_or_needs_input() {
        return outcome;
    }
    match engine.take_error() {
        Some(error) if engine.phase() != Phase::NeedsInput => Outcome::Raised(error),
        _ => Outcome::Skip,
    }
}

/// Runs a rule that only changes state, and whose token has no field.
#[inline(always)]
pub fn change_state<'s, T: Scanner<'s>>(
    lexer: &mut Lexer<'s, T>,
    change: Change,
    outcome: Outcome<T, T::Error>,
) -> Outcome<T, T::Error> {
    if lexer.engine.change_state_in_place(T::__table(), change) {
        return outcome;
    }
    lexer.engine.change_state_with_checks(T::__table(), change);
    unless_interrupted(&mut lexer.engine, outcome)
}

#[inline(always)]
pub fn reject<'s, T: Scanner<'s>>(
    lexer: &Lexer<'s, T>,
    message: &'static str,
) -> Outcome<T, T::Error> {
    let span = lexer.engine.in_whole(lexer.engine.range());
    Outcome::Raised(Error::new(ErrorKind::Rejected, span, message))
}

/// Runs `action` on the match and the text of `more` rules before it, which begins at `start`.
#[inline(always)]
pub fn with_held<'s, T: Scanner<'s>>(
    lexer: &mut Lexer<'s, T>,
    start: usize,
    action: impl FnOnce(&mut Lexer<'s, T>) -> Outcome<T, T::Error>,
) -> Outcome<T, T::Error> {
    let (source, matched) = (lexer.source, lexer.engine.start());
    lexer.engine.extend_back(start);
    let outcome = action(lexer);
    // `consume = false` gives back only the match.
    if core::ptr::eq(source, lexer.source) {
        lexer.engine.extend_back(matched);
    }
    outcome
}

/// Comes before the callback of a rule with groups.
#[inline(always)]
pub fn offer_groups<'s, T: Scanner<'s>>(lexer: &mut Lexer<'s, T>) {
    lexer.engine.prepare_rematch(T::__table());
}

/// `with_held` for a rule whose callback may ask for groups, and so for where the match starts.
#[inline(always)]
pub fn with_prefix<'s, T: Scanner<'s>>(
    lexer: &mut Lexer<'s, T>,
    start: usize,
    action: impl FnOnce(&mut Lexer<'s, T>) -> Outcome<T, T::Error>,
) -> Outcome<T, T::Error> {
    let prefix = start..lexer.engine.start();
    let outer = (!prefix.is_empty()).then(|| lexer.engine.replace_prefix(prefix));
    let outcome = with_held(lexer, start, action);
    if let Some(outer) = outer {
        lexer.engine.replace_prefix(outer);
    }
    outcome
}

/// `__apply` for a grammar with `more` rules.
#[inline(always)]
pub fn apply_or_gather<'s, T: Scanner<'s>>(
    rule: RuleId,
    lexer: &mut Lexer<'s, T>,
) -> Outcome<T, T::Error> {
    let start = lexer.engine.start();
    if T::__is_more(rule) { gather(rule, lexer) } else { T::__apply_from(rule, lexer, start) }
}

/// Follows the action of a rule with `consume = false`. After an error the state may not have
/// changed, so then the match is consumed.
#[inline(always)]
pub fn rescan_unless_failed<'s, T: Scanner<'s>>(
    outcome: Outcome<T, T::Error>,
    lexer: &mut Lexer<'s, T>,
) -> Outcome<T, T::Error> {
    if matches!(outcome, Outcome::Emit(_) | Outcome::Skip) {
        lexer.engine.rescan_from(lexer.engine.start());
    }
    outcome
}

/// The same for a `reject` rule, whose own error is no failure.
#[inline]
pub fn rescan_rejected<'s, T: Scanner<'s>>(
    outcome: Outcome<T, T::Error>,
    lexer: &mut Lexer<'s, T>,
) -> Outcome<T, T::Error> {
    match outcome {
        Outcome::Raised(error) if error.kind() == ErrorKind::Rejected => {
            lexer.engine.rescan_from(lexer.engine.start());
            reject(lexer, error.message())
        }
        outcome => outcome,
    }
}

/// Extends a fallback over all of its run. Returns `false` if a stream needs more input first.
#[must_use]
pub fn complete_fallback<'s, T: Scanner<'s>>(lexer: &mut Lexer<'s, T>) -> bool {
    lexer.engine.complete_fallback(T::__table(), lexer.source.raw_bytes())
}

/// Drops trailing context of fixed length.
#[inline]
pub fn drop_last<'s, T: Scanner<'s>>(lexer: &mut Lexer<'s, T>, length: usize) {
    lexer.truncate(lexer.engine.range().len().saturating_sub(length));
}

/// Drops trailing context when both it and the token vary. `context` has `STATES` states. Returns
/// `false` if a stream needs more input first.
#[must_use]
pub fn drop_context<'s, T: Scanner<'s>, const STATES: usize>(
    lexer: &mut Lexer<'s, T>,
    token: &Table,
    context: &Table,
) -> bool {
    let engine = &mut lexer.engine;
    let input = engine.input(lexer.source.raw_bytes());
    let start = engine.start();
    let slots: [&mut [usize]; 2] = [&mut [0; STATES], &mut [0; STATES]];
    let Ok(end) = token_end(token, context, input, engine.range(), slots) else {
        engine.request_input();
        return false;
    };
    lexer.truncate(end - start);
    true
}
