//! What generated code calls between a match and its item.
//!
//! The lexer's span has any text that `more` rules held. `match_start` is where the rule's own match starts.

use crate::lexer::dialects::in_own_dialect;
use crate::lexer::error::{ErrorKind, Problem};
use crate::lexer::running::InCallback;
use crate::lexer::scanner::{Lexer, Outcome, Scanner};
use crate::lexer::source::Sealed;
use core::ptr;
use scanner_driver::table::Table;
use scanner_driver::walk::trailing::token_end;
use scanner_driver::{Change, Fault, Phase};

/// Runs a rule that has a callback, a change of state or a length limit.
#[inline(always)]
pub fn act<'s, T: Scanner<'s>>(
    lexer: &mut Lexer<'s, T>,
    match_start: usize,
    limit: usize,
    change: Change,
    produce: impl FnOnce(&mut Lexer<'s, T>) -> Outcome<T, T::Error>,
) -> Outcome<T, T::Error> {
    let fits =
        |lexer: &Lexer<'s, T>| limit == usize::MAX || lexer.engine.position.span().len() <= limit;
    let outcome =
        if fits(lexer) { guard_progress(lexer, match_start, produce) } else { Outcome::Skip };
    if !fits(lexer) {
        lexer.engine.fail(Fault::TooLong);
    }
    lexer.change_state(change);
    unless_interrupted(lexer, outcome)
}

/// Runs a callback, and counts it if it gives back all of its match.
#[inline(always)]
pub(super) fn guard_progress<'s, T: Scanner<'s>, R>(
    lexer: &mut Lexer<'s, T>,
    match_start: usize,
    callback: impl FnOnce(&mut Lexer<'s, T>) -> R,
) -> R {
    let (source, match_end) = (lexer.source, lexer.engine.position.end);
    let stalls = lexer.running.stalls(&lexer.engine);
    let result = callback(InCallback::enter(lexer).lexer);
    if lexer.engine.position.end <= match_start && ptr::eq(source, lexer.source) {
        lexer.running.count_if_stalled(&mut lexer.engine, stalls, match_start..match_end);
    }
    result
}

/// `outcome`, unless the action has caused a fault or must wait for input.
#[inline(always)]
fn unless_interrupted<'s, T: Scanner<'s>>(
    lexer: &mut Lexer<'s, T>,
    outcome: Outcome<T, T::Error>,
) -> Outcome<T, T::Error> {
    let engine = &mut lexer.engine;
    if !(engine.position.fault.is_some() | engine.needs_input) {
        return outcome;
    }
    match engine.position.fault.take() {
        Some(fault) if !engine.needs_input => Outcome::Raised(lexer.over_item(Problem::of(fault))),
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
    let change = in_own_dialect::<T>(change, &lexer.engine.position);
    match lexer.engine.position.change_state(T::__table(), change) {
        Ok(()) => outcome,
        Err(fault) => Outcome::Raised(lexer.over_item(Problem::of(fault))),
    }
}

#[inline(always)]
pub fn reject<'s, T: Scanner<'s>>(
    lexer: &Lexer<'s, T>,
    message: &'static str,
) -> Outcome<T, T::Error> {
    Outcome::Raised(lexer.over_item(Problem(ErrorKind::Rejected, message)))
}

/// Comes before the callback of a rule with groups.
#[inline(always)]
pub fn offer_groups<'s, T: Scanner<'s>>(lexer: &mut Lexer<'s, T>, match_start: usize) {
    lexer.running.offer_groups(match_start, lexer.engine.position.scan);
}

/// Runs the action of a `more` rule, and holds the text unless that gives an item.
#[inline(always)]
pub fn hold<'s, T: Scanner<'s>>(
    lexer: &mut Lexer<'s, T>,
    action: impl FnOnce(&mut Lexer<'s, T>) -> Outcome<T, T::Error>,
) -> Outcome<T, T::Error> {
    let (source, outcome) = (lexer.source, action(lexer));
    if matches!(outcome, Outcome::Skip) && ptr::eq(source, lexer.source) {
        lexer.engine.position.phase = Phase::Holding;
    }
    outcome
}

/// Runs the action of a rule with `consume = false`. After an error the state may not have changed,
/// so then the match is consumed, unless the error is the rule's own, of the kind `own_error`.
#[inline(always)]
pub fn without_consuming<'s, T: Scanner<'s>>(
    lexer: &mut Lexer<'s, T>,
    match_start: usize,
    own_error: Option<ErrorKind>,
    action: impl FnOnce(&mut Lexer<'s, T>) -> Outcome<T, T::Error>,
) -> Outcome<T, T::Error> {
    let stalls = lexer.running.stalls(&lexer.engine);
    let (source, match_end, outcome) = (lexer.source, lexer.engine.position.end, action(lexer));
    match &outcome {
        Outcome::Emit(_) | Outcome::Skip => {}
        Outcome::Raised(error) if Some(error.kind()) == own_error => {}
        Outcome::Raised(_) | Outcome::Error(_) => return outcome,
    }
    let (is_same_text, span) = (ptr::eq(source, lexer.source), lexer.engine.position.span());
    lexer.engine.rescan_from(if is_same_text { match_start.min(span.end) } else { span.start });
    lexer.engine.position.extend_back(span.start);
    // The derive rules out cycles of such rules, but cannot see what callbacks do to the state.
    if T::HAS_CALLBACKS && is_same_text {
        lexer.running.count_if_stalled(&mut lexer.engine, stalls, match_start..match_end);
    }
    unless_interrupted(lexer, outcome)
}

/// The length limit for a rule with `consume = false`. Held text, if there is any, is its token.
#[inline(always)]
pub fn limit_of_held<'s, T: Scanner<'s>>(lexer: &Lexer<'s, T>, match_start: usize) -> usize {
    match match_start - lexer.engine.position.start {
        0 => T::MAX_TOKEN_LEN,
        held if held <= T::MAX_TOKEN_LEN => usize::MAX,
        _ => 0,
    }
}

/// Fills the field of a rule with `consume = false`: from the held text, if there is any.
#[inline(always)]
pub fn read_held<'s, T: Scanner<'s>, R>(
    lexer: &mut Lexer<'s, T>,
    match_start: usize,
    read: impl FnOnce(&Lexer<'s, T>) -> R,
) -> R {
    let span = lexer.engine.position.span();
    if span.start < match_start {
        lexer.engine.position.end = match_start;
    }
    let field = read(lexer);
    lexer.engine.position.end = span.end;
    field
}

/// Drops the trailing context after a match's first `length` bytes.
#[inline]
pub fn keep_first<'s, T: Scanner<'s>>(lexer: &mut Lexer<'s, T>, match_start: usize, length: usize) {
    lexer.truncate(match_start - lexer.engine.position.start + length);
}

/// Drops trailing context of fixed length.
#[inline]
pub fn drop_last<'s, T: Scanner<'s>>(lexer: &mut Lexer<'s, T>, length: usize) {
    lexer.truncate(lexer.engine.position.span().len().saturating_sub(length));
}

/// Drops trailing context when both it and the token vary. `context` has `STATES` states. Returns
/// `false` if more input is needed first.
#[must_use]
pub fn drop_context<'s, T: Scanner<'s>, const STATES: usize>(
    lexer: &mut Lexer<'s, T>,
    match_start: usize,
    token: &Table,
    context: &Table,
) -> bool {
    let engine = &mut lexer.engine;
    let input = engine.input(lexer.source.raw_bytes());
    let slots: [&mut [usize]; 2] = [&mut [0; STATES], &mut [0; STATES]];
    let Ok(end) = token_end(token, context, input, match_start..engine.position.end, slots) else {
        engine.request_input();
        return false;
    };
    keep_first(lexer, match_start, end - match_start);
    true
}
