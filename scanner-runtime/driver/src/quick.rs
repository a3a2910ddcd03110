//! One match by a quick walk: the token walk, or a direct scanner's code.

use crate::automaton::{Automaton, Form};
use crate::character::BYTE_ORDER_MARK;
use crate::hint::unlikely;
use crate::matched::Match;
use crate::position::{Phase, Position};
use crate::table::{BadCharacters, Opening, RuleId, ScanId, Shortcuts, Unit};
use crate::walk::direct::{Cursor, REACH};
use crate::walk::input::{Ending, Input};
use crate::walk::token::{self, Declined};
use crate::walk::{self, Helper};
use core::ops::Range;

/// The token at `at` if it is one byte, where that is common enough to be worth trying before a call.
#[inline(always)]
pub fn single_byte<A: Automaton>(
    bytes: &[u8],
    ending: Ending,
    at: usize,
    scan: ScanId,
) -> Option<RuleId> {
    let scan = scan_state::<A>(scan).0 as usize;
    if const { matches!(A::FORM, Form::Table) } {
        let shortcuts = A::shortcuts();
        // With no gap, each space is a token.
        if (shortcuts.is_bytewise || !shortcuts.has_gap) && scan == 0 && !token::IS_LEAN {
            return token::single_byte(shortcuts, bytes, at);
        }
    } else if scan < A::SINGLE_BYTES.len()
        && at < bytes.len()
        && let rule @ ..=0xFE = A::SINGLE_BYTES[scan][bytes[at] as usize]
    {
        // As one condition, both tests would be made for every token.
        if ending as u8 == Ending::Withheld as u8 {
            unlikely();
            if at + 1 == bytes.len() {
                return None;
            }
        }
        return Some(RuleId(rule as u16));
    }
    None
}

/// Takes one match by the token walk or by generated code, unless it gives [`Match::DECLINED`].
/// No fault may be waiting.
///
/// The position's end comes in as `at`, and the new one is returned for the caller to store. Each
/// token waits for the end of the last, and gets it several cycles sooner in a register.
#[inline(always)]
pub fn next_by_walk<A: Automaton, H: Helper>(
    input: Input,
    position: &mut Position,
    at: usize,
) -> (Match, usize) {
    let Input { bytes, ending, .. } = input;
    if at >= bytes.len() {
        return walk_to_end::<A>(input, position);
    }
    if const { !matches!(A::FORM, Form::Table) } {
        return run_code::<A, H>(input, position, at);
    }
    // WebAssembly has no tail calls, so there the parts are one function.
    if cfg!(target_family = "wasm") {
        return skip_and_take::<A, H>(position, bytes, ending, at);
    }
    let found = with_shortcuts::<A, _>(
        position.scan,
        #[inline(always)]
        |shortcuts| match token::open(shortcuts, bytes, at) {
            Some(opened) => take_opened::<A, H>(shortcuts, position, input, opened, Skipped::Some),
            None => skip_and_take::<A, H>(position, bytes, ending, at),
        },
    );
    found.unwrap_or_else(|| step_from::<A, H>(position, bytes, ending, at))
}

/// How much of the text that the shortcuts can skip has been passed.
#[derive(Clone, Copy)]
enum Skipped {
    Some,
    All,
}

/// Each call here is a tail call to a function of its own, so that a single byte saves no registers.
#[inline(always)]
fn take_opened<A: Automaton, H: Helper>(
    shortcuts: &Shortcuts,
    position: &mut Position,
    Input { bytes, ending, .. }: Input,
    (start, opening): (usize, Opening),
    skipped: Skipped,
) -> (Match, usize) {
    position.start = start;
    if let Some(rule) = token::lone_byte(shortcuts, bytes, (start, opening), ending) {
        (Match::of_rule(rule), start + 1)
    } else if shortcuts.may_open_word(opening) {
        take_word::<A, H>(position, bytes, ending, start, opening)
    } else if matches!(skipped, Skipped::Some)
        && shortcuts.comment_at(opening, bytes, start).is_some()
    {
        skip_and_take::<A, H>(position, bytes, ending, start)
    } else {
        step::<A, H>(position, bytes, ending, start, 0)
    }
}

#[cfg_attr(target_family = "wasm", inline(always))]
#[cfg_attr(not(target_family = "wasm"), inline(never))]
fn skip_and_take<A: Automaton, H: Helper>(
    position: &mut Position,
    bytes: &[u8],
    ending: Ending,
    at: usize,
) -> (Match, usize) {
    let input = Input { bytes, is_first: false, ending };
    let found = with_shortcuts::<A, _>(
        position.scan,
        #[inline(always)]
        |shortcuts| match token::skip_and_open(shortcuts, bytes, at) {
            Some(opened) => take_opened::<A, H>(shortcuts, position, input, opened, Skipped::All),
            None => walk_to_end::<A>(input, position),
        },
    );
    found.unwrap_or_else(|| step_from::<A, H>(position, bytes, ending, at))
}

#[inline(always)]
fn step_from<A: Automaton, H: Helper>(
    position: &mut Position,
    bytes: &[u8],
    ending: Ending,
    start: usize,
) -> (Match, usize) {
    position.start = start;
    step::<A, H>(position, bytes, ending, start, 0)
}

