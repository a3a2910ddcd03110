//! Finding the next event: from a block's queue, by a quick walk, or the longer way.

use super::event::{Event, Reached};
use super::memory::Driver;
use super::position::{Engine, Phase, walk_limit};
use super::walks::{Automaton, Form, single_byte, walk};
use crate::base::hint::unlikely;
use crate::table::Table;
use crate::table::shortcuts::Shortcuts;

/// One of the quick walks, compiled for a grammar.
type Walk = fn(&mut Engine, &[u8], usize, u64) -> Reached;

#[cfg(feature = "alloc")]
use crate::block::{BlockScan, scan_for};
#[cfg(not(feature = "alloc"))]
type BlockScan = core::convert::Infallible;

#[cfg(not(feature = "alloc"))]
fn scan_for(_: &Table) -> Option<BlockScan> {
    None
}

impl Engine {
    /// Moves to the next queued token, if that follows on from here.
    #[inline(always)]
    pub(crate) fn take_queued<A: Automaton>(&mut self) -> Option<Event> {
        #[cfg(feature = "alloc")]
        if const { matches!(A::FORM, Form::Table) } {
            return self.pop(A::table());
        }
        None
    }

    /// Makes ready to find another event, after one that [asks for that](Event::asks_to_go_on).
    #[inline(always)]
    pub(crate) fn go_on_after(&mut self, _event: Event) {
        #[cfg(feature = "alloc")]
        if _event.0 != Event::SKIPPED.0 {
            self.give_back_queued();
        }
    }

    /// Moves on to the next event, without the queue.
    #[inline(always)]
    pub(crate) fn walk_to_next<A: Automaton>(&mut self, bytes: &[u8]) -> Event {
        let (at, limit) = (self.end, self.walk_limit as u64);
        if const { !matches!(A::FORM, Form::Table) } || A::shortcuts().is_bytewise {
            // Where tokens are this quick to find, a call would be much of the time.
            if at as u64 >= limit {
                unlikely();
            } else if let Some(rule) = single_byte::<A>(self, bytes, at) {
                (self.start, self.end) = (at, at + 1);
                return Event::of(rule);
            } else if at >= bytes.len() && self.ends_plainly() {
                return self.reach_end(bytes).event();
            }
        }
        let reached = self.walk_before::<A>(bytes, at, limit);
        self.end = reached.end();
        reached.event()
    }

    /// The limit is an argument so that [`attend`](Self::attend) can walk past it.
    #[inline(never)]
    fn walk_before<A: Automaton>(&mut self, bytes: &[u8], at: usize, limit: u64) -> Reached {
        if at as u64 >= limit {
            return self.find_with_attention::<A>(bytes);
        }
        walk::<A>(self, bytes, at)
    }

    #[cold]
    #[inline(never)]
    fn find_with_attention<A: Automaton>(&mut self, bytes: &[u8]) -> Reached {
        let blocks = if const { matches!(A::FORM, Form::Table) } {
            scan_for(A::table()).zip(Some(A::shortcuts()))
        } else {
            None
        };
        let event = self.attend(A::table(), bytes, Self::walk_before::<A>, blocks);
        Reached::new(event, self.end)
    }

    /// Without `alloc` it is inlined, which leaves out the matcher if no walk needs that.
    #[cfg_attr(not(feature = "alloc"), inline(always))]
    fn attend(
        &mut self,
        table: &Table,
        bytes: &[u8],
        walk: Walk,
        blocks: Option<(BlockScan, &Shortcuts)>,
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
            Some((scan, shortcuts)) if driver != Some(Driver::Token) => {
                self.plan_blocks(table, shortcuts, bytes, scan)
            }
            _ => usize::MAX,
        };
        #[cfg(feature = "alloc")]
        if let Some(event) = self.pop(table) {
            if event.rule().is_some() {
                self.walk_limit = 1;
                return event;
            }
            self.give_back_queued();
        }
        let at = self.end;
        // With a driver pinned, every walk comes this way to be counted.
        self.walk_limit = if length == 0 || driver.is_some() { 1 } else { walk_limit(at, length) };
        let reached = walk(self, bytes, at, u64::MAX);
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
