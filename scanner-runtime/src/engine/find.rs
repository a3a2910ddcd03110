//! Finding the next match: in a block's queue, by a quick walk, or by the slow path.

use super::caches::Walk;
use super::dependencies::Dependency;
use super::grammar::{Cached, Grammar};
use super::state::{Engine, WalkLimit};
#[cfg(feature = "alloc")]
use crate::block::{BlockGrammar, Blocks, Request, WARM_UP};
use crate::steps;
use scanner_driver::table::Table;
use scanner_driver::walk::matcher::Memory;
use scanner_driver::walk::token::IS_LEAN;
use scanner_driver::{
    Form, Match, Phase, next_by_matcher, next_by_walk, single_byte, unlikely, walk_to_end,
};

impl Engine {
    /// Moves to the next match, which may be [undecided](Self::decide). Also gives where that starts,
    /// which is after the span's start if `more` rules have held text.
    #[inline(always)]
    pub(crate) fn find<G: Grammar>(&mut self, bytes: &[u8]) -> (Match, usize) {
        if G::HAS_MORE && self.position.phase as u8 == Phase::Holding as u8 {
            return self.find_after_held::<G>(bytes);
        }
        (self.find_alone::<G>(bytes), self.position.start)
    }

    #[inline(never)]
    fn find_after_held<G: Grammar>(&mut self, bytes: &[u8]) -> (Match, usize) {
        let held = self.position.take_held();
        let mut found = self.find_alone::<G>(bytes);
        if found.is_undecided() {
            found = self.decide::<G>(found, bytes);
        }
        let match_start = self.position.start;
        held.into_iter().for_each(|held| self.position.join(held, found));
        (found, match_start)
    }

    #[inline(always)]
    fn find_alone<G: Grammar>(&mut self, bytes: &[u8]) -> Match {
        if inlines_pop::<G>() {
            if let Some(found) = self.take_queued::<G>() {
                return found;
            }
            // An empty queue is common. Calling it unlikely keeps the pop free of a taken jump, which
            // would add a fifth to a queued token's time.
            unlikely();
        }
        self.walk::<G>(bytes)
    }

    /// Moves to the next queued token, if that follows on from here.
    // Not `always`: unoptimised, its locals would fill the frame of a parser that recurses.
    #[inline]
    #[cfg_attr(not(feature = "alloc"), expect(clippy::extra_unused_type_parameters))]
    pub(crate) fn take_queued<G: Grammar>(&mut self) -> Option<Match> {
        #[cfg(feature = "alloc")]
        if uses_blocks::<G>()
            && let Some(local) = self.local.get_mut()
        {
            return local.blocks.queue.pop(0, G::table(), &mut self.position);
        }
        None
    }

    /// Moves to the next match. The caller must have tried the queue, if the grammar [`inlines_pop`].
    #[inline(always)]
    pub(crate) fn walk<G: Grammar>(&mut self, bytes: &[u8]) -> Match {
        let at = self.position.end;
        let found;
        // Where tokens are this quick to find, a call would be much of the time.
        if let Some(rule) = single_byte::<G>(bytes, self.ending(), at, self.position.scan)
            && !self.walk_limit.is_reached(at)
        {
            self.position.set_span(at..at + 1);
            return Match::of_rule(rule);
        }
        if !uses_blocks::<G>() && !IS_LEAN && at >= bytes.len() && !self.walk_limit.is_reached(at) {
            (found, self.position.end) = walk_to_end::<G>(self.input(bytes), &mut self.position);
            return found;
        }
        (found, self.position.end) = self.walk_within_limit::<G>(bytes, at);
        found
    }

    // In WebAssembly a call is a third of a token's time. A build that asks for SIMD wants speed more
    // than a small module.
    #[cfg_attr(all(target_feature = "simd128", not(debug_assertions)), inline(always))]
    #[cfg_attr(not(all(target_feature = "simd128", not(debug_assertions))), inline(never))]
    fn walk_within_limit<G: Grammar>(&mut self, bytes: &[u8], at: usize) -> (Match, usize) {
        if self.walk_limit.is_reached(at) {
            if !inlines_pop::<G>()
                && let Some(found) = self.take_queued::<G>()
            {
                return (found, self.position.end);
            }
            return self.next_slow::<G>(bytes);
        }
        next_by_walk::<G, Cached<G>>(self.input(bytes), &mut self.position, at)
    }

    /// Finds the match where a quick walk has declined, or the queue has given a token that must be walked.
    #[cold]
    #[inline(never)]
    pub(crate) fn decide<G: Grammar>(&mut self, _undecided: Match, bytes: &[u8]) -> Match {
        #[cfg(feature = "alloc")]
        if _undecided != Match::DECLINED {
            self.give_back_queued();
            let found = self.walk::<G>(bytes);
            if found != Match::DECLINED {
                return found;
            }
        }
        if G::IS_CODE_ALONE {
            return Match::NOTHING;
        }
        self.run_matcher(G::table(), bytes)
    }

    #[cold]
    #[inline(never)]
    fn next_slow<G: Grammar>(&mut self, bytes: &[u8]) -> (Match, usize) {
        let plan_blocks = |_engine: &mut Self| {
            #[cfg(feature = "alloc")]
            if const { matches!(G::FORM, Form::Table) }
                && let Some(grammar) = BlockGrammar::new(
                    G::table(),
                    G::shortcuts(),
                    G::row_cache(),
                    G::stand_ins(),
                    G::HAS_ACTIONS,
                )
            {
                return _engine.plan_blocks(&grammar, bytes);
            }
            usize::MAX
        };
        if let Some(found) = self.slow_path(G::table(), bytes, &plan_blocks) {
            return (found, self.position.end);
        }
        let at = self.position.end;
        if WalkLimit::FURTHEST.is_reached(at) {
            return (Match::DECLINED, at);
        }
        // The new limit may be reached already, and this match must not come back to the slow path.
        let limit = core::mem::replace(&mut self.walk_limit, WalkLimit::FURTHEST);
        let found = self.walk_within_limit::<G>(bytes, at);
        self.walk_limit = limit;
        found
    }