/// Calls `walk` with the shortcuts of `scan`, if that has any.
#[inline(always)]
fn with_shortcuts<A: Automaton, R>(scan: ScanId, walk: impl FnOnce(&Shortcuts) -> R) -> Option<R> {
    let shortcuts = A::shortcuts();
    // Spelt out, so that each scan state has its own constants.
    match (scan_state::<A>(scan).0, shortcuts.later) {
        _ if token::IS_LEAN => None,
        (0, _) => Some(walk(shortcuts)),
        (1, [later, ..]) => Some(walk(later)),
        (2, [_, later, ..]) => Some(walk(later)),
        (3, [_, _, later, ..]) => Some(walk(later)),
        _ => None,
    }
}

#[cfg_attr(target_family = "wasm", inline(always))]
#[cfg_attr(not(target_family = "wasm"), inline(never))]
fn take_word<A: Automaton, H: Helper>(
    position: &mut Position,
    bytes: &[u8],
    ending: Ending,
    start: usize,
    opening: Opening,
) -> (Match, usize) {
    let taken = with_shortcuts::<A, _>(
        position.scan,
        #[inline(always)]
        |shortcuts| token::any_word(shortcuts, bytes, start, opening, ending),
    );
    match taken.unwrap_or(Err(Declined::at(start))) {
        Ok(found) => found,
        Err(Declined { at, state }) => step::<A, H>(position, bytes, ending, at, state),
    }
}

/// [`next_by_walk`] where no byte is left.
///
/// On short inputs the end is a good part of the work, so the usual case needs no matcher.
#[inline(always)]
pub fn walk_to_end<A: Automaton>(input: Input, position: &mut Position) -> (Match, usize) {
    let Input { bytes, ending, .. } = input;
    if A::IS_CODE_ALONE {
        return (position.take_waiting().unwrap_or_else(|| position.meet_end(input)), bytes.len());
    }
    if ending as u8 != Ending::Final as u8 || position.has_pushed() || position.has_ended() {
        return (Match::DECLINED, position.end);
    }
    (position.start, position.phase) = (bytes.len(), Phase::Done);
    (Match::END, bytes.len())
}

/// Finishes the token at the position's start through the table. With its arguments apart, they
/// stay in registers.
#[inline(never)]
fn step<A: Automaton, H: Helper>(
    position: &mut Position,
    bytes: &[u8],
    ending: Ending,
    at: usize,
    state: u16,
) -> (Match, usize) {
    let (begun, scan) = (Declined { at, state }, scan_state::<A>(position.scan));
    let found = walk::step::step::<H>(A::table(), bytes, ending, (position.start, scan), begun);
    // The matcher starts before the gap, since the shortcuts may have cut one skipped match in two.
    found.unwrap_or_else(|| {
        position.start = position.end;
        (Match::DECLINED, position.end)
    })
}

/// The code takes the bytes for the whole input, so in a partial one it must stop well within them.
#[inline(always)]
fn run_code<A: Automaton, H: Helper>(
    input: Input,
    position: &mut Position,
    at: usize,
) -> (Match, usize) {
    let (Input { bytes, ending, .. }, scan) = (input, scan_state::<A>(position.scan));
    let mut cursor = Cursor::new(bytes, at);
    let found = A::run_code(&mut cursor, scan);
    position.start = cursor.start;
    if ending.is_partial() && cursor.at + REACH >= bytes.len() {
        return (Match::DECLINED, position.end);
    }
    match found {
        _ if found.rule().is_some() => (found, cursor.at),
        Match::END => walk_to_end::<A>(input, position),
        Match::DECLINED if const { matches!(A::FORM, Form::CodeAndTable) } => {
            step::<A, H>(position, bytes, ending, cursor.start, 0)
        }
        _ if A::IS_CODE_ALONE => measure_error::<A>(input, scan, found, cursor.start..cursor.at),
        _ => (Match::DECLINED, position.end),
    }
}

/// Does as the matcher would where the code has `found` a fault in the text `taken`.
#[inline(always)]
fn measure_error<A: Automaton>(
    input: Input,
    scan: ScanId,
    found: Match,
    taken: Range<usize>,
) -> (Match, usize) {
    let (table, bytes, mut end) = (A::table(), input.bytes, taken.end);
    if taken.start == 0 && input.starts_with_mark(table) {
        return (Match::SKIPPED, BYTE_ORDER_MARK.len());
    }
    loop {
        while table.parts().unit == Unit::Char && matches!(bytes.get(end), Some(0x80..0xC0)) {
            end += 1;
        }
        let mut cursor = Cursor::new(bytes, end);
        if table.recovery().errors == BadCharacters::Split
            || A::run_code(&mut cursor, scan) != Match::UNEXPECTED
            || cursor.start != end
        {
            return (found, end);
        }
        end += 1;
    }
}

#[inline(always)]
fn scan_state<A: Automaton>(scan: ScanId) -> ScanId {
    if A::table().parts().scan_count > 1 { scan } else { ScanId(0) }
}
