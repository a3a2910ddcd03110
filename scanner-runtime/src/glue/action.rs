//! What generated code calls between a match and its item.

use crate::base::error::Fault;
use crate::base::source::Sealed;
use crate::base::state::ScanId;
use crate::engine::Phase;
use crate::table::Table;
use crate::walk::trailing::token_end;
use crate::{Lexer, Scanner};

#[derive(Debug)]
pub enum Outcome<T, E> {
    Emit(T),
    Skip,
    Error(E),
}

#[derive(Clone, Copy, Debug)]
pub enum Change {
    Stay,
    Begin(ScanId),
    Push(ScanId),
    Pop,
}

impl<T, E> Outcome<T, E> {
    #[inline(always)]
    pub fn map<U>(self, wrap: impl FnOnce(T) -> U) -> Outcome<U, E> {
        match self {
            Self::Emit(value) => Outcome::Emit(wrap(value)),
            Self::Skip => Outcome::Skip,
            Self::Error(error) => Outcome::Error(error),
        }
    }
}

/// Runs a rule that has a callback, a change of state or a length limit.
#[inline(always)]
pub fn act<'s, T: Scanner<'s>>(
    lexer: &mut Lexer<'s, T>,
    limit: usize,
    change: Change,
    produce: impl FnOnce(&mut Lexer<'s, T>) -> Outcome<T, T::Error>,
) -> Outcome<T, T::Error> {
    let start = lexer.engine.cursor.start();
    // If so, this runs within another callback, which must still learn of it.
    let had_seen_partial_input = lexer.engine.saw_partial_input.get();
    let fits = |lexer: &Lexer<'s, T>| lexer.engine.cursor.end().saturating_sub(start) <= limit;
    let outcome = if fits(lexer) { produce(lexer) } else { Outcome::Skip };
    if !fits(lexer) {
        lexer.engine.fail(Fault::TooLong);
    }
    let engine = &mut lexer.engine;
    if engine.saw_partial_input.get() && !had_seen_partial_input {
        engine.saw_partial_input.set(false);
        engine.fault = Some(Fault::PartialInput);
        engine.cursor.interrupt();
    }
    // Whatever the callback took with `next` is part of this token.
    engine.cursor.move_start(start.min(engine.cursor.end()));
    if engine.phase == Phase::Waiting {
        engine.fault = None;
        engine.cursor.jump(start..start);
        return Outcome::Skip;
    }
    engine.change(change, |scan| match change {
        Change::Pop => T::__table().expected_return(scan),
        Change::Begin(state) | Change::Push(state) => Some(state),
        Change::Stay => None,
    });
    match engine.fault {
        None => outcome,
        Some(fault) => {
            engine.fault = None;
            Outcome::Error(engine.error(fault).into())
        }
    }
}

/// Wraps the callback of a rule that changes state. The tokens queued before it were scanned in the
/// new state, and any that it queues itself in the old one.
#[inline(always)]
pub fn isolate<'s, T: Scanner<'s>, R>(
    lexer: &mut Lexer<'s, T>,
    produce: impl FnOnce(&mut Lexer<'s, T>) -> R,
) -> R {
    lexer.engine.cursor.interrupt();
    let outcome = produce(lexer);
    lexer.engine.cursor.interrupt();
    outcome
}

#[inline(always)]
pub fn reject<'s, T: Scanner<'s>>(
    lexer: &Lexer<'s, T>,
    message: &'static str,
) -> Outcome<T, T::Error> {
    Outcome::Error(lexer.error(message).into())
}

/// Drops trailing context of fixed length.
#[inline]
pub fn drop_last<'s, T: Scanner<'s>>(lexer: &mut Lexer<'s, T>, length: usize) {
    let cursor = &lexer.engine.cursor;
    lexer.truncate(cursor.range().len().saturating_sub(length));
}

/// Drops trailing context when both it and the token vary. `context` has `STATES` states. Returns
/// `false`, having given the match back, if a stream needs more input first.
#[must_use]
pub fn drop_context<'s, T: Scanner<'s>, const STATES: usize>(
    lexer: &mut Lexer<'s, T>,
    token: &Table,
    context: &Table,
) -> bool {
    let engine = &mut lexer.engine;
    let input = engine.cursor.input(lexer.source.raw_bytes());
    let start = engine.cursor.start();
    let slots: [&mut [usize]; 2] = [&mut [0; STATES], &mut [0; STATES]];
    let Ok(end) = token_end(token, context, input, engine.cursor.range(), slots) else {
        engine.wait_for_input();
        engine.cursor.jump(start..start);
        return false;
    };
    lexer.truncate(end - start);
    true
}