    /// Sees to what is waiting, and sets a new limit. Gives the next match unless a quick walk is
    /// to find it. `plan_blocks` tells how many bytes to walk, or 0 to pop.
    // Without `alloc` it is inlined, which leaves out the matcher if no walk needs that.
    #[cfg_attr(not(feature = "alloc"), inline(always))]
    fn slow_path(
        &mut self,
        table: &Table,
        bytes: &[u8],
        plan_blocks: &dyn Fn(&mut Self) -> usize,
    ) -> Option<Match> {
        if self.needs_input && self.ending().is_partial() {
            self.position.start = self.position.end;
            return Some(Match::NEEDS_INPUT);
        }
        if let Some(waiting) = self.position.take_waiting() {
            return Some(waiting);
        }
        let pinned = self.setup().walk;
        if cfg!(feature = "alloc") && (pinned == Some(Walk::Matcher) || self.needs_matcher(table)) {
            self.walk_limit = WalkLimit::INTERRUPTED;
            return Some(self.run_matcher(table, bytes));
        }
        self.walk_limit =
            match if pinned == Some(Walk::Token) { usize::MAX } else { plan_blocks(self) } {
                0 => WalkLimit::QUEUE_ONLY,
                length => WalkLimit::after(self.position.end, length),
            };
        #[cfg(feature = "alloc")]
        if let Some(found) = self.local.get_mut()?.blocks.queue.pop(0, table, &mut self.position) {
            if found.rule().is_some() {
                return Some(found);
            }
            self.give_back_queued();
        }
        None
    }

    /// The quick walks consult neither failures nor progress, so they could go over text again.
    #[inline]
    fn needs_matcher(&self, table: &Table) -> bool {
        let (at, progress) = (self.position.end, self.local.get().and_then(|local| local.progress));
        self.shared.as_ref().is_some_and(|shared| shared.failures.are_near(table, at))
            || progress.is_some_and(|progress| at <= progress.start)
    }

    #[cfg_attr(not(feature = "alloc"), inline(always))]
    fn run_matcher(&mut self, table: &Table, bytes: &[u8]) -> Match {
        let (input, mut memory) = (self.input(bytes), Memory::default());
        if !cfg!(feature = "alloc") {
            return next_by_matcher(table, input, &mut self.position, &mut memory);
        }
        memory.progress = self.local.get_mut().and_then(|local| local.progress.take());
        let known = self.failures();
        if self.walk_limit != WalkLimit::INTERRUPTED && self.needs_matcher(table) {
            // A quick walk has just gone over text that is known to fail.
            steps::add(bytes.len() - self.position.end);
        }
        memory.failures = known.clone();
        let found = next_by_matcher(table, input, &mut self.position, &mut memory);
        steps::add(memory.transitions);
        self.record(Dependency::Text(memory.looked_until));
        if !memory.failures.is_same(&known) {
            self.shared_mut().failures = memory.failures;
        }
        if let Some(progress) = memory.progress.filter(|it| self.position.end <= it.start) {
            self.local_mut().progress = Some(progress);
        }
        if found == Match::NEEDS_INPUT {
            self.request_input();
        } else if self.needs_matcher(table) {
            self.interrupt();
        }
        found
    }
}

#[cfg(feature = "alloc")]
impl Engine {
    pub(crate) fn blocks(&mut self) -> &mut Blocks {
        &mut self.local_mut().blocks
    }

    /// The queue and the position that it follows, if there is one.
    #[inline(always)]
    pub(crate) fn queue(
        &mut self,
    ) -> Option<(&mut crate::block::Queue, &mut scanner_driver::Position)> {
        Some((&mut self.local.get_mut()?.blocks.queue, &mut self.position))
    }

    fn give_back_queued(&mut self) {
        self.position.end = self.position.start;
        self.blocks().queue.give_back();
    }

    /// Fills or seeks the queue if that pays. Returns how many bytes to walk, or 0 to go on popping.
    fn plan_blocks(&mut self, grammar: &BlockGrammar, bytes: &[u8]) -> usize {
        let (setup, at, scan) = (self.setup(), self.position.end, self.position.scan);
        let (is_forced, instructions) = (setup.walk == Some(Walk::Blocks), setup.instructions);
        let request =
            Request { grammar, bytes, offset: self.offset(), at, scan, is_forced, instructions };
        if !is_forced && self.local.get().is_none_or(|local| !local.blocks.has_started()) {
            // A lexer that was interrupted may not have walked any way yet.
            if self.walk_limit == WalkLimit::INTERRUPTED {
                return WARM_UP;
            }
            if let Some(length) = Blocks::bytes_until_first_block(request) {
                return length;
            }
            self.blocks().start(crate::block::Taking::OneByOne);
        }
        self.blocks().plan(request)
    }
}

/// A direct scanner has no use for blocks, and nor has one whose tokens are mostly a single byte.
#[inline(always)]
fn uses_blocks<G: Grammar>() -> bool {
    (const { matches!(G::FORM, Form::Table) }) && !G::shortcuts().is_bytewise
}

/// Whether `next` itself tries the queue. A grammar with actions or without keywords walks most of its
/// tokens, and without the queue its `next` is small enough for a parser's own `next` to be inlined.
#[inline(always)]
fn inlines_pop<G: Grammar>() -> bool {
    !G::HAS_ACTIONS && G::shortcuts().has_keywords()
}
