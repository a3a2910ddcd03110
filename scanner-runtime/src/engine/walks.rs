//! The quick walks, compiled for each grammar: the token walk over a table, or a direct scanner's code.
//!
//! Each takes the position in a register and returns the end in one, since the next token waits for it.

use super::event::{Event, Reached};
use super::position::Engine;
use crate::base::hint::unlikely;
use crate::base::scan_state::ScanId;
use crate::table::shortcuts::Shortcuts;
use crate::table::{GUARDED, RuleId, Table};
use crate::walk::direct::{Cursor, Found, REACH};
use crate::walk::token::{self, Begun, Quick, Walked};

/// A type that stands for a grammar, so that the walks have its numbers as constants.
pub trait Automaton {
    const FORM: Form = Form::Table;
    /// Whether any rule does more than name a token or skip.
    const HAS_ACTIONS: bool;
    /// For the first few scan states of a direct scanner, the rule of each byte that is always a
    /// whole token, or 0xFF.
    const SINGLE_BYTES: &'static [[u8; 256]] = &[];

    fn table() -> &'static Table;

    fn shortcuts() -> &'static Shortcuts;

    /// The DFA as code: passes skipped text, and takes one token.
    fn run_code(_: &mut Cursor<'_>, _: ScanId) -> Found {
        Found::TABLE
    }
}

/// How the DFA is run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Table,
    /// As code that leaves some tokens to the table.
    CodeAndTable,
    Code,
}

/// The token at `at` if it is one byte, where that is common enough to be worth trying before a call.
#[inline(always)]
pub fn single_byte<A: Automaton>(engine: &Engine, bytes: &[u8], at: usize) -> Option<RuleId> {
    let scan = scan_state::<A>(engine).0 as usize;
    if const { matches!(A::FORM, Form::Table) } {
        let shortcuts = A::shortcuts();
        if shortcuts.is_bytewise && scan == 0 {
            return token::single_byte(shortcuts, bytes, at);
        }
    } else if scan < A::SINGLE_BYTES.len()
        && at < bytes.len()
        && let rule @ ..=0xFE = A::SINGLE_BYTES[scan][bytes[at] as usize]
    {
        // A token that ends with a stream's bytes in hand may be over its limit. As one condition,
        // both tests would be made for every token of a slice too.
        if engine.shared.is_some() {
            unlikely();
            if at + 1 == bytes.len() {
                return None;
            }
        }
        return Some(RuleId(rule as u16));
    }
    None
}

/// The next event from `at`, which is the engine's end.
#[inline(always)]
pub fn walk<A: Automaton>(engine: &mut Engine, bytes: &[u8], at: usize) -> Reached {
    if at >= bytes.len() {
        return engine.reach_end(bytes);
    }
    if const { !matches!(A::FORM, Form::Table) } {
        return run_code::<A>(engine, bytes, at);
    }
    let shortcuts = A::shortcuts();
    let take = |shortcuts| token::take_shortcuts(shortcuts, bytes, at, || engine.shared.is_none());
    // Spelt out, so that each scan state has its own constants.
    let quick = match (scan_state::<A>(engine).0, shortcuts.later) {
        _ if token::IS_LEAN => Quick::Unfinished(Begun::at(at)),
        (0, _) => take(shortcuts),
        (1, [later, ..]) => take(later),
        (2, [_, later, ..]) => take(later),
        (3, [_, _, later, ..]) => take(later),
        _ => Quick::Unfinished(Begun::at(at)),
    };
    match quick {
        Quick::Match { rule, start, end } => {
            engine.start = start;
            Reached::new(Event::of(rule), end)
        }
        Quick::Unfinished(Begun { start, at, state }) => step::<A>(engine, bytes, start, at, state),
        Quick::GapToEnd if engine.shared.is_none() => engine.reach_end(bytes),
        Quick::GapToEnd => engine.decline(A::table(), bytes, at..bytes.len()),
    }
}

/// Finishes a token through the table. With its arguments apart, they stay in registers.
#[inline(never)]
fn step<A: Automaton>(
    engine: &mut Engine,
    bytes: &[u8],
    start: usize,
    at: usize,
    state: u16,
) -> Reached {
    let is_partial = || engine.shared.is_some() && engine.is_frame_partial();
    let (begun, scan) = (Begun { start, at, state }, scan_state::<A>(engine));
    let (event, end) = match token::step(A::table(), bytes, begun, scan, is_partial) {
        Walked::Match(rule, end) => (Event::of(rule), end),
        Walked::Dropped(end) => (Event::SKIPPED, end),
        Walked::Declined(end) => return engine.decline(A::table(), bytes, start..end),
    };
    engine.start = start;
    Reached::new(event, end)
}

/// The code takes the bytes in hand for the whole input, so in a stream it must stop well within them.
#[inline(always)]
fn run_code<A: Automaton>(engine: &mut Engine, bytes: &[u8], at: usize) -> Reached {
    let mut cursor = Cursor::new(bytes, at);
    let found = A::run_code(&mut cursor, scan_state::<A>(engine));
    engine.start = cursor.start;
    let is_certain =
        !cfg!(feature = "alloc") || engine.shared.is_none() || cursor.at + REACH < bytes.len();
    if found.0 < GUARDED && is_certain {
        return Reached::new(Event::of(RuleId(found.0)), cursor.at);
    }
    finish_code::<A>(engine, bytes, found, cursor.at)
}

/// Deals with any other answer of the code, which stopped at `end`.
// Without `alloc` it is inlined, which makes the binary smaller.
#[cfg_attr(feature = "alloc", inline(never))]
fn finish_code<A: Automaton>(
    engine: &mut Engine,
    bytes: &[u8],
    found: Found,
    end: usize,
) -> Reached {
    let (table, start) = (A::table(), engine.start);
    if end + REACH >= bytes.len() && engine.frame().is_partial() {
        return engine.decline(table, bytes, engine.end..end);
    }
    match found {
        Found(rule) if rule < GUARDED => Reached::new(Event::of(RuleId(rule)), end),
        Found::END => engine.reach_end(bytes),
        Found::TABLE if const { matches!(A::FORM, Form::CodeAndTable) } => {
            step::<A>(engine, bytes, start, start, 0)
        }
        // A small device is better off without the table and the matcher.
        _ if const { !cfg!(feature = "alloc") && matches!(A::FORM, Form::Code) } => {
            engine.measure_error(table, bytes, found, end, A::run_code)
        }
        _ => engine.decline(table, bytes, start..end),
    }
}

#[inline(always)]
fn scan_state<A: Automaton>(engine: &Engine) -> ScanId {
    if A::table().parts().scan_count > 1 { engine.scan } else { ScanId(0) }
}
