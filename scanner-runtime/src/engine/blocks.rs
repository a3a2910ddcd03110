//! The engine's side of blocks: it pops their queue, and asks them when that fails.

use super::event::Event;
use super::memory::{Setup, Walk};
use super::position::Engine;
use crate::block::{Blocks, Grammar, Plan, Preview, Request, Taking, WARM_UP};
use crate::table::Table;

impl Engine {
    /// Moves to the next queued token, if that follows on from here.
    #[inline(always)]
    pub(super) fn pop(&mut self, table: &Table) -> Option<Event> {
        if let Some(local) = self.local.get_mut()
            && let Some((action, span)) = local.blocks.queue.pop(0, table, self.end, self.scan)
        {
            (self.start, self.end) = (span.start, span.end);
            return Some(Event(action.0 as u32));
        }
        None
    }

    /// Goes back to the start of the popped token, which is unresolved and must be walked.
    #[cold]
    pub(super) fn give_back_queued(&mut self) {
        self.end = self.start;
        self.local_mut().blocks.queue.give_back();
    }

    /// Starts on blocks at once, for a caller that will [`preview`](Self::preview) a long stretch.
    pub(crate) fn take_in_chunks(&mut self) {
        let blocks = &mut self.local_mut().blocks;
        if blocks.taking != Taking::InChunks {
            blocks.taking = Taking::InChunks;
            blocks.start();
            self.require_attention();
        }
    }

    /// The next tokens in the queue, if they follow on from here.
    #[inline(always)]
    pub(crate) fn preview(&mut self) -> Option<Preview<'_>> {
        self.local.get_mut()?.blocks.queue.preview(self.end)
    }

    /// Passes `count` tokens of the last preview, which at most `begin` a state, and moves to the one
    /// behind them. It gives `None` if the lexer has not kept to the preview.
    #[inline(always)]
    pub(crate) fn pop_previewed(&mut self, table: &Table, count: usize) -> Option<Event> {
        let queue = &mut self.local.get_mut()?.blocks.queue;
        let (action, span) = queue.pop_previewed(count, table, self.end, &mut self.scan)?;
        (self.start, self.end) = (span.start, span.end);
        Some(Event(action.0 as u32))
    }

    /// Fills or seeks the queue if that pays. Returns how many bytes to walk, or 0 to go on popping.
    pub(super) fn plan_blocks(&mut self, grammar: &Grammar, bytes: &[u8]) -> usize {
        let Setup { walk, instructions } = self.setup();
        let is_forced = walk == Some(Walk::Blocks);
        let taking = self.local.get().map_or(Taking::OneByOne, |local| local.blocks.taking);
        let (input, at, scan) = (self.input(bytes), self.end, self.scan);
        let request = Request { grammar, input, at, scan, taking, is_forced, instructions };
        if !is_forced && self.local.get().is_none_or(|local| !local.blocks.has_started) {
            // These two limits do not show that the lexer has walked any way.
            if matches!(self.walk_limit, 0 | u32::MAX) {
                return WARM_UP;
            }
            if let Some(length) = Blocks::put_off(request) {
                return length;
            }
            self.local_mut().blocks.start();
        }
        match self.local_mut().blocks.plan(request) {
            Plan::Pop => 0,
            Plan::Walk(length) => length,
        }
    }
}
