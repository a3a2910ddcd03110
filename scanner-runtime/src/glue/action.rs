//! What generated code calls between a match and its item.

use crate::base::error::Fault;
use crate::base::source::Sealed;
use crate::engine::{Change, Engine, Phase};
use crate::lexer::scanner::Outcome;
use crate::table::Table;
use crate::walk::trailing::token_end;
use crate::{Error, ErrorKind, Lexer, Scanner};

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
        true => Engine::around_callback(lexer, |lexer| &mut lexer.engine, produce),
        false => Outcome::Skip,
    };
    if !fits(lexer) {
        lexer.engine.fail(Fault::TooLong);
    }
    lexer.engine.follow_rule(T::__table(), change);
    unless_upset(&mut lexer.engine, outcome)
}

#[inline(always)]
fn unless_upset<T, E>(engine: &mut Engine, outcome: Outcome<T, E>) -> Outcome<T, E> {
    if !engine.is_upset() {
        return outcome;
    }
    match engine.take_error() {
        Some(error) if engine.phase() != Phase::Starved => Outcome::Raised(error),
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
    if lexer.engine.follow_rule_quickly(T::__table(), change) {
        return outcome;
    }
    lexer.engine.follow_rule_slowly(T::__table(), change);
    unless_upset(&mut lexer.engine, outcome)
}

/// Wraps the callback of a rule that changes state. The tokens queued before it were scanned in the
/// new state, and any that it queues itself in the old one.
#[inline(always)]
pub fn isolate<'s, T: Scanner<'s>, R>(
    lexer: &mut Lexer<'s, T>,
    produce: impl FnOnce(&mut Lexer<'s, T>) -> R,
) -> R {
    lexer.engine.interrupt();
    let outcome = produce(lexer);
    lexer.engine.interrupt();
    outcome
}

#[inline(always)]
pub fn reject<'s, T: Scanner<'s>>(
    lexer: &Lexer<'s, T>,
    message: &'static str,
) -> Outcome<T, T::Error> {
    let span = lexer.engine.in_whole(lexer.engine.range());
    Outcome::Raised(Error::new(ErrorKind::Rejected, span, message))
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
        engine.starve();
        return false;
    };
    lexer.truncate(end - start);
    true
}
