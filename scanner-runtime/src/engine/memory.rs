//! What an engine keeps on the heap, once it needs to.

use super::Engine;
use super::gear::{CallbackStart, Fuel, GuardedPace};
use super::locating::Lines;
use super::pace::Pace;
use super::suspension::{Exposure, Suspended};
use crate::base::cells::OnceCell;
use crate::base::frame::Frame;
use crate::base::location::Landmark;
use crate::base::pointers::{Counted, Owned};
use crate::base::stack::Below;
use crate::table::Table;
use crate::walk::failures::Failures;

/// What only saves time, and a clone does without.
#[derive(Default)]
pub struct Local {
    pub pace: GuardedPace,
    /// While the gear has no room for it.
    pub callback: Option<CallbackStart>,
    pub lines: OnceCell<Lines>,
    pub suspended: Option<Suspended>,
}

/// What a clone needs too. It is copied when one of its holders changes it.
#[derive(Clone)]
pub struct Shared {
    pub frame: Frame,
    pub exposure: Exposure,
    pub landmark: Landmark,
    pub below: Below,
    pub failures: Failures,
    #[cfg(feature = "alloc")]
    pub watch: Option<Counted<super::watch::Watch>>,
}

impl Default for Shared {
    fn default() -> Self {
        Self {
            frame: Frame::WHOLE,
            exposure: Exposure::default(),
            landmark: Landmark::START,
            below: Below::default(),
            failures: Failures::default(),
            #[cfg(feature = "alloc")]
            watch: None,
        }
    }
}

impl Engine {
    pub(super) fn local_mut(&mut self) -> &mut Local {
        self.local.get_or_init(Owned::default);
        self.local.get_mut().expect("just made")
    }

    #[inline(never)]
    pub(super) fn shared_mut(&mut self) -> &mut Shared {
        let lines = self.local.get_mut().and_then(|local| local.lines.get_mut());
        let landmark = lines.map(Lines::withdraw);
        let shared = Counted::make_mut(self.shared.get_or_insert_default());
        shared.landmark = landmark.unwrap_or(shared.landmark);
        shared
    }

    #[inline]
    pub(super) fn lines(&self) -> Option<&Lines> {
        self.local.get()?.lines.get()
    }

    #[cold]
    pub(super) fn for_clone(&self) -> (Option<Counted<Shared>>, Fuel) {
        let shared = self.lines().and_then(Lines::for_clones).or_else(|| self.shared.clone());
        (shared, self.fresh_fuel())
    }

    #[cold]
    pub(super) fn leave_table(&mut self, from: &Table, to: &Table) {
        if let Some(local) = self.local.get_mut() {
            local.suspended = None;
            self.with_pace(Pace::start_over);
        }
        if self.shared.is_some() {
            let shared = self.shared_mut();
            shared.below = Below::default();
            shared.failures.change_table(from, to);
        }
    }
}

/// Keeps the freeing out of line, so that dropping a lexer is two tests.
#[cfg(feature = "alloc")]
impl Drop for Engine {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn free(_: Option<Owned<Local>>, _: Option<Counted<Shared>>) {}
        if self.local.get().is_some() | self.shared.is_some() {
            free(self.local.take(), self.shared.take());
        }
        // Tells the compiler that the fields' own drops have nothing to do.
        core::mem::forget((self.local.take(), self.shared.take()));
    }
}
