//! Finding the next event: from a block's queue, by a quick walk, or the longer way.

use super::event::{Event, Reached};
use super::memory::Driver;
use super::position::{Engine, Phase, walk_limit};
use super::walks::{Automaton, Form, single_byte, walk};
use crate::base::hint::unlikely;
use crate::table::Table;

/// One of the quick walks, compiled for a grammar.
type Walk = fn(&mut Engine, &[u8], usize) -> Reached;

#[cfg(feature = "alloc")]
use crate::block::{BlockScan, scan_for};
#[cfg(not(feature = "alloc"))]
type BlockScan = core::convert::Infallible;

#[cfg(not(feature = "alloc"))]
fn scan_for(_: &Table) -> Option<BlockScan> {
    None
}

impl Engine {
    /// Moves on to the next event.
    #[inline(always)]
    pub(crate) fn find<A: Automaton>(&mut self, bytes: &[u8]) -> Event {
        #[cfg(feature = "alloc")]
        if const { matches!(A::FORM, Form::Table) }
            && let Some(rule) = self.pop(A::table())
        {
            return Event(rule.0);
        }
        let at = self.end;
        if at as u64 >= self.walk_limit as u64 {
            unlikely();
            return self.find_with_attention::<A>(bytes);
        }
        if let Some(rule) = single_byte::<A>(self, bytes, at) {
            (self.start, self.end) = (at, at + 1);
            return Event(rule.0);
        }
        let reached = walk::<A>(self, bytes, at);
        self.end = reached.end();
        reached.event()
    }

    #[inline(never)]
    fn find_with_attention<A: Automaton>(&mut self, bytes: &[u8]) -> Event {
        let blocks =
            if const { matches!(A::FORM, Form::Table) } { scan_for(A::table()) } else { None };
        self.attend(A::table(), bytes, walk::<A>, blocks)
    }

    /// Without `alloc` it is inlined, which leaves out the matcher if no walk needs that.
    #[cfg_attr(not(feature = "alloc"), inline(always))]
    fn attend(
        &mut self,
        table: &Table,
        bytes: &[u8],
        walk: Walk,
        blocks: Option<BlockScan>,
    ) -> Event {
        if let Some(event) = self.take_pending() {
            return event;
        }
        let at = self.end;
        let driver = self.local.get().and_then(|local| local.driver);
        if cfg!(feature = "alloc") && (driver == Some(Driver::Matcher) || self.needs_matcher()) {
            self.walk_limit = 0;
            return self.match_carefully(table, bytes, at);
        }
        let length = match blocks {
            #[cfg(feature = "alloc")]
            Some(scan) if driver != Some(Driver::Token) => self.plan_blocks(table, bytes, scan),
            _ => usize::MAX,
        };
        // With a driver pinned every walk comes this way, to be counted.
        self.walk_limit = if length == 0 || driver.is_some() { 1 } else { walk_limit(at, length) };
        #[cfg(feature = "alloc")]
        if let Some(rule) = self.pop(table) {
            return Event(rule.0);
        }
        let reached = walk(self, bytes, at);
        self.end = reached.end();
        self.count_steps(self.end.saturating_sub(at));
        reached.event()
    }

    /// What comes before any more scanning. It is empty, and lies where the last item ended.
    #[inline(always)]
    fn take_pending(&mut self) -> Option<Event> {
        let event = match self.phase {
            Phase::Scanning => self.fault.map(|_| Event::FAULT)?,
            Phase::NeedsInput => return Some(Event::NOTHING),
            Phase::Closing => {
                self.phase = Phase::Done;
                Event::EOF_AFTER_ERROR
            }
            Phase::Done => Event::NOTHING,
        };
        self.start = self.end;
        Some(event)
    }

    pub(crate) fn set_driver(&mut self, driver: Driver) {
        self.local_mut().driver = Some(driver);
        self.require_attention();
    }

    /// A measure of the work done, for tests of linear time. It is complete once a driver is pinned.
    pub(crate) fn steps(&self) -> u64 {
        let counted = self.local.get().map_or(0, |local| local.steps);
        counted.max(self.in_whole(self.range()).end)
    }
}
