//! Lines and columns, counted from the nearest place that is known.

use super::dependencies::Dependency;
use super::memory::{Lines, Shared};
use super::position::Engine;
use crate::base::cells::RefCell;
use crate::base::frame::Frame;
use crate::base::lines::KnownLocation;
use crate::base::location::Location;
use crate::base::pointers::{Counted, Owned};
use crate::table::Table;

/// Counting over less than this is not worth an allocation to avoid.
const NEAR: usize = if cfg!(feature = "alloc") { 2048 } else { 2 };

impl Engine {
    pub(crate) fn location(&self, table: &Table, bytes: &[u8], offset: usize) -> Location {
        self.record_dependency(Dependency::Place);
        let known = self.known_location();
        if self.lines().is_none() {
            if known.offset.abs_diff(offset) < NEAR {
                return known
                    .moved_to(offset, bytes, self.chosen_frame(), table.recovery.mark)
                    .location;
            }
            last_far_count::set(bytes);
        }
        self.count_lines(table, bytes, offset)
    }

    /// Says where the first byte in hand lies, and forgets what was counted.
    pub(crate) fn set_first_location(&mut self, location: Location) {
        if let Some(local) = self.local.get_mut() {
            local.lines.take();
        }
        let shared = self.shared_mut();
        (shared.frame.location, shared.known_location) = (location, None);
    }

    /// The frame with what `resume` and `starting_at` have set. Without `alloc`, `frame` leaves
    /// that out, so that the walks get a constant.
    pub(crate) fn chosen_frame(&self) -> Frame {
        self.shared.as_ref().map_or(Frame::WHOLE, |shared| shared.frame)
    }

    /// Called before a clone is made. What a clone counts dies with it, so if one has had to count
    /// far in this text, the original counts for the clones to come.
    #[inline(always)]
    pub(crate) fn count_lines_for_clone(&self, table: &Table, bytes: &[u8]) {
        if last_far_count::is_in(bytes) {
            self.keep_location_near(table, bytes);
        }
    }

    #[cold]
    fn keep_location_near(&self, table: &Table, bytes: &[u8]) {
        if self.lines().is_some() || self.known_location().offset.abs_diff(self.start) >= NEAR / 2 {
            self.count_lines(table, bytes, self.start);
        }
    }

    /// Counts from the last place asked about, and remembers this one.
    fn count_lines(&self, table: &Table, bytes: &[u8], offset: usize) -> Location {
        let (known, frame) = (self.known_location(), self.chosen_frame());
        let lines = (self.local.get_or_init(Owned::default).lines)
            .get_or_init(|| Lines { last: RefCell::new(known), for_clones: RefCell::new(None) });
        let mut last = lines.last.borrow_mut();
        let found = last.moved_to(offset, bytes, frame, table.recovery.mark);
        // A `\r` that ends a stream's bytes in hand may yet prove to be half of a line break.
        if offset == bytes.len() && frame.is_partial() {
            return found.location;
        }
        *last = found;

        let mut for_clones = lines.for_clones.borrow_mut();
        let offered = for_clones.as_ref().and_then(|shared| shared.known_location).unwrap_or(known);
        if offered.offset.abs_diff(offset) >= NEAR / 2 {
            let shared = self.shared.as_deref().cloned().unwrap_or_default();
            *for_clones = Some(Counted::new(Shared { known_location: Some(found), ..shared }));
        }
        found.location
    }

    fn known_location(&self) -> KnownLocation {
        let first = KnownLocation { offset: 0, location: self.chosen_frame().location };
        self.shared.as_ref().and_then(|shared| shared.known_location).unwrap_or(first)
    }

    fn lines(&self) -> Option<&Lines> {
        self.local.get()?.lines.get()
    }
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
