//! Finding the next event: from a block's queue, by a quick walk, or the longer way.

use super::event::{Event, Reached};
use super::memory::{Setup, Walk};
use super::position::{Engine, Phase, walk_limit};
use super::walks::{Automaton, Form, single_byte, walk};
use crate::base::hint::unlikely;
#[cfg(feature = "alloc")]
use crate::block::Grammar;
use crate::table::Table;
use crate::walk::token::IS_LEAN;

/// One of the quick walks, compiled for a grammar.
type QuickWalk = fn(&mut Engine, &[u8], usize, u64) -> Reached;

impl Engine {
    /// Moves to the next queued token, if that follows on from here.
    // Not `always`: unoptimised, its locals would fill the frame of a parser that recurses.
    #[inline]
    #[cfg_attr(not(feature = "alloc"), expect(clippy::extra_unused_type_parameters))]
    pub(crate) fn take_queued<A: Automaton>(&mut self) -> Option<Event> {
        #[cfg(feature = "alloc")]
        if uses_blocks::<A>() {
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
        if !uses_blocks::<A>() {
            // Where tokens are this quick to find, a call would be much of the time.
            if at as u64 >= limit {
                unlikely();
            } else if let Some(rule) = single_byte::<A>(self, bytes, at) {
                (self.start, self.end) = (at, at + 1);
                return Event::of(rule);
            } else if !IS_LEAN && at >= bytes.len() && self.ends_plainly() {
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
        let plan_blocks = |_engine: &mut Self| {
            #[cfg(feature = "alloc")]
            if const { matches!(A::FORM, Form::Table) }
                && let Some(grammar) = Grammar::new(A::table(), A::shortcuts(), A::HAS_ACTIONS)
            {
                return _engine.plan_blocks(&grammar, bytes);
            }
            usize::MAX
        };
        let event = self.attend(A::table(), bytes, Self::walk_before::<A>, &plan_blocks);
        Reached::new(event, self.end)
    }

    /// `plan_blocks` tells how many bytes to walk, or 0 to pop.
    // Without `alloc` it is inlined, which leaves out the matcher if no walk needs that.
    #[cfg_attr(not(feature = "alloc"), inline(always))]
    fn attend(
        &mut self,
        table: &Table,
        bytes: &[u8],
        walk: QuickWalk,
        plan_blocks: &dyn Fn(&mut Self) -> usize,
    ) -> Event {
        if let Some(event) = self.take_pending() {
            return event;
        }
        let pinned = self.setup().walk;
        if cfg!(feature = "alloc") && (pinned == Some(Walk::Matcher) || self.needs_matcher()) {
            self.walk_limit = 0;
            return self.match_carefully(table, bytes, self.end);
        }
        let length = if pinned == Some(Walk::Token) { usize::MAX } else { plan_blocks(self) };
        self.walk_limit = if length == 0 { 1 } else { walk_limit(self.end, length) };
        #[cfg(feature = "alloc")]
        match self.pop(table) {
            Some(event) if event.rule().is_some() => return event,
            Some(_) => self.give_back_queued(),
            None => {}
        }
        let at = self.end;
        let reached = walk(self, bytes, at, u64::MAX);
        self.end = reached.end();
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

    pub(crate) fn set_setup(&mut self, setup: Setup) {
        if setup != Setup::default() {
            self.local_mut().setup = setup;
        }
        if setup.walk.is_some() {
            self.require_attention();
        }
    }

    #[inline(always)]
    pub(super) fn setup(&self) -> Setup {
        let local = self.local.get().filter(|_| cfg!(feature = "alloc"));
        local.map_or(Setup::default(), |local| local.setup)
    }
}

/// A direct scanner has no use for blocks, and nor has one whose tokens are mostly a single byte.
#[inline(always)]
fn uses_blocks<A: Automaton>() -> bool {
    (const { matches!(A::FORM, Form::Table) }) && !A::shortcuts().is_bytewise
}
