//! Lines and columns, counted from the nearest place that is known.

use super::caches::{Lines, Shared};
use super::cells::RefCell;
use super::dependencies::Dependency;
use super::lines::KnownLocation;
use super::location::Location;
use super::pointers::{Counted, Owned};
use super::state::Engine;
use scanner_driver::character::BYTE_ORDER_MARK;
use scanner_driver::table::Table;

/// Counting over less than this is not worth an allocation to avoid.
const NEAR: usize = if cfg!(feature = "alloc") { 2048 } else { 2 };

pub fn locate(engine: &Engine, table: &Table, bytes: &[u8], offset: usize) -> Location {
    engine.record(Dependency::Place);
    if lines(engine).is_none() {
        let known = known_location(engine);
        if known.offset.abs_diff(offset) < NEAR {
            return count(engine, table, bytes, known, offset).location;
        }
        last_far_count::set(bytes);
    }
    count_and_remember(engine, table, bytes, offset)
}

/// Called before a clone is made. What a clone counts dies with it, so if one has had to count far
/// in this text, the original counts for the clones to come.
#[inline(always)]
pub fn count_for_clone(engine: &Engine, table: &Table, bytes: &[u8]) {
    #[cold]
    fn keep_near(engine: &Engine, table: &Table, bytes: &[u8]) {
        let start = engine.position.start;
        if lines(engine).is_some() || known_location(engine).offset.abs_diff(start) >= NEAR / 2 {
            count_and_remember(engine, table, bytes, start);
        }
    }
    if last_far_count::is_in(bytes) {
        keep_near(engine, table, bytes);
    }
}

fn count(
    engine: &Engine,
    table: &Table,
    bytes: &[u8],
    from: KnownLocation,
    offset: usize,
) -> KnownLocation {
    let has_mark = engine.input(bytes).starts_with_mark(table);
    let text_start = if has_mark { BYTE_ORDER_MARK.len() } else { 0 };
    from.moved_to(offset, bytes, text_start, engine.frame().location)
}

/// Counts from the last place asked about, and remembers this one.
fn count_and_remember(engine: &Engine, table: &Table, bytes: &[u8], offset: usize) -> Location {
    let known = known_location(engine);
    let lines = (engine.local.get_or_init(Owned::default).lines)
        .get_or_init(|| Lines { last: RefCell::new(known), for_clones: RefCell::new(None) });
    let mut last = lines.last.borrow_mut();
    let found = count(engine, table, bytes, *last, offset);
    // A `\r` that ends a partial input may yet prove to be half of a line break.
    if offset == bytes.len() && engine.ending().is_partial() {
        return found.location;
    }
    *last = found;

    let mut for_clones = lines.for_clones.borrow_mut();
    let offered = for_clones.as_ref().and_then(|shared| shared.known_location).unwrap_or(known);
    if offered.offset.abs_diff(offset) >= NEAR / 2 {
        let shared = engine.shared.as_deref().cloned().unwrap_or_default();
        *for_clones = Some(Counted::new(Shared { known_location: Some(found), ..shared }));
    }
    found.location
}

fn known_location(engine: &Engine) -> KnownLocation {
    let first = KnownLocation { offset: 0, location: engine.frame().location };
    engine.shared.as_ref().and_then(|shared| shared.known_location).unwrap_or(first)
}

fn lines(engine: &Engine) -> Option<&Lines> {
    engine.local.get()?.lines.get()
}

/// The text in which a lexer last counted far with nothing to count from. It is a static because a
/// clone has no way to its original, and making one would slow every clone. It is only a hint: a
/// stale value costs time, and changes no answer.
#[cfg(target_has_atomic = "ptr")]
mod last_far_count {
    use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    static END_OF_TEXT: AtomicUsize = AtomicUsize::new(0);

    pub(crate) fn set(bytes: &[u8]) {
        END_OF_TEXT.store(bytes.as_ptr_range().end.addr(), Relaxed);
    }

    #[inline(always)]
    pub(crate) fn is_in(bytes: &[u8]) -> bool {
        END_OF_TEXT.load(Relaxed) == bytes.as_ptr_range().end.addr()
    }
}

#[cfg(not(target_has_atomic = "ptr"))]
mod last_far_count {
    pub(crate) fn set(_: &[u8]) {}

    #[inline(always)]
    pub(crate) fn is_in(_: &[u8]) -> bool {
        false
    }
}
