//! Lines and columns, counted from the nearest place that is known.

use super::Engine;
use super::memory::Shared;
use super::watch::Sight;
use crate::base::cells::RefCell;
use crate::base::location::{Landmark, Location};
use crate::base::pointers::{Counted, Owned};
use crate::table::Table;

/// Counting over less than this is not worth an allocation to avoid.
const NEAR: usize = if cfg!(feature = "alloc") { 2048 } else { 2 };

/// The last answer, so that each question costs only the distance from it.
pub struct Lines {
    last: RefCell<Landmark>,
    /// The engine's shared memory with a recent landmark, ready for a clone to take.
    for_clones: RefCell<Option<Counted<Shared>>>,
}

impl Lines {
    #[cold]
    pub fn for_clones(&self) -> Option<Counted<Shared>> {
        self.for_clones.borrow_mut().clone()
    }

    /// Drops the copy for clones, since the original is about to change, and gives the last answer.
    pub fn withdraw(&mut self) -> Landmark {
        *self.for_clones.get_mut() = None;
        *self.last.get_mut()
    }
}

impl Engine {
    pub fn location(&self, table: &Table, bytes: &[u8], offset: usize) -> Location {
        self.note(Sight::Place);
        let mark = table.recovery.mark;
        let known = self.shared.as_ref().map_or(Landmark::START, |shared| shared.landmark);
        let distance = |landmark: Landmark| landmark.offset.abs_diff(offset);
        if self.local.get().is_none() && distance(known) < NEAR {
            return known.moved_to(offset, bytes, self.frame(), mark).location;
        }
        let lines = (self.local.get_or_init(Owned::default).lines)
            .get_or_init(|| Lines { last: RefCell::new(known), for_clones: RefCell::new(None) });
        let mut last = lines.last.borrow_mut();
        let landmark = last.moved_to(offset, bytes, self.frame(), mark);
        *last = landmark;

        let mut for_clones = lines.for_clones.borrow_mut();
        if distance(for_clones.as_ref().map_or(known, |shared| shared.landmark)) >= NEAR / 2 {
            let shared = self.shared.as_deref().cloned().unwrap_or_default();
            *for_clones = Some(Counted::new(Shared { landmark, ..shared }));
        }
        landmark.location
    }

    /// Follows a stream's buffer, which held `bytes`, as it drops the first `count` of them.
    #[cfg(feature = "alloc")]
    pub fn shift(&mut self, table: &Table, bytes: &[u8], count: usize) {
        let location = self.location(table, bytes, count);
        if let Some(local) = self.local.get_mut() {
            local.lines.take();
            self.with_pace(super::pace::Pace::shift);
        }
        let shared = self.shared_mut();
        shared.frame.offset += count as u64;
        shared.frame.column = location.column;
        (shared.landmark, shared.failures) = (Landmark { offset: 0, location }, Default::default());
        (self.start, self.end) = (self.start - count, self.end - count);
        self.gear.stall();
    }
}
